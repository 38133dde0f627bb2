"""Candidates far before the error, where the indentation first contradicts the brackets.

A lost closer or opener can go unnoticed for hundreds of lines. To try a repair there, the stack is
rewound to the place and what it held is fed to the parser again, whole nodes at a time, so that
the distance costs little and the repairs made since are kept.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate, elements_of
from errok_parser.recovery.edits import (
    Insertion,
    finishing_insertions,
    insertion_cost,
    joined,
    opening_insertions,
)
from errok_parser.recovery.layout import Level, Suspect, latest_first
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.scene import Point, Scene
from errok_parser.rules import ERROR
from errok_parser.stack import BOTTOM, Frame
from errok_parser.tree import Element, Node, Token

LATEST_SUSPECTS = 5
CHAIN = 6  # one lost closer misplaces those of all the blocks around it
MAX_CLOSERS = 3
DISTANCE = 0.2


class Detour(NamedTuple):
    """A repair that was made earlier in the text, and the stack that it leaves at the error."""

    repair: Candidate
    frame: Frame


def detours(scene: Scene) -> Iterator[tuple[Detour, list[Candidate]]]:
    """Each detour, with the ways to go on from the error after it."""
    for offset, opens in islice(dict.fromkeys(_sites(scene)), costs.DISTANT_SITES):
        for repair, rest in _repairs_at(scene, offset, opens):
            start, elements = elements_of(repair, scene.stream)
            frame = scene.knowledge.machine.fed(start, [*elements, *rest])
            if frame is not None:
                yield Detour(repair, frame), list(_onward(scene, frame, repair.cost + DISTANCE))


def _onward(scene: Scene, frame: Frame, cost: float) -> Iterator[Candidate]:
    point = scene.tools.point(frame, scene.found.mode)
    yield Candidate(cost, point, point.stack, scene.found)
    # Other closers may be lost as well. Each gets its own turn, if this one is a step forward.
    depth = scene.layout.nesting_of(frame).level.depth
    if depth < scene.layout.nesting_of(scene.here.frame).level.depth:
        for insertion in finishing_insertions(scene, point.stack):
            extra = costs.INSERT_NEXT * len(insertion.tokens)
            yield from joined(scene, point, cost + extra, insertion, scene.found)


def _sites(scene: Scene) -> Iterator[tuple[int, bool]]:
    """Where lines start that a repair may precede, and whether it would open a bracket."""
    nesting = scene.layout.nesting_of(scene.here.frame)
    found = scene.found
    suspects = _relevant(latest_first(nesting.suspects), nesting.level)
    knowledge = scene.knowledge
    if found.indent is not None and found.symbol in knowledge.closers | knowledge.middles:
        suspects.append(Suspect(found.offset, found.indent, nesting.level.indent, True))
    for suspect in suspects:
        if suspect.is_closer and suspect.indent > suspect.bracket_indent:
            yield _block_start(scene, suspect), True
        else:
            yield suspect.offset, False


def _relevant(suspects: Iterator[Suspect], level: Level) -> list[Suspect]:
    """Those that lead up to the straining of a bracket that is still open, then the latest."""
    strained: deque[int] = deque()
    for _ in range(costs.ERROR_DEPTH):
        strained += [level.indent] if level.strained else []
        level = level.below
    chained, latest, wanted = [], [], 0
    for count, suspect in enumerate(suspects):
        if strained and not suspect.is_closer and suspect.bracket_indent == strained[0]:
            strained.popleft()
            wanted = CHAIN
        if wanted:
            chained.append(suspect)
            wanted -= 1
        elif count < LATEST_SUSPECTS:
            latest.append(suspect)
        elif not strained:
            break
    return chained + latest


def _block_start(scene: Scene, closer: Suspect) -> int:
    """The offset of the first line of the indented block that a closer ends."""
    stream, machine = scene.stream, scene.knowledge.machine
    position = stream.line_end(closer.offset)
    frame = scene.here.frame
    for _ in range(costs.CUT_LINES):
        start = stream.line_start(position)
        line = stream.text[start:position]
        if line.strip() and stream.indent_at(start) <= closer.indent:
            frame, _ = machine.rewound(frame, position)
            if frame[2] > start:  # a token ends on it, so it is no comment
                return frame[2]
        if not start:
            break
        position = start - 1
    return 0


def _repairs_at(
    scene: Scene, offset: int, opens: bool
) -> Iterator[tuple[Candidate, list[Element]]]:
    """Repairs at the start of a line or on the line before, each with what is to be fed again."""
    knowledge = scene.knowledge
    frame, undone = knowledge.machine.rewound(scene.here.frame, offset)
    placed = _point_before(scene, frame, undone)
    if placed is None:
        return
    point, rest = placed
    if opens:
        insertions = list(opening_insertions(scene, point, point.lexeme))
    else:
        insertions = [
            insertion
            for insertion in finishing_insertions(scene, point.stack)
            if 0 < sum(token in knowledge.closers for token in insertion.tokens) <= MAX_CLOSERS
        ]
    for insertion in insertions:
        cost = insertion_cost(scene, insertion.tokens, None)
        for candidate in joined(scene, point, cost, insertion, point.lexeme):
            if candidate.resume is point.lexeme:
                yield candidate, rest
    yield from _deletions(scene, point, rest)


def _deletions(
    scene: Scene, point: Point, rest: list[Element]
) -> Iterator[tuple[Candidate, list[Element]]]:
    """Of each bracket on the line before a point."""
    for _ in range(costs.LINE_TOKENS):
        token = point.frame[1]
        if point.frame is BOTTOM or not isinstance(token, Token) or token.damaged:
            return
        resume = point.lexeme
        earlier = scene.knowledge.machine.unshifted(point.frame)
        lexeme = _lexeme(scene, token, earlier[2])
        lexeme.next = resume
        point = Point(earlier, scene.simulator.stack_of(earlier), lexeme)
        if token.symbol in scene.knowledge.brackets:
            for candidate in joined(scene, point, costs.DELETE, Insertion((), point.stack), resume):
                if candidate.resume is resume:
                    yield candidate, rest
        if lexeme.indent is not None:
            return
        rest = [resume.token, *rest]


def _point_before(
    scene: Scene, frame: Frame, elements: list[Element]
) -> tuple[Point, list[Element]] | None:
    """The point before the first token of some elements, and what follows that token."""
    pending = elements[::-1]
    while pending:
        element = pending.pop()
        if isinstance(element, Node):
            if element.symbol == ERROR:
                return None
            pending += element.children[::-1]
        else:
            lexeme = _lexeme(scene, element, frame[2])
            return Point(frame, scene.simulator.stack_of(frame), lexeme), pending[::-1]
    return None


def _lexeme(scene: Scene, token: Token, offset: int) -> Lexeme:
    mode = token.mode or scene.found.mode
    return Lexeme(token, offset, mode, scene.stream.leading_indent(token, offset))
