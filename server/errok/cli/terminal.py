"""Writing for a terminal: colour, widths, and control characters that are shown, never sent."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from itertools import islice
from typing import TextIO

_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "info": "1;36",
    "hint": "1;32",
    "margin": "1;34",
    "strong": "1",
    "faint": "2",
}


def visible(text: str) -> str:
    """The text on one line, with whatever a terminal would obey or hide spelled out."""
    if text.isprintable():
        return text
    return "".join(map(_visible_character, text))


def _visible_character(character: str) -> str:
    # Joiners shape emoji and scripts, and a non-breaking space looks like what it is.
    if character.isprintable() or character in "\u200c\u200d\u00a0\u3000":
        return character
    return character.encode("unicode_escape").decode()


def width_of(text: str) -> int:
    """The number of cells that visible text takes."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return max(wcswidth(text), 0)


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def paint(text: str, style: str, stream: TextIO | None = None) -> str:
    """Colours text for standard output or another stream. A style may be a severity."""
    if not text or os.environ.get("NO_COLOR"):
        return text
    if os.environ.get("FORCE_COLOR") or is_terminal(stream or sys.stdout):
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m"
    return text


def print_pieces(pieces: Iterator[str]) -> None:
    """Writes many at a time, which counts where standard output is not buffered."""
    while batch := "".join(islice(pieces, 4096)):
        sys.stdout.write(batch)


def complain(message: str) -> None:
    """Says on standard error, in one line, why errok could not do something."""
    sys.stdout.flush()
    print(f"{paint('errok:', 'error', sys.stderr)} {visible(message)}", file=sys.stderr)
