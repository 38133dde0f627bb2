"""What messages call a character that is hard to see, or that looks like another."""

from __future__ import annotations

import unicodedata

_CURLY_QUOTES = "\u2018\u2019\u201a\u201c\u201d\u201e"


def named_character(char: str) -> str:
    code = f"U+{ord(char):04X}"
    if char in _CURLY_QUOTES:
        return f"curly quote `{char}` ({code})"
    if char == "\u00a0":
        return f"non-breaking space ({code})"
    name = unicodedata.name(char, "control character").lower()
    return f"`{char}` ({code}, {name})" if char.isprintable() else f"{name} ({code})"


def is_plain(char: str) -> bool:
    """Whether a character needs no name."""
    return char.isascii() and char.isprintable()
