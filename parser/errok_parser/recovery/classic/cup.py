"""Recovery as in CUP's runtime.

At an error the parser pops to a state that shifts `error` and shifts it. It then discards tokens
until the next `sync` of them parse, or fewer that finish the input. Every error is reported.
"""

from __future__ import annotations

from errok_parser.recovery.classic.strategy import GivingUp, Strategy
from errok_parser.rules import END


class Cup(Strategy):
    def recover(self) -> None:
        machine = self.machine
        self.report()
        self.pop_and_shift_error()
        while not self._parses_ahead():
            if machine.token.symbol == END:
                raise GivingUp("the input ends before parsing can resume after `error`")
            machine.discard()
        machine.note("note", words="parsing ahead succeeds")

    def _parses_ahead(self) -> bool:
        shifted = self.probe.shifts(self.machine.peek(self.sync))
        return shifted == self.sync or (shifted > 0 and END in self.machine.peek(shifted))
