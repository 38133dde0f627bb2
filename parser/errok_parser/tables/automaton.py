"""The LR(0) automaton. States are numbered breadth first, by rising symbol, as Bison does."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import compress, repeat
from operator import not_
from typing import NamedTuple

from errok_parser.rules import END, Rules
from errok_parser.tables.bitsets import bits_of
from errok_parser.tables.budget import BULK, Budget, check_state_count
from errok_parser.tables.deriving import usefulness_of
from errok_parser.tables.table import Item

# While the automaton is built an item is one number, and the next number has the dot moved on.
_Kernel = tuple[int, ...]
_COMPLETE = -1


class Automaton(NamedTuple):
    """Lists are indexed by state, except `alternatives`. States may share a dict: change none."""

    rules: Rules
    alternatives: list[list[int]]  # by symbol: its productions, less any that were left out
    kernels: list[tuple[Item, ...]]
    accessing: list[int]
    shifts: list[dict[int, int]]
    gotos: list[dict[int, int]]
    shiftable: list[int]  # the keys of `shifts`, as a bit set
    reductions: list[tuple[int, ...]]  # productions, rising

    @property
    def final(self) -> int:
        state = 0
        for symbol in self.rules.productions[0].rhs:
            state = self.after(state, symbol)
        return state

    def after(self, state: int, symbol: int) -> int:
        moves = self.shifts if symbol < self.rules.terminal_count else self.gotos
        return moves[state][symbol]

    def needs_lookahead(self, state: int) -> bool:
        count = len(self.reductions[state])
        return count > 1 or (count == 1 and self.shiftable[state] != 0)

    def items(self, state: int) -> list[Item]:
        """The kernel, and then its closure."""
        closure = sorted(p for symbol in self.gotos[state] for p in self.alternatives[symbol])
        return [*self.kernels[state], *((production, 0) for production in closure)]


def _kept_productions(rules: Rules) -> Iterable[int]:
    """Bison leaves out the useless ones. A grammar with no others still gets its automaton."""
    useful = usefulness_of(rules).useful if rules.resolution == "yacc" else []
    return useful if useful[:1] == [0] else range(len(rules.productions))


class _Closure:
    """What a set of nonterminals after the dot adds to a state. Many states share one."""

    __slots__ = ("empties", "gotos", "moves", "shiftable", "shifts", "unplaced")

    def __init__(self) -> None:
        self.moves: dict[int, _Kernel] = {}
        self.empties: list[int] = []
        self.shiftable = 0
        self.shifts: dict[int, int] = {}
        self.gotos: dict[int, int] = {}
        # Symbols of `moves` with no state yet. Where every kernel also moves on one, it gets none.
        self.unplaced: set[int] = set()

    def absorb(self, other: _Closure) -> int:
        """Add `other`'s items, and return the cost."""
        moves = self.moves
        merged = {s: tuple(sorted(moves[s] + other.moves[s])) for s in moves.keys() & other.moves}
        moves.update(other.moves)
        moves.update(merged)
        self.empties += other.empties
        self.shiftable |= other.shiftable
        return 2 + (len(other.moves) + sum(map(len, merged.values()))) // BULK


