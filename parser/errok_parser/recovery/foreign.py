"""Candidates that give up whole lines which are not in the language at all.

A pasted sentence or another language's comment can be bent into a statement with a few edits, but
that invents symbols, and may leave the parser in the wrong construct for the rest of the text.
"""

from __future__ import annotations

from collections.abc import Iterator

from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.scene import Point, Scene
from errok_parser.rules import END


def foreign_lines(scene: Scene) -> Iterator[Candidate]:
    """A run of lines at one indentation, of which none parses where the first stands."""
    point = next((p for p in scene.history if p.lexeme.indent is not None), None)
    if point is None:
        return
    first = point.lexeme
    for count in range(costs.FOREIGN_LINES):
        line = _line_from(scene, first)
        if first.indent != point.lexeme.indent or not _is_foreign(scene, point, line):
            return
        first = scene.stream.after(line[-1])
        if first.mode is point.lexeme.mode and scene.simulator.step(point.stack, first.symbol):
            cost = costs.FOREIGN + costs.FOREIGN_NEXT * count
            yield Candidate(cost, point, point.stack, first)


def _line_from(scene: Scene, first: Lexeme) -> list[Lexeme]:
    """Nothing, if it is too long."""
    line: list[Lexeme] = []
    for lexeme in scene.stream.onwards(first, costs.LINE_TOKENS):
        if lexeme.symbol == END or (line and lexeme.indent is not None):
            return line
        line.append(lexeme)
    return []


def _is_foreign(scene: Scene, point: Point, line: list[Lexeme]) -> bool:
    """It fails within its first tokens, and has no part in the blocks around it."""
    knowledge = scene.knowledge
    symbols = [lexeme.symbol for lexeme in line]
    opened = sum((s in knowledge.closers_of) - (s in knowledge.closers) for s in symbols)
    if not line or opened or any("\n" in lexeme.token.text.strip() for lexeme in line):
        return False
    return scene.simulator.run(point.stack, symbols[: costs.FOREIGN_TOKENS]) is None
