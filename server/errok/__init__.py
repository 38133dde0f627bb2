"""errok: parse text with an LALR grammar, whatever state the text is in."""

__version__ = "0.1.0"
