"""Runs a classic strategy on bare terminals, to learn what a grammar's own parser would do."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from errok_parser.definition import Definition
from errok_parser.recovery.classic import STRATEGIES, tables_for
from errok_parser.recovery.classic.machine import PlainMachine
from errok_parser.rules import END, ERROR, Production, Rules
from errok_parser.tables import Tables
from errok_parser.tree import Element, Token


class Outcome(NamedTuple):
    """Tokens are named by their index, and the end by their count."""

    errors: list[int]  # the tokens that were reported
    dropped: list[int]  # those popped or discarded; all of them, if the parser gave up
    finished: bool
    loop: Production | None  # the one to blame, if the parser would never stop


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
        # With one character to a token, offsets are indexes.
        tokens = [*(Token(terminal, " ") for terminal in terminals), Token(END, "")]
        machine = PlainMachine(self._definition, self._tables, tokens)
        strategy = self._strategy(machine, sync=3)
        stop = strategy.run()
        dropped: list[int] = []
        index = 0
        pending: list[Element] = [machine.root(finished=stop is None)]
        while pending:
            element = pending.pop()
            if isinstance(element, Token):
                dropped += range(index, index + element.pad)
            elif element.symbol == ERROR:
                dropped += range(index, index + element.width)
            else:
                pending += reversed(element.children)
                continue
            index += element.width
        errors = [report.offset for report in strategy.reports]
        return Outcome(errors, dropped, stop is None, stop.loop if stop else None)
