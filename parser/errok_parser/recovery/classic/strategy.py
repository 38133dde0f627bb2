"""What the classic strategies share: the LR loop, the record of errors, and the ways to stop.

A strategy is a subclass that names its kind of table and says what to do at an error.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from errok_parser.definition import RepairHint
from errok_parser.recovery.classic.machine import PlainMachine
from errok_parser.recovery.classic.probe import Exhausted, Probe
from errok_parser.recovery.classic.spin import Spinning
from errok_parser.rules import END, ERROR, INVALID, Production
from errok_parser.tree import Token

# Real grammars look a few steps ahead for each token, so these are far above honest use.
_PROBE_STEPS = 1_000_000
_PROBE_STEPS_PER_TOKEN = 30
# Empty rules can nest so that one token takes exponentially many reductions, without any loop.
_EMPTY_REDUCTIONS = 100_000
_EMPTY_REDUCTIONS_PER_TOKEN = 30
# What was expected is worked out for the first errors only, and only if that is quick.
_EXPLAINED_ERRORS = 100
_STEPS_TO_EXPLAIN = 20_000


class Report(NamedTuple):
    """A syntax error that the original parser would print."""

    token: Token
    offset: int  # before the token's trivia
    state: int  # before any reduction on the token
    expected: tuple[int, ...] = ()
    repair: RepairHint | None = None
    message: str = ""  # the author's, from the `error` production that took it


class Stop(NamedTuple):
    """Where a parse gave up, and why."""

    token: Token
    offset: int
    reason: str
    loop: Production | None = None  # set if the original would go on for ever
    at_limit: bool = False  # errok stopped where the original would not


class GivingUp(Exception):
    """The original parser aborts here. The message says why."""


class Strategy(ABC):
    default_reductions: ClassVar[bool] = False

    def __init__(self, machine: PlainMachine, sync: int) -> None:
        self.machine = machine
        self.sync = sync
        self.probe = Probe(machine, _PROBE_STEPS + _PROBE_STEPS_PER_TOKEN * machine.token_count)
        self.reports: list[Report] = []
        self._awaits_message = False
        self._empties_left = _EMPTY_REDUCTIONS + _EMPTY_REDUCTIONS_PER_TOKEN * machine.token_count

    @abstractmethod
    def recover(self) -> None:
        """Leaves the machine ready to go on after an error, or raises `GivingUp`."""

    def next_action(self) -> int:
        return self.machine.action(self.machine.states[-1], self.machine.token.symbol)

    def shift(self, target: int) -> None:
        self.machine.shift(target)

    def reduce(self, number: int) -> None:
        production = self.machine.reduce(number)
        if not production.rhs:
            self._empties_left -= 1
            if self._empties_left < 0:
                raise Exhausted
        if self._awaits_message and ERROR in production.rhs:
            self._awaits_message = False
            self.reports[-1] = self.reports[-1]._replace(message=production.message)

    def run(self) -> Stop | None:
        """Parses to the end. Returns None if the text was accepted, with or without errors."""
        machine = self.machine
        loop, at_limit = None, False
        try:
            while machine.states[-1] != machine.tables.final:
                action = self.next_action()
                if action > 0:
                    self.shift(action)
                elif action < 0:
                    self.reduce(-action)
                else:
                    self.recover()
            return None
        except GivingUp as giving_up:
            reason = str(giving_up)
        except Exhausted:
            reason, at_limit = "parsing has reached errok's limit on steps", True
        except Spinning as spinning:
            reason = "it would repeat these steps for ever"
            loop = spinning.culprit or machine.definition.rules.productions[0]
            while len(self.reports) > 1 and self.reports[-2].token is machine.token:
                self.reports.pop()
        machine.note("abort", words=reason)
        return Stop(machine.token, machine.offset, reason, loop, at_limit)

    def report(self, repair: RepairHint | None = None) -> None:
        """Records an error at the lookahead."""
        machine = self.machine
        machine.note("report")
        explain = not repair and len(self.reports) < _EXPLAINED_ERRORS
        depth, above = stack = machine.stack_before_reductions()
        state = above[-1] if above else machine.states[depth - 1]
        expected = self._expected(stack) if explain else ()
        self.reports.append(Report(machine.token, machine.offset, state, expected, repair))
        self._awaits_message = not repair

    def pop_and_shift_error(self) -> None:
        """Commits to the topmost state that shifts `error`, as Yacc and its heirs do."""
        machine = self.machine
        depth = self.probe.topmost(lambda state: machine.action_on_error(state) > 0)
        if not depth:
            raise GivingUp("no state on the stack shifts `error`")
        machine.pop_to(depth)
        machine.shift_error()

    def _expected(self, stack: tuple[int, list[int]]) -> tuple[int, ...]:
        """Judged from before the reductions on the bad token, which hide some of the choices."""
        machine = self.machine
        probe = Probe(machine, _STEPS_TO_EXPLAIN)
        terminals = END, *range(INVALID + 1, machine.definition.rules.terminal_count)
        try:
            found = tuple(terminal for terminal in terminals if probe.shifts((terminal,), stack))
        except Exhausted:
            return ()
        stand_ins = machine.definition.fallbacks
        return tuple(t for t in found if stand_ins.get(t) not in found)
