"""Tries candidates on the text ahead, and picks the one with the lowest total."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate
from errok_parser.recovery.layout import Nesting
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.scene import Scene
from errok_parser.rules import END, ERROR
from errok_parser.simulation import Stack


class Verdict(NamedTuple):
    total: float
    candidate: Candidate
    passes: bool  # it parses to the horizon
    strain: int  # that it leaves between its start and the horizon


class Ranking:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self.best: Verdict | None = None
        self.close: list[Verdict] = []  # all that came near the best, when they were tried
        self._runs: dict[tuple[Stack, Lexeme], float | None] = {}
        self._strains: dict[tuple[object, ...], int] = {}
        self._base_strain = scene.layout.nesting_of(scene.history[-1].frame).strain

    def is_beyond(self, cost: float) -> bool:
        """Whether nothing near the error that costs this much can win."""
        return self.best is not None and self.best.total + costs.TIE < cost

    def consider(self, candidates: Iterable[Candidate]) -> None:
        for candidate in sorted(candidates, key=lambda candidate: candidate.cost):
            frame = candidate.popped_to or candidate.point.frame
            before = self._scene.layout.nesting_of(frame)
            if candidate.popped_to:  # popping a strained line does not explain it
                before = before._replace(strain=max(before.strain, self._base_strain))
            total = candidate.cost + costs.STRAIN * (before.strain - self._base_strain)
            penalty = None if self.is_beyond(total) else self._penalty(candidate)
            if penalty is None or self.is_beyond(total + penalty):
                continue
            strain = self._strain(candidate, before)
            verdict = Verdict(
                total + penalty + costs.STRAIN * strain, candidate, not penalty, strain
            )
            if not self.is_beyond(verdict.total):
                self.close.append(verdict)
                if self.best is None or verdict.total < self.best.total - 1e-9:
                    self.best = verdict

    def rivals(self) -> list[Candidate]:
        """The other candidates that are as good as the best."""
        close = [v for v in self.close if not self.is_beyond(v.total) and v is not self.best]
        return [verdict.candidate for verdict in close]

    def _penalty(self, candidate: Candidate) -> float | None:
        """The price of failing again, or None for a candidate that does not get past the error."""
        key = candidate.stack, candidate.resume
        if key not in self._runs:
            self._runs[key] = self._run(*key)
        return self._runs[key]

    def _run(self, stack: Stack, lexeme: Lexeme) -> float | None:
        scene = self._scene
        step, after, final = scene.simulator.step, scene.stream.after, scene.knowledge.machine.final
        error_start, horizon = scene.found.start, scene.horizon
        shifted = 0  # from the error on
        while lexeme.start < horizon or shifted < costs.MIN_TOKENS_AHEAD:
            target = stack.steps.get(lexeme.symbol) or step(stack, lexeme.symbol)
            if target is None:
                return costs.FAILS + costs.FAILS_SOON / (shifted + 1) if shifted else None
            if target.state == final or shifted > 4 * costs.TOKENS_AHEAD:
                break
            shifted += lexeme.start >= error_start
            stack, lexeme = target, lexeme.next or after(lexeme)
        return 0.0

    def _strain(self, candidate: Candidate, before: Nesting) -> int:
        scene = self._scene
        if not scene.layout.in_use:
            return 0
        move, resume, first = scene.layout.after, candidate.resume, candidate.point.lexeme
        nesting = Nesting(before.level, before.line)
        resume_indent = resume.indent
        indent = first.indent if candidate.leading or first.offset < resume.offset else None
        if candidate.leading:
            resume_indent = None
        if candidate.popped_to:
            if scene.stream.lines_between(candidate.popped_to[2], resume.offset):
                nesting = nesting._replace(line=scene.stream.indent_at(resume.offset))
        elif candidate.inserted:
            for symbol in candidate.inserted:
                nesting = move(nesting, symbol, indent, 0, True)
                indent = None
        elif candidate.relexed and not candidate.relexed.is_trivia:
            nesting = move(nesting, ERROR, indent, 0)
        elif indent is not None and resume_indent is None:
            resume_indent = indent
        key = nesting.level, nesting.line, resume, resume_indent
        if key not in self._strains:
            start = Nesting(nesting.level, nesting.line)
            self._strains[key] = self._strain_ahead(start, resume, resume_indent)
        return nesting.strain + self._strains[key]

    def _strain_ahead(self, nesting: Nesting, lexeme: Lexeme, indent: int | None) -> int:
        scene = self._scene
        move, after, brackets = scene.layout.after, scene.stream.after, scene.knowledge.brackets
        body = scene.found if scene.found.indent is not None else scene.next_line
        at_body = None
        while lexeme.start < scene.horizon and lexeme.symbol != END:
            if at_body is None and body and lexeme.start >= body.start:
                at_body = Nesting(nesting.level, nesting.line)
            if indent is not None or lexeme.symbol in brackets:
                nesting = move(nesting, lexeme.symbol, indent, 0)
            lexeme = lexeme.next or after(lexeme)
            indent = lexeme.indent
        # The line that ends a long block shows what its header opened, even past the horizon.
        if at_body and (dedent := scene.block_end) and dedent[0].start >= scene.horizon:
            for lexeme in dedent:
                at_body = move(at_body, lexeme.symbol, lexeme.indent, 0)
            return nesting.strain + at_body.strain
        return nesting.strain
