"""The one place where character offsets become LSP positions, in the encoding agreed on."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from lsprotocol import types

from errok.lines import LineIndex
from errok_parser.diagnostics import Span

# Columns in a longer line are counted from the nearest multiple of this, not from its start.
_STRIDE = 512


class PositionCodec:
    """For one version of a text. A position out of range means the nearest one in range."""

    __slots__ = ("_encoding", "_strides", "lines", "plain")

    def __init__(self, lines: LineIndex, encoding: str) -> None:
        self.lines = lines
        self._encoding = encoding
        self._strides: dict[int, list[int]] = {}
        self.plain = encoding == "utf-32" or lines.text.isascii()  # a unit is a character

    def units(self, start: int, end: int) -> int:
        """The length of a stretch of the text, as the client counts."""
        if self.plain:
            return end - start
        text = self.lines.text[start:end]
        if text.isascii():
            return len(text)
        if self._encoding == "utf-8":
            return len(text.encode("utf-8", "replace"))  # a stray byte is one unit
        return len(text.encode("utf-16-le", "surrogatepass")) // 2

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and the character of an offset."""
        if not 0 <= offset <= len(self.lines.text):
            offset = max(0, min(offset, len(self.lines.text)))
        line, column = self.lines.locate(offset)
        if self.plain:
            return line, column
        strides, rest = divmod(column, _STRIDE)
        before = self._strides_of(line)[strides] if strides else 0
        return line, before + self.units(offset - rest, offset)

    def range_json(self, start: int, end: int) -> dict[str, dict[str, int]]:
        """Plain JSON, which is several times faster to build and send than a `types.Range`."""
        (line, character), (end_line, end_character) = self.locate(start), self.locate(end)
        return {
            "start": {"line": line, "character": character},
            "end": {"line": end_line, "character": end_character},
        }

    def range_text(self, start: int, end: int) -> str:
        """A range as JSON text, which is faster still."""
        (line, character), (end_line, end_character) = self.locate(start), self.locate(end)
        return (
            f'{{"start":{{"line":{line},"character":{character}}},'
            f'"end":{{"line":{end_line},"character":{end_character}}}}}'
        )

    def offset(self, position: types.Position) -> int:
        """A position inside a character means the start of that character."""
        line, wanted = position.line, position.character
        start, end = self.lines.start_of(line), self.lines.end_of(line)
        if self.plain:
            return min(start + wanted, end)
        if end - start > _STRIDE:
            strides = self._strides_of(line)
            passed = bisect_right(strides, wanted) - 1
            start, wanted = min(start + passed * _STRIDE, end), wanted - strides[passed]
        candidates = range(start, min(start + wanted, end) + 1)
        return candidates[
            bisect_right(candidates, wanted, key=lambda at: self.units(start, at)) - 1
        ]

    def span(self, range_: types.Range) -> Span:
        return Span(*sorted((self.offset(range_.start), self.offset(range_.end))))

    def _strides_of(self, line: int) -> list[int]:
        """The units before every `_STRIDE`th character of a line."""
        if line not in self._strides:
            start, end = self.lines.start_of(line), self.lines.start_of(line + 1)
            lengths = (
                self.units(at - _STRIDE, at) for at in range(start + _STRIDE, end + 1, _STRIDE)
            )
            self._strides[line] = list(accumulate(lengths, initial=0))
        return self._strides[line]
