"""Tries candidates on the text ahead, and picks the one with the lowest total."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate
from errok_parser.recovery.forecast import Forecast
from errok_parser.recovery.layout import CONTRADICTION
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.scene import Scene
from errok_parser.simulation import Stack


class Trial(NamedTuple):
    penalty: float  # for failing again; 0 if it parses to the horizon
    stop: int  # the offset that it got to
    shifted: int
    stack: Stack  # where it ended, and before which token
    lexeme: Lexeme


class Verdict(NamedTuple):
    total: float
    candidate: Candidate
    trial: Trial
    strain: int  # that it leaves between its start and the end of its trial

    @property
    def passes(self) -> bool:
        return not self.trial.penalty

    @property
    def is_trusted(self) -> bool:
        """Whether it passes, or gets so far that what stops it is another slip."""
        candidate, shifted = self.candidate, self.trial.shifted
        ends_line = len(candidate.inserted) == 1 and candidate.resume is candidate.point.lexeme
        ends_line &= candidate.resume.indent is not None and not candidate.leading
        return self.passes or shifted >= (
            costs.NEW_LINE_FLUENT if ends_line else costs.FLUENT_TOKENS
        )


def _moved(candidate: Candidate, scene: Scene) -> Candidate | None:
    """The same edit of the text, on the stack of this scene."""
    point = next((p for p in scene.history if p.lexeme is candidate.point.lexeme), None)
    if point is None or candidate.popped_to:
        return None
    relexed = candidate.relexed
    made = (relexed.token.symbol,) if relexed and not relexed.is_trivia else ()
    stack = scene.simulator.run(point.stack, made + candidate.inserted)
    return candidate._replace(point=point, stack=stack) if stack else None


class Ranking:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._forecast = Forecast(scene)
        self._trials: dict[tuple[Stack, Lexeme], Trial | None] = {}
        self._swallowing: list[Candidate] = []
        self._margin = costs.FLAT_CLOSE if scene.layout.is_flat else costs.CLOSE
        self.best: Verdict | None = None
        self.close: list[Verdict] = []  # all that came near the best, when they were tried
        # Totals leave out the strain that no repair near the error could change.
        self.base_strain = scene.layout.nesting_of(scene.history[-1].frame).strain

    def is_beyond(self, cost: float) -> bool:
        """Whether nothing near the error that costs this much can come close."""
        return self.best is not None and self.best.total + self._margin < cost

    def consider(self, candidates: Iterable[Candidate]) -> None:
        for candidate in sorted(candidates, key=lambda candidate: candidate.cost):
            if candidate.swallows_to:
                self._swallowing.append(candidate)
            else:
                self._enter(candidate)

    def consider_swallowing(self) -> None:
        """To swallow text always parses, and would hide the next slip too. So such a candidate
        is held back, and stands only if the best of the others could make little of that text."""
        trial = self.best and self.best.trial
        for candidate in self._swallowing:
            if (
                not trial
                or trial.shifted < costs.FLUENT_TOKENS
                or trial.stop > candidate.swallows_to
            ):
                self._enter(candidate)
        self._swallowing = []

    def _enter(self, candidate: Candidate) -> None:
        verdict = self._judge(candidate)
        if verdict and not self.is_beyond(verdict.total):
            self.close.append(verdict)
            if self.best is None or verdict.total < self.best.total - 1e-9:
                self.best = verdict

    def adopt(self, other: Ranking) -> bool:
        """Takes the winner of a contest at the same error on another stack, if it does as well."""
        theirs = other.best
        candidate = theirs and _moved(theirs.candidate, self._scene)
        trial = candidate and self._trial(candidate)
        if not theirs or not candidate or not trial or trial.stop < theirs.trial.stop:
            return False
        self.best = theirs._replace(candidate=candidate, trial=trial)
        self.close = [
            verdict._replace(candidate=rival)
            for verdict in other.close
            if verdict is not theirs and (rival := _moved(verdict.candidate, self._scene))
        ]
        return True

    def rivals(self) -> list[Candidate]:
        """The other candidates that are as good as the best."""
        limit = self.best.total + costs.TIE if self.best else 0.0
        return [v.candidate for v in self.close if v.total <= limit and v is not self.best]

    def run_off(self) -> None:
        """Close candidates that pass with different stacks go on, and those that fail drop out."""
        scene = self._scene
        leader = self.best and self.best.passes and self.best.trial
        if not leader:
            return
        runners: dict[Stack, list[Verdict]] = {}
        for verdict in self.close:
            if verdict.trial.lexeme is leader.lexeme and not self.is_beyond(verdict.total):
                runners.setdefault(verdict.trial.stack, []).append(verdict)
        length = costs.FLAT_RUN_OFF_TOKENS if scene.layout.is_flat else costs.RUN_OFF_TOKENS
        for lexeme in scene.stream.onwards(leader.lexeme, length):
            if len(runners) < 2:
                break
            moved: dict[Stack, list[Verdict]] = {}
            for stack, verdicts in runners.items():
                if after := scene.simulator.step(stack, lexeme.symbol):
                    moved.setdefault(after, []).extend(verdicts)
            if not moved:
                break
            runners = moved
        left = {id(verdict) for verdicts in runners.values() for verdict in verdicts}
        if id(self.best) not in left:
            self.close = [verdict for verdict in self.close if id(verdict) in left]
            self.best = min(self.close, key=lambda verdict: verdict.total)

    def _judge(self, candidate: Candidate) -> Verdict | None:
        """None as soon as it is clear that the candidate loses."""
        layout = self._scene.layout
        before = layout.nesting_of(candidate.popped_to or candidate.point.frame)
        earlier_strain = before.strain - self.base_strain
        if candidate.popped_to:  # popping a strained line does not explain it
            earlier_strain = max(earlier_strain, 0)
        total = candidate.cost + costs.STRAIN * earlier_strain
        trial = None if self.is_beyond(total) else self._trial(candidate)
        if trial is None or self.is_beyond(total := total + trial.penalty):
            return None
        strain = 0
        # A block hides its lines, so to weigh the layout would favour the longest.
        if candidate.relexed and candidate.relexed.is_block:
            return Verdict(total, candidate, trial, strain)
        if layout.in_use:
            strain = self._forecast.strain(candidate, before, trial.stop)
            if trial.penalty:  # the slip that stopped it may have strained the lines before
                strain = min(strain, CONTRADICTION)
            noise = max(strain - costs.TELLING_STRAIN, 0) * costs.NOISE
            if self.is_beyond(total := total + costs.STRAIN * (strain - noise)):
                return None
        total += costs.RUN_ON_LINE * min(self._forecast.run_on_lines(candidate), 2)
        return Verdict(total, candidate, trial, strain)

    def _trial(self, candidate: Candidate) -> Trial | None:
        """None for a candidate that does not get past the error."""
        key = candidate.stack, candidate.resume
        if key not in self._trials:
            error_start = self._scene.found.start
            if candidate.relexed:  # text that is lexed anew may never come to that token
                error_start = min(error_start, candidate.resume.start)
            self._trials[key] = self._run(*key, error_start)
        return self._trials[key]

    def _run(self, stack: Stack, lexeme: Lexeme, error_start: int) -> Trial | None:
        scene = self._scene
        step, after, final = scene.simulator.step, scene.stream.after, scene.knowledge.machine.final
        horizon = scene.horizon
        shifted = lines = 0  # from the error on
        is_on_new_line = False
        while lexeme.start < horizon or shifted < costs.MIN_TOKENS_AHEAD:
            target = stack.steps.get(lexeme.symbol) or step(stack, lexeme.symbol)
            if target is None:
                if not shifted or lexeme.start == scene.found.start:
                    return None
                distance = shifted + 1 + costs.NEW_LINE_TOKENS * lines
                penalty = costs.FAILS + costs.FAILS_SOON / distance
                return Trial(penalty, min(lexeme.start, horizon), shifted, stack, lexeme)
            if target.state == final or shifted > 2 * costs.TOKENS_AHEAD:
                break
            is_on_new_line |= lexeme.indent is not None and lexeme.start >= error_start
            if is_on_new_line and shifted >= 2:
                lines, is_on_new_line = lines + 1, False
            shifted += lexeme.start >= error_start
            stack, lexeme = target, lexeme.next or after(lexeme)
        return Trial(0.0, min(lexeme.end, horizon), shifted, stack, lexeme)
