"""From a token that a lexical repair makes, to the candidates that go on after it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from errok_parser.lexer.modes import ModeStack
from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate, Relexed
from errok_parser.recovery.edits import finishing_insertions
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.scene import Point, Scene
from errok_parser.rules import END
from errok_parser.tree import FRAGILE, Token


def relexed_token(scene: Scene, lexeme: Lexeme, symbol: int, end: int, flaw: int) -> Token:
    old, text = lexeme.token, scene.stream.scanner.text[lexeme.start : end]
    modes = lexeme.mode, lexeme.mode.after(symbol)
    return Token(symbol, text, old.trivia, old.pad, FRAGILE, *modes, flaw, damaged=True)


def resumed(scene: Scene, point: Point, relexed: Relexed, cost: float) -> Iterator[Candidate]:
    token, step = relexed.token, scene.simulator.step
    stack = point.stack if relexed.is_trivia else step(point.stack, token.symbol)
    if stack is not None and token.next_mode:
        resume = scene.stream.at(point.lexeme.offset + token.width, token.next_mode)
        candidate = Candidate(point.cost + cost, point, stack, resume, relexed=relexed)
        if step(stack, resume.symbol):
            yield candidate
            if relexed.is_block:
                return
        if relexed.kind == "unclosed" and resume.is_past_line:
            yield from _with_line_finished(scene, candidate)


def _with_line_finished(scene: Scene, cut: Candidate) -> Iterator[Candidate]:
    """Someone who is typing a string has not yet typed what follows it either."""
    for tokens, stack, _ in finishing_insertions(scene, cut.stack):
        if tokens and scene.simulator.step(stack, cut.resume.symbol):
            mode = reduce(ModeStack.after, tokens, cut.resume.mode)
            if mode is cut.resume.mode or cut.resume.symbol == END:
                cost = cut.cost + costs.INSERT_NEXT * len(tokens)
                yield cut._replace(cost=cost, stack=stack, inserted=tokens)
