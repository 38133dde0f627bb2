"""Keeps one diagnostic for each slip, however many repairs it took."""

from __future__ import annotations

from typing import NamedTuple

from errok_parser.diagnostics import Diagnostic
from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate
from errok_parser.recovery.lexemes import LONG_LINE
from errok_parser.recovery.messages import explain
from errok_parser.recovery.scene import Scene, Tools

# An error this few tokens after a repair shows that the repair was incomplete.
AFTERSHOCK_TOKENS = 2
NEARBY = 40  # characters that a slip reaches each way, on a long line


class _Report(NamedTuple):
    diagnostic: Diagnostic
    start: int  # the whole lines that were repaired
    end: int


class Reports:
    def __init__(self, tools: Tools) -> None:
        self._stream = tools.stream
        self._reports: list[_Report] = []
        self._too_many: Diagnostic | None = None

    def in_order(self) -> list[Diagnostic]:
        found = [report.diagnostic for report in self._reports]
        found += [self._too_many] if self._too_many else []
        return sorted(found, key=lambda diagnostic: (diagnostic.start, diagnostic.end))

    def add_too_many(self, scene: Scene) -> None:
        if self._too_many is None:
            message = f"after {costs.MAX_RECOVERIES} syntax errors, no more are reported"
            found = scene.found
            self._too_many = Diagnostic("info", "too-many-errors", message, found.start, found.end)

    def add(
        self, scene: Scene, repair: Candidate | None, is_trusted: bool, rivals: list[Candidate]
    ) -> None:
        diagnostic = explain(scene, repair, is_trusted, rivals)
        stream = self._stream
        last = max(diagnostic.end, repair.resume.offset if repair else 0)
        first = diagnostic.start
        if repair and repair.relexed:
            first = min(first, repair.relexed.landmark.start)
        start, end = stream.line_start(first), stream.line_end(last)
        if end - start > LONG_LINE:
            start, end = max(start, first - NEARBY), min(end, last + NEARBY)
        for number, report in enumerate(self._reports):
            is_aftershock = number == len(self._reports) - 1 and _is_aftershock(scene, repair)
            if is_aftershock or (start <= report.end and report.start <= end):
                unsure = report.diagnostic._replace(fixes=(), label="")
                self._reports[number] = _Report(unsure, report.start, max(end, report.end))
                return
        self._reports.append(_Report(diagnostic, start, end))


def _is_aftershock(scene: Scene, repair: Candidate | None) -> bool:
    is_local = repair is None or repair.point.lexeme.offset >= scene.history[-1].lexeme.offset
    return is_local and len(scene.history) <= AFTERSHOCK_TOKENS
