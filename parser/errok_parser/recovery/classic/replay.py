"""Runs a classic strategy on bare terminals, to learn what a grammar's own parser would do."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from errok_parser.definition import Definition
from errok_parser.recovery.classic import STRATEGIES, tables_for
from errok_parser.recovery.classic.machine import PlainMachine
from errok_parser.rules import END, Production, Rules
from errok_parser.tables import Tables
from errok_parser.tree import Token


class Outcome(NamedTuple):
    """Tokens are named by their index, and the end by their count."""

    errors: list[int]  # the tokens that were reported
    discarded: list[int]  # those skipped without being parsed
    finished: bool
    loop: Production | None  # the one to blame, if the parser would never stop


class _Recorder(PlainMachine):
    """With one character to a token, offsets are indexes."""

    def __init__(self, definition: Definition, tables: Tables, terminals: Sequence[int]) -> None:
        tokens = [*(Token(terminal, " ") for terminal in terminals), Token(END, "")]
        super().__init__(definition, tables, tokens)
        self.discarded: list[int] = []

    def discard(self) -> None:
        self.discarded.append(self.offset)
        super().discard()


class Replayer:
    """`tables`, if given, must be those that `tables_for` builds for this strategy."""

    def __init__(
        self,
        rules: Rules,
        recovery: str,
        resync: tuple[int, ...] = (),
        tables: Tables | None = None,
    ) -> None:
        self._definition = Definition(rules, (), (), {}, {}, resync=resync)
        self._strategy = STRATEGIES[recovery]
        self._tables = tables or tables_for(self._definition, self._strategy.default_reductions)

    def run(self, terminals: Sequence[int]) -> Outcome:
        machine = _Recorder(self._definition, self._tables, terminals)
        strategy = self._strategy(machine, sync=3)
        stop = strategy.run()
        errors = [report.offset for report in strategy.reports]
        return Outcome(errors, machine.discarded, stop is None, stop.loop if stop else None)
