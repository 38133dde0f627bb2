"""Recovery as in the parsers that Bison writes in C.

At an error the parser pops to a state that shifts `error`, shifts it, and tries the same token
again. It then reports nothing until it has shifted three tokens. A token that fails before the
first of those is discarded, and the popping starts over.
"""

from __future__ import annotations

from errok_parser.recovery.classic.machine import PlainMachine
from errok_parser.recovery.classic.strategy import GivingUp, Strategy
from errok_parser.rules import END
from errok_parser.tree import Token

_QUIET_TOKENS = 3


class Bison(Strategy):
    default_reductions = True

    def __init__(self, machine: PlainMachine, sync: int) -> None:
        super().__init__(machine, sync)
        self._quiet = 0  # tokens still to shift before an error is reported again
        # A state with nothing but a default does not read a token, so `yyclearin` finds none.
        self._has_read = False
        self._checked: Token | None = None  # the lookahead, once it is known to be shifted

    def next_action(self) -> int:
        machine = self.machine
        action = super().next_action()
        if not machine.tables.actions[machine.states[-1]]:
            return action
        self._has_read = True
        if (
            action < 0
            and machine.definition.checks_lookahead
            and machine.token is not self._checked
        ):
            if not self.probe.shifts(machine.peek(1)):
                return 0
            self._checked = machine.token
        return action

    def shift(self, target: int) -> None:
        self._become(max(self._quiet - 1, 0), has_read=False)
        super().shift(target)

    def reduce(self, number: int) -> None:
        machine = self.machine
        production = machine.definition.rules.productions[number]
        was_quiet, had_read = self._quiet, self._has_read
        clears = production.clearin and had_read and machine.token.symbol != END
        self._become(0 if production.errok else was_quiet, had_read and not production.clearin)
        if clears:
            machine.flags = "about to discard the lookahead"
        super().reduce(number)
        if production.errok and was_quiet:
            machine.note("note", words="yyerrok: errors are reported again")
        if clears:
            machine.note("note", words="yyclearin")
            machine.discard()
            self._become(self._quiet, has_read=False)

    def recover(self) -> None:
        machine = self.machine
        has_read = self._has_read
        if not self._quiet:
            self.report()
        elif self._quiet < _QUIET_TOKENS or not has_read:
            machine.note("note", words="syntax error, too soon after the last to be reported")
        elif machine.token.symbol == END:
            raise GivingUp("the input ends before any token fits after `error`")
        else:
            machine.discard()
            has_read = False
        self._become(_QUIET_TOKENS, has_read)
        self.pop_and_shift_error()

    def _become(self, quiet: int, has_read: bool) -> None:
        self.machine.flags = self._quiet, self._has_read = quiet, has_read
