"""Folding: the outline's constructs, pairs of brackets, tokens of several lines, and comments."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from errok.features.digests import ENTER, LEAVE, TOKEN, Reader, Step, marks_in
from errok.lines import LineIndex
from errok_parser.rules import ERROR
from errok_parser.tree import Token
from errok_parser.walk import span_of

if TYPE_CHECKING:
    from errok.document import Document
    from errok_parser.recovery.knowledge import Knowledge

_CONSTRUCT, _BRACKET, _BLOCK, _COMMENT = range(4)


class Fold(NamedTuple):
    first_line: int  # stays visible; lines count from 0
    last_line: int
    comment: bool = False


class _Mark(NamedTuple):
    what: int
    start: int
    end: int
    symbol: int = 0


class _Pairs:
    """The brackets that a grammar declares or that its rules show, by terminal."""

    def __init__(self, known: Knowledge) -> None:
        self.as_bracket = known.as_bracket
        self.openers = set(known.closers_of)
        self.closing = {(o, closer) for o in self.openers for closer in known.closers_of[o]}
        self.parting = {(o, middle) for o in self.openers for middle in known.middles_of[o]}
        self.symbols = self.openers | {symbol for _, symbol in self.closing | self.parting}


def folds(document: Document) -> list[Fold]:
    """At most one fold for each first line, in file order."""
    roles, lines = document.engine.roles, document.lines
    pairs = _Pairs(document.engine.parser.knowledge)
    comments = {symbol for symbol, kind in roles.token_kinds.items() if kind == "comment"}
    constructs = {role.place.rule for role in roles.outline}
    reader = Reader("folds", partial(_read, pairs, comments), constructs, True)
    folder = _Folder(lines, pairs)
    for marks, base in marks_in(document.parse.root, reader):
        for what, start, end, symbol in marks:
            folder.take(what, base + start, base + end, symbol)
    return sorted(folder.found.values())


class _Folder:
    def __init__(self, lines: LineIndex, pairs: _Pairs) -> None:
        self.found: dict[int, Fold] = {}
        self._lines = lines
        self._pairs = pairs
        self._opened: list[tuple[int, int]] = []  # an opener, and the line of its latest arm
        self._closed = (-1, 0)  # the last closer's end, and the last line that it hid
        self._comments: Fold | None = None  # the latest run of comment lines

    def take(self, what: int, start: int, end: int, symbol: int) -> None:
        first, last = self._lines.line_of(start), self._lines.line_of(max(start, end - 1))
        if what == _BRACKET:
            self._bracket(symbol, first, start, end)
        elif what == _CONSTRUCT:
            self._add(Fold(first, self._closed[1] if self._closed[0] == end else last))
        elif what == _BLOCK:
            self._add(Fold(first, last))
        elif first < last:
            self._add(Fold(first, last, True))
        elif self._starts_line(first, start):
            run = self._comments
            self._comments = Fold(run[0] if run and run[1] == first - 1 else first, last, True)
            self._add(self._comments)

    def _bracket(self, symbol: int, line: int, start: int, end: int) -> None:
        pair = (self._opened[-1][0], symbol) if self._opened else None
        if pair in self._pairs.closing or pair in self._pairs.parting:
            opener, first = self._opened.pop()
            # A closer's line stays visible, since the next fold may start there.
            last = line - 1 if end > start else line
            self._add(Fold(first, last))
            self._closed = (end, last)
            if pair not in self._pairs.closing:
                self._opened.append((opener, line))
        elif symbol in self._pairs.openers:
            self._opened.append((symbol, line))

    def _starts_line(self, line: int, offset: int) -> bool:
        start = self._lines.start_of(line)
        return offset - start < 200 and not self._lines.text[start:offset].strip()

    def _add(self, fold: Fold) -> None:
        if fold.last_line > fold.first_line:
            self.found[fold.first_line] = max(fold, self.found.get(fold.first_line, fold))


def _read(pairs: _Pairs, comments: set[int], steps: list[Step]) -> list[_Mark]:
    marks: list[_Mark] = []
    line_start = 0  # the number of marks before the current line
    previous = ERROR  # the last token on it
    for event, element, offset, rule, _ in steps:
        if event == LEAVE:
            marks.append(_Mark(_CONSTRUCT, *span_of(element, offset)))
        elif event != ENTER and isinstance(element, Token):
            text, symbol = element.text, element.symbol
            breaks = "\n" in text or "\r" in text
            if event == TOKEN:
                symbol, previous = pairs.as_bracket(previous, symbol), symbol
            if symbol in comments:
                marks.append(_Mark(_COMMENT, offset, offset + len(text.rstrip())))
            elif breaks and not text.isspace():
                start = offset + len(text) - len(text.lstrip())
                marks.append(_Mark(_BLOCK, start, offset + len(text.rstrip())))
            elif symbol in pairs.symbols and event == TOKEN and rule != ERROR:
                if len(marks) > line_start and (marks[-1].symbol, symbol) in pairs.closing:
                    marks.pop()  # most pairs lie on one line, and need not be kept
                else:
                    marks.append(_Mark(_BRACKET, offset, offset + len(text), symbol))
            if breaks:
                line_start, previous = len(marks), ERROR
    return marks