class _Builder:
    def __init__(self, rules: Rules) -> None:
        self.terminal_count = rules.terminal_count
        self.budget = Budget()
        self.items: list[Item] = []
        self.next_symbol: list[int] = []
        self.automaton = Automaton(rules, [[] for _ in rules.names], [], [END], [], [], [], [])
        self.closures: dict[frozenset[int], _Closure] = {}
        first_items = []
        for number, production in enumerate(rules.productions):
            first_items.append(len(self.items))
            self.items += [(number, dot) for dot in range(len(production.rhs) + 1)]
            self.next_symbol += (*production.rhs, _COMPLETE)
        for number in _kept_productions(rules):
            self.automaton.alternatives[rules.productions[number].lhs].append(number)
        starts = self.automaton.alternatives[rules.productions[0].lhs]
        self.kernels: list[_Kernel] = [tuple(first_items[p] for p in starts)]
        self.states = {self.kernels[0]: 0}
        self.own_items = {
            symbol: self._own_items(first_items[p] for p in self.automaton.alternatives[symbol])
            for symbol in range(self.terminal_count, len(rules.names))
        }
        self.leading = {
            symbol: [first for first in own.moves if first >= self.terminal_count]
            for symbol, own in self.own_items.items()
        }

    def build(self) -> Automaton:
        for kernel in self.kernels:  # which grows meanwhile
            self._expand(kernel)
            check_state_count(len(self.kernels))
        return self.automaton

    def _advance(self, items: Iterable[int]) -> tuple[dict[int, list[int]], list[int]]:
        """The items after each next symbol, and the productions of those that are complete."""
        moves: dict[int, list[int]] = {}
        complete = []
        for item in items:
            symbol = self.next_symbol[item]
            if symbol == _COMPLETE:
                complete.append(self.items[item][0])
            elif symbol in moves:
                moves[symbol].append(item + 1)
            else:
                moves[symbol] = [item + 1]
        return moves, complete

    def _own_items(self, items: Iterable[int]) -> _Closure:
        own = _Closure()
        moves, own.empties = self._advance(items)
        own.moves = {symbol: tuple(advanced) for symbol, advanced in moves.items()}
        own.shiftable = bits_of(symbol for symbol in moves if symbol < self.terminal_count)
        return own

    def _closure(self, nonterminals: frozenset[int]) -> _Closure:
        closure = self.closures[nonterminals] = _Closure()
        seen = set(nonterminals)
        queue = list(nonterminals)
        for symbol in queue:
            self.budget.spend(closure.absorb(self.own_items[symbol]) + len(self.leading[symbol]))
            for first in self.leading[symbol]:
                if first not in seen:
                    seen.add(first)
                    queue.append(first)
        # In bulk, as a closure can hold hundreds of keywords. State 0 is no move's target.
        targets = list(map(self.states.get, closure.moves.values(), repeat(0)))
        closure.unplaced = set(compress(closure.moves, map(not_, targets)))
        shifts = closure.shifts = dict(compress(zip(closure.moves, targets, strict=True), targets))
        closure.gotos = {symbol: shifts.pop(symbol) for symbol in queue if symbol in shifts}
        return closure

    def _expand(self, kernel: _Kernel) -> None:
        """Add the row of the next state, and any states that it is the first to lead to."""
        automaton, terminal_count, states = self.automaton, self.terminal_count, self.states
        moves, reductions = self._advance(kernel)
        nonterminals = frozenset([symbol for symbol in moves if symbol >= terminal_count])
        closure = self.closures.get(nonterminals) or self._closure(nonterminals)
        shifts, gotos, shiftable = closure.shifts, closure.gotos, closure.shiftable
        steps = len(kernel)
        if moves:
            own_shifts, own_gotos = {}, {}
            for symbol in sorted(closure.unplaced.union(moves)):
                own, shared = moves.get(symbol), closure.moves.get(symbol)
                if own is None:
                    advanced = closure.moves[symbol]
                else:
                    advanced = tuple(sorted((*own, *shared)) if shared else own)
                steps += 1 + len(advanced) // BULK
                target = states.get(advanced)
                if target is None:
                    target = states[advanced] = len(self.kernels)
                    self.kernels.append(advanced)
                    automaton.accessing.append(symbol)
                if own is None:
                    closure.unplaced.remove(symbol)
                    (shifts if symbol < terminal_count else gotos)[symbol] = target
                elif symbol < terminal_count:
                    own_shifts[symbol] = target
                    shiftable |= 1 << symbol
                else:
                    own_gotos[symbol] = target
            # A row with nothing of its own has placed all of the closure's, so it can be shared.
            if own_shifts:
                shifts = shifts | own_shifts
            if own_gotos:
                gotos = gotos | own_gotos
        self.budget.spend(steps + (len(shifts) + len(gotos)) // BULK)
        automaton.kernels.append(tuple(map(self.items.__getitem__, kernel)))
        automaton.shifts.append(shifts)
        automaton.gotos.append(gotos)
        automaton.shiftable.append(shiftable)
        automaton.reductions.append(tuple(sorted(reductions + closure.empties)))


def build_automaton(rules: Rules) -> Automaton:
    """Raises `LimitError` if the automaton is outsized."""
    return _Builder(rules).build()
