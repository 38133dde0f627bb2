"""Candidates far before the error, where the indentation first contradicts the brackets.

A lost closer or opener can go unnoticed for hundreds of lines. To try a repair there, the stack is
rewound to the place and what it held is fed to the parser again, whole nodes at a time, so that
the distance costs little and the repairs made since are kept.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple

from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate, elements_of
from errok_parser.recovery.edits import (
    Insertion,
    deletion_cost,
    finishing_insertions,
    insertion_cost,
    joined,
    opening_cost,
    opening_insertions,
)
from errok_parser.recovery.layout import Level, Suspect, latest_first
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.scene import Point, Scene
from errok_parser.rules import ERROR
from errok_parser.stack import BOTTOM, Frame
from errok_parser.tree import Element, Token

MAX_SUSPECTS = 2000
LATEST_SUSPECTS = 2
CHAIN = 16
MAX_CLOSERS = 6

# What to try, and the offset of the token before or at which to try it.
Site = tuple[Literal["close", "open", "begin", "delete"], int]


class Detour(NamedTuple):
    """A repair that was made earlier in the text, and where it leaves the parser at the error."""

    repair: Candidate
    point: Point


def detours(scene: Scene) -> Iterator[Detour]:
    for site in islice(dict.fromkeys(_sites(scene)), costs.DISTANT_SITES):
        for repair, rest in _repairs_at(scene, site):
            start, elements = elements_of(repair, scene.stream)
            frame = scene.knowledge.machine.fed(start, [*elements, *rest])
            if frame is not None:
                yield Detour(repair, scene.tools.point(frame, scene.found.mode))


def _sites(scene: Scene) -> Iterator[Site]:
    nesting = scene.layout.nesting_of(scene.here.frame)
    found, knowledge = scene.found, scene.knowledge
    suspects = list(islice(latest_first(nesting.suspects), MAX_SUSPECTS))
    if found.indent is not None and found.symbol in knowledge.closers | knowledge.middles:
        suspects.insert(0, Suspect("misaligned", found.offset, found.indent, nesting.level.indent))
    for suspect in _relevant(suspects, nesting.level):
        if suspect.kind == "outdented" or suspect.indent <= suspect.bracket_indent:
            yield "close", suspect.offset
            continue
        # A closer too far right: it is stray, or its opener is lost, or was closed by a stray.
        start = _block_start(scene, suspect)
        yield "delete", suspect.offset
        yield "open", start
        for other in suspects:
            if other.offset < start:
                break
            if other.kind == "hanging" and other.bracket_indent == suspect.indent:
                yield "delete", other.offset
    indented = [suspect for suspect in suspects if suspect.kind == "indented"][:CHAIN]
    # A block whose header is lost may begin with lines that would do outside it too.
    if found.indent is not None or found.symbol not in knowledge.closers:
        here, near = scene.stream.indent_at(found.start), scene.history[-1].lexeme.offset
        around = [s for s in indented if s.indent <= here and s.offset < near]
        yield from (("open", suspect.offset) for suspect in around[:1])
    else:
        # Where closers hang, a block that lacks its opener shows only by being indented.
        outermost = sorted(indented, key=lambda suspect: suspect.bracket_indent)
        for suspect in indented[:LATEST_SUSPECTS] + outermost[:LATEST_SUSPECTS]:
            yield from _sites_before(scene, suspect.offset)


def _sites_before(scene: Scene, offset: int) -> Iterator[Site]:
    """On the line that ends at an offset: its last closer may be stray, or its first word lost."""
    machine, stream = scene.knowledge.machine, scene.stream
    frame, _ = machine.rewound(scene.here.frame, offset)
    has_closer = False
    for _ in range(costs.LINE_TOKENS):
        token = frame[1]
        if frame is BOTTOM or not isinstance(token, Token) or token.damaged:
            return
        if token.symbol in scene.knowledge.closers and not has_closer:
            has_closer = True
            yield "delete", frame[3][2]
        if stream.leading_indent(token, frame[3][2]) is not None:
            if token.symbol not in scene.knowledge.brackets:
                yield "begin", frame[3][2]
            return
        frame = machine.unshifted(frame)


def _relevant(latest_first: list[Suspect], level: Level) -> list[Suspect]:
    """One lost or stray bracket misplaces the closers of all the blocks around it. So follow the
    suspects backwards from one indentation to the next, and try the innermost first."""
    suspects = [suspect for suspect in latest_first if suspect.kind in ("outdented", "misaligned")]
    indents = {level.indent}
    for _ in range(min(level.depth, costs.ERROR_DEPTH)):
        indents.add(level.indent)
        level = level.below
    chain = []
    for count, suspect in enumerate(suspects):
        own = {suspect.indent, suspect.bracket_indent}
        if count < LATEST_SUSPECTS or not own.isdisjoint(indents):
            chain.append(suspect)
            indents |= own
        if len(chain) == CHAIN:
            break
    return sorted(chain, key=lambda suspect: -max(suspect.indent, suspect.bracket_indent))


def _block_start(scene: Scene, closer: Suspect) -> int:
    """The offset of the first line of the indented block that a closer ends."""
    stream, machine = scene.stream, scene.knowledge.machine
    position = stream.line_end(max(closer.offset - 1, 0))
    frame = scene.here.frame
    for _ in range(costs.CUT_LINES):
        start = stream.line_start(position)
        line = stream.text[start:position]
        if line.strip() and stream.indent_at(start) <= closer.indent:
            frame, _ = machine.rewound(frame, position)
            if frame[2] > start:  # a token ends on it, so it is no comment
                return _past_line_breaks(scene, frame)
        if not start:
            break
        position = start - 1
    return 0


def _past_line_breaks(scene: Scene, frame: Frame) -> int:
    lexeme = scene.stream.at(frame[2], frame[1].next_mode or scene.found.mode)
    while lexeme.symbol in scene.knowledge.vocabulary.line_breaks:
        lexeme = scene.stream.after(lexeme)
    return lexeme.offset


def _repairs_at(scene: Scene, site: Site) -> Iterator[tuple[Candidate, list[Element]]]:
    """Each repair, with what is to be fed again after its `resume` token."""
    knowledge = scene.knowledge
    kind, offset = site
    placed = _point_before(scene, *knowledge.machine.rewound(scene.here.frame, offset))
    if placed is None:
        return
    point, rest = placed
    resume = point.lexeme
    if kind == "delete":
        following = _first_lexeme(scene, resume.end, rest)
        if following is None or resume.token.damaged:
            return
        resume, rest = following
        point.lexeme.next = resume
        priced = [(deletion_cost(scene, point.lexeme, resume), Insertion((), point.stack))]
    elif kind == "begin":
        priced = [
            (costs.INSERT, Insertion((opener,), opened))
            for opener, closers in knowledge.closers_of.items()
            if scene.found.symbol in closers
            and scene.layout.begins_lines(opener)
            and (opened := scene.simulator.step(point.stack, opener))
        ]
    elif kind == "open":
        priced = [(opening_cost(i), i) for i in opening_insertions(scene, point, resume)]
    else:
        priced = [
            (insertion_cost(scene, insertion.tokens, None), insertion)
            for insertion in finishing_insertions(scene, point.stack)
            if 0 < sum(token in knowledge.closers for token in insertion.tokens) <= MAX_CLOSERS
        ]
    for cost, insertion in priced:
        for candidate in joined(scene, point, cost, insertion, resume):
            if candidate.resume is resume:  # a change of mode would mean lexing the rest again
                yield candidate, rest


def _point_before(
    scene: Scene, frame: Frame, elements: list[Element]
) -> tuple[Point, list[Element]] | None:
    split = _first_lexeme(scene, frame[2], elements)
    return split and (Point(frame, scene.simulator.stack_of(frame), split[0]), split[1])


def _first_lexeme(
    scene: Scene, offset: int, elements: list[Element]
) -> tuple[Lexeme, list[Element]] | None:
    """The first token of some elements, and what follows it."""
    pending = elements[::-1]
    while pending and pending[-1].symbol != ERROR:
        element = pending.pop()
        if isinstance(element, Token):
            indent = scene.stream.leading_indent(element, offset)
            return Lexeme(element, offset, element.mode or scene.found.mode, indent), pending[::-1]
        pending += element.children[::-1]
    return None
