"""Quoted literals, with C's escapes: from spelling to text, and back."""

from __future__ import annotations

import re

_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_LETTERS = {char: letter for letter, char in _CONTROLS.items()}
_ESCAPE = re.compile(
    r"\\(?:(?P<octal>[0-7]{1,3})|(?P<hex>x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}"
    r"|U(?:000[0-9a-fA-F]|0010)[0-9a-fA-F]{4})|(?P<char>.))",
    re.DOTALL,
)


def unquoted(spelling: str) -> str:
    """The text that a literal stands for. An unknown escape stands for its character."""
    inside = spelling[1:-1]
    return _ESCAPE.sub(_unescaped, inside) if "\\" in inside else inside


def _unescaped(escape: re.Match[str]) -> str:
    if escape["octal"]:
        return chr(int(escape["octal"], 8))
    if escape["hex"]:
        return chr(int(escape["hex"][1:], 16))
    return _CONTROLS.get(escape["char"], escape["char"])


def unknown_escape(spelling: str) -> int | None:
    """The offset of the first backslash before a letter or digit that means nothing."""
    for escape in _ESCAPE.finditer(spelling):
        char = escape["char"]
        if char and char.isalnum() and char not in _CONTROLS:
            return escape.start()
    return None


def quoted(text: str, quote: str) -> str:
    """The one spelling of a text between these quotes."""
    return quote + "".join(_escaped(char, quote) for char in text) + quote


def _escaped(char: str, quote: str) -> str:
    if char in (quote, "\\"):
        return "\\" + char
    if char in _LETTERS:
        return "\\" + _LETTERS[char]
    if char.isprintable():
        return char
    code = ord(char)
    return f"\\{code:03o}" if code < 0x100 else f"\\U{code:08x}"
