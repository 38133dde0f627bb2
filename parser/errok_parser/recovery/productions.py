"""Candidates that use the grammar's `error` productions.

A classic parser commits to the topmost one and waits for its closing token at any price. Here each
one on the stack competes, and pays for every line that it pops or skips.
"""

from __future__ import annotations

from collections.abc import Iterator

from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate
from errok_parser.recovery.lexemes import LONG_LINE
from errok_parser.recovery.scene import Scene
from errok_parser.rules import ERROR
from errok_parser.simulation import Stack
from errok_parser.stack import BOTTOM, Frame
from errok_parser.walk import span_of

MAX_PRODUCTIONS = 4
MAX_RESUMES = 6
MAX_SKIPPED_LINES = 8


def error_productions(scene: Scene) -> Iterator[Candidate]:
    frame, tried = scene.here.frame, 0
    last_end = start = frame[2]
    for _ in range(costs.ERROR_DEPTH):
        stack = scene.simulator.step(scene.simulator.stack_of(frame), ERROR)
        if stack is not None:
            lines = max(
                scene.stream.lines_between(start, last_end), (last_end - start) // LONG_LINE
            )
            cost = costs.ERROR_PRODUCTION + costs.ERROR_OUTER * tried + costs.SKIP_LINE * lines
            yield from _resumptions(scene, frame, stack, cost, has_popped=start < last_end)
            tried += 1
        if frame is BOTTOM or tried == MAX_PRODUCTIONS:
            return
        if frame[1].width:
            start = span_of(frame[1], frame[3][2]).start
        frame = frame[3]


def _resumptions(
    scene: Scene, frame: Frame, stack: Stack, cost: float, has_popped: bool
) -> Iterator[Candidate]:
    found = lines = line_start = 0
    for count, lexeme in enumerate(scene.stream.onwards(scene.found, costs.ERROR_SKIP)):
        if scene.simulator.step(stack, lexeme.symbol):
            is_ragged = lexeme.indent is None and not _has_closing_token(scene, stack)
            ragged = costs.ERROR_RAGGED * is_ragged
            yield Candidate(cost + ragged, scene.here, stack, lexeme, popped_to=frame)
            found += lexeme.indent is not None or count > costs.LINE_TOKENS
        is_new_line = lexeme.indent is not None and (count or has_popped)
        if is_new_line or count - line_start == costs.SKIPPED_LINE_TOKENS:
            cost += costs.SKIP_LINE
            lines, line_start = lines + 1, count
        cost += costs.ERROR_TOKEN
        if found == MAX_RESUMES or lines > MAX_SKIPPED_LINES:
            return


def _has_closing_token(scene: Scene, stack: Stack) -> bool:
    return bool(scene.knowledge.machine.actions[stack.state])
