"""Recovery as in rustlr's runtime: three methods, each tried if the one before found no action.

Every error is reported, and nothing is parsed ahead. The wildcard plays no part in recovery.
"""

from __future__ import annotations

from errok_parser.recovery.classic.strategy import GivingUp, Strategy
from errok_parser.rules import END


class Rustlr(Strategy):
    def recover(self) -> None:
        self.report()
        if not self._by_error_symbol() and not self._by_resync_token():
            self._by_skipping()

    def _by_error_symbol(self) -> bool:
        """Unlike Yacc, this also stops at a state that only reduces on `error`, and reduces."""
        machine = self.machine
        depth = self.probe.topmost(machine.action_on_error)
        if not depth:
            return False
        machine.pop_to(depth)
        machine.flags = "reducing on `error`, not on the lookahead"
        while (action := machine.action_on_error(machine.states[-1])) < 0:
            machine.reduce(-action)
        machine.flags = None
        if not action:
            return False
        machine.shift_error()
        while not self._acts(action) and machine.token.symbol != END:
            machine.discard()
        return self._acts(action)

    def _by_resync_token(self) -> bool:
        """Skips past a resync token, then pops at least one state, to one that can go on."""
        machine = self.machine
        if not machine.definition.resync:
            return False
        while (terminal := machine.token.symbol) != END:
            machine.discard()
            if terminal in machine.definition.resync:
                break
        depth = self.probe.topmost(self._acts, skip=1)
        if depth:
            machine.pop_to(depth)
        return depth > 0

    def _by_skipping(self) -> None:
        """Skips at least one token. The end stops the parse, even where it would be accepted."""
        machine = self.machine
        while machine.token.symbol != END:
            machine.discard()
            if machine.token.symbol != END and self._acts(machine.states[-1]):
                return
        raise GivingUp("it skips to the end of the input")

    def _acts(self, state: int) -> bool:
        return self.machine.action(state, self.machine.token.symbol, wildcard=False) != 0
