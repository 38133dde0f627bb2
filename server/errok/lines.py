"""Offsets to lines and columns, and back. Both count from 0, and columns count characters.

A line ends at LF, CRLF or a lone CR, as in LSP, and at nothing else that `str.splitlines` knows.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right

from errok_parser.diagnostics import Edit

LINE_BREAK = re.compile(r"\r\n?|\n")


class LineIndex:
    """Immutable. Lines below the last edit are placed from the text's end, so typing moves none."""

    __slots__ = ("_above", "_below", "text")

    def __init__(self, text: str, above: list[int] | None = None, below: list[int] | None = None):
        self.text = text
        self._above = above or [0, *(found.end() for found in LINE_BREAK.finditer(text))]
        self._below = below or []  # each is a start minus the length of the text

    def __len__(self) -> int:
        return len(self._above) + len(self._below)

    def start_of(self, line: int) -> int:
        if line < len(self._above):
            return self._above[line]
        if line < len(self):
            return self._below[line - len(self._above)] + len(self.text)
        return len(self.text)

    def end_of(self, line: int) -> int:
        """Where a line ends, before its line break."""
        if line + 1 >= len(self):
            return len(self.text)
        following = self.start_of(line + 1)
        return following - (2 if self.text.endswith("\r\n", 0, following) else 1)

    def line_of(self, offset: int) -> int:
        below = bisect_right(self._below, offset - len(self.text))
        return (len(self._above) + below if below else bisect_right(self._above, offset)) - 1

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and the column of an offset."""
        from_end = offset - len(self.text)
        if below := bisect_right(self._below, from_end):
            return len(self._above) + below - 1, from_end - self._below[below - 1]
        line = bisect_right(self._above, offset) - 1
        return line, offset - self._above[line]

    def place(self, start: int, end: int) -> tuple[int, int, int, int]:
        """A span as users are told of it: line, column, end line and end column, all from 1."""
        (line, column), (end_line, end_column) = self.locate(start), self.locate(end)
        return line + 1, column + 1, end_line + 1, end_column + 1

    def line_text(self, line: int) -> str:
        return self.text[self.start_of(line) : self.end_of(line)]

    def edited(self, edit: Edit, text: str | None = None) -> LineIndex:
        """The index after an edit. `text` is the edited text, if the caller has it already."""
        size = len(self.text)
        text = edit.apply(self.text) if text is None else text
        # An edit can join or split a CRLF, so the starts at both its ends are looked for again.
        first, last = max(edit.start, 1), edit.end
        above = self._above[: bisect_left(self._above, first)]
        above += [start + size for start in self._below[: bisect_left(self._below, first - size)]]
        below = [start - size for start in self._above[bisect_right(self._above, last) :]]
        below += self._below[bisect_right(self._below, last - size) :]
        end = edit.start + len(edit.text)
        breaks = LINE_BREAK.finditer(text, first - 1, end + 1)
        above += [found.end() for found in breaks if found.end() <= end]
        return LineIndex(text, above, below)


def line_break_of(text: str) -> str:
    """How a text ends its first line, and so how new lines in it should end."""
    found = LINE_BREAK.search(text)
    return found[0] if found else "\n"
