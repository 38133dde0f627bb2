"""Looks at what the machine would do, without moving it.

Looking is the only work of a classic parser that can grow faster than its input, since a deep
stack may be searched again at each error. So it draws on an allowance of steps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from errok_parser.recovery.classic.machine import PlainMachine
from errok_parser.rules import END


class Exhausted(Exception):
    """The allowance is spent."""


class Probe:
    def __init__(self, machine: PlainMachine, steps: int) -> None:
        self._machine = machine
        self._left = steps

    def topmost(self, suits: Callable[[int], object], skip: int = 0) -> int:
        """The depth of the stack with the last state that suits on top, or 0 if none does."""
        states = self._machine.states
        depth = len(states) - skip
        while depth > 0 and not suits(states[depth - 1]):
            depth -= 1
        self._spend(len(states) - depth)
        return depth

    def shifts(self, terminals: Iterable[int], stack: tuple[int, list[int]] | None = None) -> int:
        """How many of `terminals` would be shifted before an error. It stops at acceptance.

        `stack` stands in for the machine's: a count of its states, and others above them.
        """
        machine = self._machine
        states, tables = machine.states, machine.tables
        productions = machine.definition.rules.productions
        depth, above = (stack[0], stack[1].copy()) if stack else (len(states), [])
        shifted = 0
        for terminal in terminals:
            while (
                action := machine.action(above[-1] if above else states[depth - 1], terminal)
            ) < 0:
                self._spend(1)
                production = productions[-action]
                kept = len(above) - len(production.rhs)
                depth += min(kept, 0)
                del above[max(kept, 0) :]
                beneath = above[-1] if above else states[depth - 1]
                above.append(tables.gotos[beneath][production.lhs])
            if not action:
                break
            self._spend(1)
            above.append(action)
            shifted += 1
            if terminal == END:
                break
        return shifted

    def _spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise Exhausted
