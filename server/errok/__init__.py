"""errok: parse text with an LALR grammar, whatever state the text is in."""
