"""The canonical LR(1) and IELR(1) automata, made by copying states of the LR(0) one.

The LALR lookaheads of such an automaton are its own, so the later steps serve unchanged. As in
Bison, a state's first copy keeps its number. Both may raise `LimitError`.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import and_, or_

from errok_parser.tables.automaton import Automaton
from errok_parser.tables.budget import BULK, check_state_count
from errok_parser.tables.flow import Flow
from errok_parser.tables.stakes import Stake, find_stakes

_Lookaheads = tuple[int, ...]  # a bit set for each item of a kernel


class _Copies:
    """The new automaton so far. Lists are indexed by its states."""

    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        base = flow.automaton
        self.cores = list(range(len(base.kernels)))
        self.moves = [
            dict(sorted((shifts | gotos).items()))
            for shifts, gotos in zip(base.shifts, base.gotos, strict=True)
        ]
        # Only of the states that have been entered.
        self.lookaheads: dict[int, _Lookaheads] = {0: (0,) * len(base.kernels[0])}

    def all_moves(self) -> Iterator[tuple[int, int]]:
        """Each state and symbol, those of later copies too."""
        return ((state, symbol) for state, moves in enumerate(self.moves) for symbol in moves)

    def handed_on(self, state: int, target: int) -> _Lookaheads:
        return self.flow.handed_on(self.cores[state], self.lookaheads[state], self.cores[target])

    def add(self, like: int, lookaheads: _Lookaheads) -> int:
        """A state with these lookaheads: `like` itself if it is still free, or else a copy."""
        state = like
        if like in self.lookaheads:
            state = len(self.cores)
            check_state_count(state + 1)
            self.flow.budget.spend(len(self.moves[like]) // BULK)
            self.cores.append(self.cores[like])
            self.moves.append(dict(self.moves[like]))
        self.lookaheads[state] = lookaheads
        return state

    def automaton(self) -> Automaton:
        base, cores = self.flow.automaton, self.cores
        rows = list(zip(cores, self.moves, strict=True))
        return base._replace(
            kernels=[base.kernels[core] for core in cores],
            accessing=[base.accessing[core] for core in cores],
            shifts=[{s: moves[s] for s in base.shifts[core]} for core, moves in rows],
            gotos=[{s: moves[s] for s in base.gotos[core]} for core, moves in rows],
            shiftable=[base.shiftable[core] for core in cores],
            reductions=[base.reductions[core] for core in cores],
        )


def canonical(automaton: Automaton) -> Automaton:
    """Knuth's: a copy of a state for all lookaheads that it can be entered with."""
    copies = _Copies(Flow(automaton))
    known: dict[tuple[int, _Lookaheads], int] = {}
    for state, symbol in copies.all_moves():
        target = copies.moves[state][symbol]
        key = copies.cores[target], copies.handed_on(state, target)
        if key not in known:
            known[key] = copies.add(target, key[1])
        copies.moves[state][symbol] = known[key]
    return copies.automaton()


def ielr(automaton: Automaton) -> Automaton:
    """Denny and Malloy's: a copy only where sharing a state would change a conflict's winner."""
    flow = Flow(automaton)
    stakes = find_stakes(flow)
    return _Ielr(flow, stakes).split() if stakes else automaton


class _Ielr(_Copies):
    """Which copies are made depends on the order of the work, so that order is Bison's."""

    def __init__(self, flow: Flow, stakes: dict[int, set[Stake]]) -> None:
        super().__init__(flow)
        self.stakes = stakes
        self.rings = [[core] for core in self.cores]  # the copies of each
        # By core and kernel item, the terminals that are at stake. No others are handed on.
        self.watched = [[0] * len(kernel) for kernel in flow.automaton.kernels]
        for core, own in stakes.items():
            for stake in own:
                for place in (place for claim in stake.claims for place in claim.places):
                    self.watched[core][place] |= 1 << stake.terminal

    def split(self) -> Automaton:
        for first in self.all_moves():
            pending = [iter([first])]
            while pending:
                if (move := next(pending[-1], None)) is None:
                    pending.pop()
                elif self._redirect(*move):
                    pending.append(self._moves_made(self.moves[move[0]][move[1]]))
        return self.automaton()

    def _moves_made(self, state: int) -> Iterator[tuple[int, int]]:
        for symbol, target in self.moves[state].items():
            if target not in self.lookaheads:
                break
            yield state, symbol

    def _redirect(self, state: int, symbol: int) -> bool:
        """Lead a move to a copy that suits it. Says whether an old copy has gained lookaheads."""
        target = self.moves[state][symbol]
        core = self.cores[target]
        if core not in self.stakes:
            self.flow.budget.spend(1)
            self.lookaheads.setdefault(target, tuple(self.watched[core]))
            return False
        incoming = tuple(map(and_, self.handed_on(state, target), self.watched[core]))
        ring = self.rings[core]
        at = ring.index(target)
        suiting = (copy for copy in ring[at:] + ring[:at] if self._suits(copy, incoming))
        copy = next(suiting, None) if target in self.lookaheads else None
        if copy is None:
            copy = self.add(target, incoming)
            if copy != target:
                ring.insert(at, copy)
        self.moves[state][symbol] = copy
        before = self.lookaheads[copy]
        self.lookaheads[copy] = tuple(map(or_, before, incoming))
        return self.lookaheads[copy] != before

    def _suits(self, copy: int, incoming: _Lookaheads) -> bool:
        rules, own = self.flow.automaton.rules, self.lookaheads[copy]
        if own == incoming:
            return True
        stakes = self.stakes[self.cores[copy]]
        self.flow.budget.spend(8 * len(stakes))
        winners = ({stake.winner(rules, own), stake.winner(rules, incoming)} for stake in stakes)
        return all(len(pair - {None}) < 2 for pair in winners)
