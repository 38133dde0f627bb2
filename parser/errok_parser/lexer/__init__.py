"""Text to tokens: patterns, a lazily built DFA, modes and delimited tokens."""
