"""Proves a conflict to be an ambiguity, by finding one sentence that has both its readings.

After Isradisaikul and Myers (2015): two derivations grow outwards from the conflict, sharing what
is left of the dot and matching what is right of it, until they are one nonterminal. Here they
share a set of states instead of one, so the many ways into a state are not searched one by one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import Literal, NamedTuple

from errok_grammar.analysis.derivations import Derivation, Sapling
from errok_grammar.analysis.routes import Allowance, Routes
from errok_parser.tables.table import Item

# A short sentence matters more than a shallow tree.
_SYMBOL_COST = 4
_EXPANSION_COST = 2
_CLIMB_COST = 1
_LOOKUPS_PER_STEP = 16
_MOST_PENDING = 30  # a longer sentence would help nobody, and would make each step dearer


class Ambiguity(NamedTuple):
    stack: list[int]  # ends in the conflict's state
    items: tuple[Item, Item]
    derivations: tuple[Derivation, Derivation]


class _Side(NamedTuple):
    production: int  # the outermost so far
    dot: int  # how many of its symbols are still to be passed, going left
    pending: tuple[int, ...]  # right of the conflict, and not matched yet


class _Pair(NamedTuple):
    states: frozenset[int]  # those in which both sides can stand
    sides: tuple[_Side, _Side]
    past_terminal: bool


class _Move(NamedTuple):
    kind: Literal["left", "match", "climb", "expand"]
    side: int = 0
    production: int | None = None  # None expands to nothing
    dot: int = 0


_Successor = tuple[_Pair, _Move, int]


class AmbiguitySearch:
    """Keeps what it learns of sets of states from one conflict to the next."""

    def __init__(self, routes: Routes, allowance: Allowance) -> None:
        self.routes, self.allowance = routes, allowance
        self.productions = routes.productions
        self.sets = routes.machine.sets
        self.useful = set(routes.machine.usefulness.useful)
        self.terminal = 0
        self._openings: dict[Item, int] = {}
        self._earlier: dict[frozenset[int], frozenset[int]] = {}
        self._parents: dict[tuple[frozenset[int], int], dict[Item, frozenset[int]]] = {}

    def find(
        self, state: int, terminal: int, reduction: Item, rivals: Sequence[Item]
    ) -> Ambiguity | None:
        """Raises `ExhaustedError` when the allowance is spent."""
        self.terminal = terminal
        self.allowance.begin()
        came_from: dict[_Pair, tuple[_Pair, _Move] | None] = {}
        queue: list[tuple[int, int, int, _Pair]] = []
        for rival in rivals:
            one, other = (
                _Side(p, dot, self.productions[p].rhs[dot:]) for p, dot in (reduction, rival)
            )
            if self.useful.issuperset((one.production, other.production)):
                pair = _Pair(frozenset([state]), (one, other), False)
                came_from[pair] = None
                heappush(queue, (_estimate(pair), len(came_from), 0, pair))
        while queue:
            _, _, cost, pair = heappop(queue)
            if self._is_united(pair) and (stack := self._stack_below(pair)):
                return self._replay(pair, stack, came_from)
            for successor, move, step in self._successors(pair):
                self.allowance.spend()
                if successor not in came_from and self._may_agree(successor):
                    came_from[successor] = (pair, move)
                    estimate = cost + step + _estimate(successor)
                    heappush(queue, (estimate, len(came_from), cost + step, successor))
        return None

    def _is_united(self, pair: _Pair) -> bool:
        one, other = pair.sides
        if one.dot or other.dot or one.pending or other.pending:
            return False
        return self.productions[one.production].lhs == self.productions[other.production].lhs

    def _stack_below(self, pair: _Pair) -> list[int] | None:
        """A stack on which the common nonterminal can begin, and be followed as it must."""
        nearest = sorted(pair.states, key=lambda state: (self.routes.distance[state], state))
        if pair.past_terminal:
            return self.routes.stack_to(nearest[0])
        items = [(pair.sides[0].production, 0)]
        stacks = (
            self.routes.stack_before(s, items, self.terminal, self.allowance) for s in nearest
        )
        return next(filter(None, stacks), None)

    def _acceptable(self, pair: _Pair, index: int) -> int:
        """The terminals with which one side may go on, for all that the other side says."""
        first, empty = self.sets.starting(pair.sides[1 - index].pending)
        return (-1 if empty else first) & (-1 if pair.past_terminal else 1 << self.terminal)

    def _may_agree(self, pair: _Pair) -> bool:
        if any(len(side.pending) > _MOST_PENDING for side in pair.sides):
            return False
        first, empty = self.sets.starting(pair.sides[0].pending)
        return (-1 if empty else first) & self._acceptable(pair, 0) != 0

    def _opening(self, production: int, dot: int) -> int:
        """The terminals that can come first from this item on: any, if the rest can be empty."""
        if (production, dot) not in self._openings:
            first, empty = self.sets.starting(self.productions[production].rhs[dot:])
            self._openings[production, dot] = -1 if empty else first
        return self._openings[production, dot]

    def _successors(self, pair: _Pair) -> Iterator[_Successor]:
        one, other = pair.sides
        for index, side in enumerate(pair.sides):
            if side.pending and side.pending[0] in self.sets.nullable:
                erased = _with_side(pair, index, side._replace(pending=side.pending[1:]))
                yield erased, _Move("expand", index), _EXPANSION_COST
        if one.pending and other.pending:
            yield from self._rightwards(pair)
        elif one.dot and other.dot:
            sides = (one._replace(dot=one.dot - 1), other._replace(dot=other.dot - 1))
            earlier = _Pair(self._states_before(pair.states), sides, pair.past_terminal)
            yield earlier, _Move("left"), _SYMBOL_COST
        else:
            # A side climbs when it has run out of symbols, or keeps the other from going left.
            for index, side in enumerate(pair.sides):
                if not side.dot and (not side.pending or pair.sides[1 - index].dot):
                    yield from self._climbs(pair, index)

    def _rightwards(self, pair: _Pair) -> Iterator[_Successor]:
        one, other = pair.sides
        head, cost = one.pending[0], _EXPANSION_COST
        if head == other.pending[0] and (pair.past_terminal or head == self.terminal):
            sides = (
                one._replace(pending=one.pending[1:]),
                other._replace(pending=other.pending[1:]),
            )
            yield _Pair(pair.states, sides, True), _Move("match"), _SYMBOL_COST
            cost += 2 * _SYMBOL_COST  # to take apart what already matches is seldom needed
        for index, side in enumerate(pair.sides):
            alternatives = self.routes.automaton.alternatives[side.pending[0]]
            acceptable = self._acceptable(pair, index)
            self.allowance.spend(len(alternatives) // _LOOKUPS_PER_STEP)
            for production in alternatives:
                rhs = self.productions[production].rhs
                if rhs and self._opening(production, 0) & acceptable and production in self.useful:
                    expanded = _Side(side.production, side.dot, rhs + side.pending[1:])
                    yield (
                        _with_side(pair, index, expanded),
                        _Move("expand", index, production),
                        cost,
                    )

    def _climbs(self, pair: _Pair, index: int) -> Iterator[_Successor]:
        side = pair.sides[index]
        parents = self._parents_of(pair.states, self.productions[side.production].lhs)
        acceptable = -1 if side.pending else self._acceptable(pair, index)
        self.allowance.spend(len(parents) // _LOOKUPS_PER_STEP)
        for (production, dot), states in parents.items():
            if not self._opening(production, dot + 1) & acceptable:
                continue
            rest = self.productions[production].rhs[dot + 1 :]
            climbed = _with_side(pair, index, _Side(production, dot, side.pending + rest), states)
            yield climbed, _Move("climb", index, production, dot), _CLIMB_COST

    def _states_before(self, states: frozenset[int]) -> frozenset[int]:
        if states not in self._earlier:
            lists = [self.routes.predecessors[state] for state in states]
            self.allowance.spend(sum(map(len, lists)) // _LOOKUPS_PER_STEP)
            self._earlier[states] = frozenset[int]().union(*lists)
        return self._earlier[states]

    def _parents_of(self, states: frozenset[int], symbol: int) -> dict[Item, frozenset[int]]:
        """The items that expect the symbol, each with those of the states that hold it."""
        if (states, symbol) not in self._parents:
            automaton = self.routes.automaton
            sources: dict[int, list[int]] = {}
            for state in states:
                if symbol in automaton.gotos[state]:
                    sources.setdefault(automaton.gotos[state][symbol], []).append(state)
            holders: dict[Item, list[int]] = {}
            steps = len(states)
            for target, kin in sources.items():
                steps += len(automaton.kernels[target]) * (1 + len(kin) // _LOOKUPS_PER_STEP)
                for production, dot in automaton.kernels[target]:
                    if production in self.useful:
                        holders.setdefault((production, dot - 1), []).extend(kin)
            self._parents[states, symbol] = {i: frozenset(holders[i]) for i in sorted(holders)}
            self.allowance.spend(steps // _LOOKUPS_PER_STEP)
        return self._parents[states, symbol]

    def _replay(
        self, pair: _Pair, stack: list[int], came_from: dict[_Pair, tuple[_Pair, _Move] | None]
    ) -> Ambiguity:
        moves = []
        while (link := came_from[pair]) is not None:
            pair, move = link
            moves.append(move)
            if move.kind == "left":
                production, dot, _ = pair.sides[0]
                symbol = self.productions[production].rhs[dot - 1]
                stack.append(self.routes.automaton.after(stack[-1], symbol))
        one, other = ((side.production, side.dot) for side in pair.sides)
        saplings = [Sapling(self.productions[production], dot) for production, dot in (one, other)]
        for move in reversed(moves):
            chosen = None if move.production is None else self.productions[move.production]
            if move.kind == "match":
                for sapling in saplings:
                    sapling.keep()
            elif move.kind == "expand":
                saplings[move.side].expand(chosen.rhs if chosen else ())
            elif chosen:
                saplings[move.side].climb(chosen, move.dot)
        return Ambiguity(stack, (one, other), (saplings[0].grown(), saplings[1].grown()))


def _with_side(pair: _Pair, index: int, side: _Side, states: frozenset[int] | None = None) -> _Pair:
    sides = (pair.sides[0], side) if index else (side, pair.sides[1])
    return _Pair(states or pair.states, sides, pair.past_terminal)


def _estimate(pair: _Pair) -> int:
    one, other = pair.sides
    return _SYMBOL_COST * (max(one.dot, other.dot) + max(len(one.pending), len(other.pending)))
