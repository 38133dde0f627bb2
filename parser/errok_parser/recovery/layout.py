"""How far the indentation contradicts the brackets.

People indent as they mean to nest, so of two repairs the better leaves less strain. Odd but valid
layout strains every repair alike, and so does no harm.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple, TypeAlias

from errok_parser.recovery.habits import begins_lines, flat_openers, is_flat
from errok_parser.recovery.knowledge import Knowledge
from errok_parser.recovery.lexemes import Stream
from errok_parser.rules import ERROR
from errok_parser.stack import BOTTOM, Frame
from errok_parser.tree import Node, Token
from errok_parser.walk import first_token

CONTRADICTION = 2  # a line too far left for its bracket, or a closer that does not line up
UNEXPLAINED_INDENT = 1  # also how a long line is continued, so it says less

# A smaller node is quicker to measure again than to remember.
MEMO_WIDTH = 120


class Level:
    """An open bracket, and the indentation of its line. Equal ones are one object."""

    __slots__ = ("above", "below", "depth", "indent", "loose", "opener", "strained")

    def __init__(
        self, below: Level | None, opener: int, indent: int, strained: bool, loose: bool
    ) -> None:
        self.below = below or self
        self.depth: int = below.depth + 1 if below else 0
        self.opener = opener
        self.indent = indent
        self.strained = strained  # a line inside was too far left; that counts once
        self.loose = loose  # made up, perhaps for a lost line, so its closer may stand deeper
        self.above: dict[tuple[int, int, bool, bool], Level] = {}

    def opened(self, opener: int, indent: int, strained: bool, loose: bool) -> Level:
        key = opener, indent, strained, loose
        if key not in self.above:
            self.above[key] = Level(self, *key)
        return self.above[key]

    def as_strained(self) -> Level:
        return self.below.opened(self.opener, self.indent, True, self.loose)


class Suspect(NamedTuple):
    """A token that is at odds with the innermost open bracket."""

    # A line too far left, or too far right; a closer that starts a line and does not line up; or
    # a closer in the middle of a deeper line, which is common and so no strain.
    kind: Literal["outdented", "indented", "misaligned", "hanging"]
    offset: int  # where its trivia starts
    indent: int
    bracket_indent: int


# Suspects in order, as a rope that shares its parts with nodes' memos: None, or the earlier ones,
# then a suspect or a rope, then how far that has moved.
Suspects: TypeAlias = tuple[Any, Any, int] | None


class Nesting(NamedTuple):
    level: Level
    line: int  # the current line's indentation; a closer takes it back to its opener's
    strain: int = 0
    suspects: Suspects = None


def latest_first(suspects: Suspects) -> Iterator[Suspect]:
    pending = [(suspects, 0)]
    while pending:
        rope, moved = pending.pop()
        if rope is not None:
            earlier, last, shift = rope
            pending.append((earlier, moved))
            if isinstance(last, Suspect):
                yield last._replace(offset=last.offset + moved)
            else:
                pending.append((last, moved + shift))


class Layout:
    def __init__(self, knowledge: Knowledge, stream: Stream) -> None:
        self._knowledge = knowledge
        self._stream = stream
        self.in_use = knowledge.has_blocks
        self._flat = flat_openers(knowledge, stream) if self.in_use else frozenset()
        # Then only the tokens further on can tell what a repair should open or close.
        self.is_flat = self.in_use and is_flat(self._flat, stream)
        self._begins_lines: dict[int, bool] = {}
        self._start = Nesting(Level(None, -1, -1, False, False), 0)
        self._by_frame = {id(BOTTOM): (BOTTOM, self._start)}  # the frame keeps its id taken
        self._unpaired: dict[object, tuple[Nesting, int]] = {}

    def after(
        self, nesting: Nesting, symbol: int, indent: int | None, offset: int, made_up: bool = False
    ) -> Nesting:
        """The nesting after a token. `indent` is None unless the token is first on its line."""
        knowledge = self._knowledge
        if indent is None and symbol not in knowledge.brackets:
            return nesting
        level, line, strain, suspects = nesting
        closes = symbol in knowledge.closers_of.get(level.opener, ())
        opens = not closes and symbol in knowledge.closers_of
        stray = not closes and not opens and symbol in knowledge.closers
        if indent is not None:
            suspect = None
            if closes or stray or symbol in knowledge.middles_of.get(level.opener, ()):
                must_align = symbol in knowledge.aligned and not level.loose
                if indent < level.indent or (indent > level.indent and must_align):
                    suspect = Suspect("misaligned", offset, indent, level.indent)
            elif indent <= level.indent:
                is_habit = indent == level.indent and level.opener in self._flat
                if not level.strained and not is_habit:
                    suspect = Suspect("outdented", offset, indent, level.indent)
                    level = level.as_strained()
            elif indent > line > level.indent and not level.loose:
                strain += UNEXPLAINED_INDENT
                suspects = suspects, Suspect("indented", offset, indent, line), 0
            if suspect:
                is_sloppy = suspect.kind == "misaligned" and abs(indent - level.indent) == 1
                strain += UNEXPLAINED_INDENT if is_sloppy else CONTRADICTION
                suspects = suspects, suspect, 0
            line = indent
        elif closes and line > level.indent:
            suspects = suspects, Suspect("hanging", offset, line, level.indent), 0
        if closes:
            level, line = level.below, level.indent
        elif opens:
            level = level.opened(symbol, line, False, made_up and indent is None)
        elif stray:
            strain += CONTRADICTION
        return Nesting(level, line, strain, suspects)

    def begins_lines(self, symbol: int) -> bool:
        """Whether it is this text's habit to put that token first on a line."""
        if symbol not in self._begins_lines:
            spelling = self._knowledge.spellings[symbol]
            self._begins_lines[symbol] = begins_lines(spelling, self._stream)
        return self._begins_lines[symbol]

    def nesting_of(self, frame: Frame) -> Nesting:
        """The nesting after all that a stack holds."""
        if not self.in_use:
            return self._start
        unknown = []
        while id(frame) not in self._by_frame:
            unknown.append(frame)
            frame = frame[3]
        nesting = self._by_frame[id(frame)][1]
        for frame in reversed(unknown):
            nesting = self._through(nesting, frame)
            self._by_frame[id(frame)] = frame, nesting
        return nesting

    def _through(self, nesting: Nesting, frame: Frame) -> Nesting:
        """A node whose brackets pair up is measured once, and keeps the result for later parses.
        What the others give depends on all that is open, so it is kept for this parse alone."""
        stream, text = self._stream, self._stream.text
        offset = frame[3][2]
        previous = ERROR if frame[3] is BOTTOM else frame[3][1].symbol
        pending: list[Token | Node | tuple[Node, Any, int, Nesting]] = [frame[1]]
        while pending:
            element = pending.pop()
            if isinstance(element, tuple):
                node, key, origin, before = element
                level, line, strain, suspects = nesting
                added = strain - before.strain
                if node.symbol in self._knowledge.unbalanced:
                    self._unpaired[key] = Nesting(level, line, added, suspects), previous
                else:
                    node.memo = node.memo or {}
                    node.memo[key] = level.strained, line, added, suspects, origin
                    previous = node.symbol
                nesting = Nesting(level, line, strain, _joined(before.suspects, suspects, 0))
                continue
            end = offset + element.width
            if isinstance(element, Token):
                indent = stream.leading_indent(element, offset)
                symbol = self._knowledge.as_bracket(previous, element.symbol)
                nesting = self.after(nesting, symbol, indent, offset, not element.text)
            elif element.symbol == ERROR:
                if text.find("\n", offset, end) >= 0:
                    nesting = nesting._replace(line=stream.indent_at(end))
            elif element.symbol in self._knowledge.unbalanced:
                key = element, offset, nesting.level, nesting.line, previous
                if key in self._unpaired:
                    (level, line, added, suspects), previous = self._unpaired[key]
                    suspects = _joined(nesting.suspects, suspects, 0)
                    nesting, offset = Nesting(level, line, nesting.strain + added, suspects), end
                    continue
                if element.width >= MEMO_WIDTH:
                    pending.append((element, key, offset, nesting))
                    nesting = nesting._replace(suspects=None)
                pending += element.children[::-1]
                continue
            elif offset and text.find("\n", offset - 1, end) < 0:
                pass
            elif (moved := self._without_descent(nesting, element, offset)) is not None:
                nesting = moved
            else:
                if element.width >= MEMO_WIDTH:
                    pending.append((element, self._key(nesting, offset), offset, nesting))
                    nesting = nesting._replace(suspects=None)
                pending += element.children[::-1]
                continue
            offset, previous = end, element.symbol
        return nesting

    def _without_descent(self, nesting: Nesting, node: Node, offset: int) -> Nesting | None:
        known = node.memo and node.memo.get(self._key(nesting, offset))
        if known:
            strained, line, strain, suspects, origin = known
            level = nesting.level.as_strained() if strained else nesting.level
            suspects = _joined(nesting.suspects, suspects, offset - origin)
            return Nesting(level, line, nesting.strain + strain, suspects)
        first = first_token(node)
        stream = self._stream
        if node.damaged or not first:
            return None
        if stream.text.find("\n", offset + first.pad, offset + node.width) >= 0:
            return None
        # All on one line, so only its first token can matter, and not as a bracket.
        symbol = ERROR if first.symbol in self._knowledge.brackets else first.symbol
        return self.after(nesting, symbol, stream.leading_indent(first, offset), offset)

    def _key(self, nesting: Nesting, offset: int) -> tuple[object, ...]:
        level = nesting.level
        starts_line = not offset or self._stream.text[offset - 1] == "\n"
        bracket = level.opener, level.indent, level.strained, level.loose
        return Layout, bracket, nesting.line, starts_line, self._flat


def _joined(earlier: Suspects, later: Suspects, shift: int) -> Suspects:
    return (earlier, later, shift) if later else earlier
