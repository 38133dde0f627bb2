"""Ways through the automaton: the shortest to each state, and back from an item to its context."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from errok_grammar.analysis.machine import Machine
from errok_parser.rules import ERROR
from errok_parser.tables.table import Item

# Examples avoid `error` and rules that never end, unless there is no other way.
_DETOUR = 1000


class ExhaustedError(Exception):
    """A search has used up its steps."""


class Allowance:
    """The steps left to a series of searches, and to the one that runs."""

    __slots__ = ("each", "left", "stop")

    def __init__(self, total: int, each: int) -> None:
        self.left, self.each, self.stop = total, each, 0

    def begin(self) -> None:
        self.stop = max(0, self.left - self.each)

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < self.stop:
            raise ExhaustedError


class Level(NamedTuple):
    """A production that is under way, on a stack of states."""

    production: int
    dot: int
    base: int  # the index in the stack at which it began
    waiting: bool  # the wanted lookahead is still to come from a level further out


# Items that still wait for their lookahead. Each is dropped once its context supplies it.
_Climbers = frozenset[Item]
_Position = tuple[int, _Climbers]


class Routes:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.automaton = machine.automaton
        self.productions = machine.rules.productions
        self.distance = {0: 0}
        self.previous: dict[int, int] = {}
        # A step's cost depends only on where it leads, so the first way found is the shortest.
        queue = [(0, 0)]
        while queue:
            distance, state = heappop(queue)
            for target in machine.successors(state).difference(self.distance):
                self.distance[target] = distance + self._cost(target)
                self.previous[target] = state
                heappush(queue, (self.distance[target], target))

    def _cost(self, state: int) -> int:
        symbol = self.automaton.accessing[state]
        if symbol < self.machine.rules.terminal_count:
            return _DETOUR if symbol == ERROR else 1
        return 1 if symbol in self.machine.usefulness.productive else _DETOUR

    @cached_property
    def predecessors(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.automaton.kernels]
        for state in self.distance:
            for target in self.machine.successors(state):
                found[target].append(state)
        return found

    def stack_to(self, state: int) -> list[int]:
        """The shortest stack of states from the first to this one."""
        stack = [state]
        while stack[-1]:
            stack.append(self.previous[stack[-1]])
        return stack[::-1]

    def symbols_of(self, stack: Sequence[int]) -> list[int]:
        return [self.automaton.accessing[state] for state in stack[1:]]

    def expecting(self, state: int, symbol: int, allowance: Allowance) -> list[Item]:
        """The state's items that have this symbol after the dot."""
        if symbol < self.machine.rules.terminal_count:
            target = self.automaton.shifts[state].get(symbol)
        else:
            target = self.automaton.gotos[state].get(symbol)
        kernel = () if target is None else self.automaton.kernels[target]
        allowance.spend(4 + len(kernel))
        return [(production, dot - 1) for production, dot in kernel]

    def _parents(
        self, state: int, production: int, wanted: int | None, allowance: Allowance
    ) -> Iterator[tuple[Item, bool]]:
        """The items that this production can serve, each with whether `wanted` is still to come."""
        for parent in self.expecting(state, self.productions[production].lhs, allowance):
            if wanted is None:
                yield parent, False
                continue
            first, empty = self.machine.sets.starting(
                self.productions[parent[0]].rhs[parent[1] + 1 :]
            )
            if first >> wanted & 1:
                yield parent, False
            elif empty:
                yield parent, True

    def stack_before(
        self, state: int, items: Sequence[Item], terminal: int, allowance: Allowance
    ) -> list[int] | None:
        """The shortest stack ending in `state` on which `terminal` can follow each of these items.

        None if there is none: a lookahead of LALR is the union over all ways into a state. This
        is an A* search backwards, which knows exactly how far each state is from the first.
        """
        start = (state, frozenset(items))
        later: dict[_Position, _Position | None] = {}
        order = count()
        queue: list[tuple[int, int, int, _Position, _Position | None]] = [(0, 0, 0, start, None)]
        while queue:
            _, negative_cost, _, position, after = heappop(queue)
            if position in later:
                continue
            later[position] = after
            if not position[1]:
                return self._stack_through(position, later)
            for earlier, step in self._steps_back(position, terminal, allowance):
                cost = step - negative_cost
                estimate = cost + self.distance[earlier[0]]
                heappush(queue, (estimate, -cost, next(order), earlier, position))
        return None

    def _steps_back(
        self, position: _Position, terminal: int, allowance: Allowance
    ) -> Iterator[tuple[_Position, int]]:
        state, climbers = position
        begun = min((item for item in climbers if item[1] == 0), default=None)
        if begun is None:
            allowance.spend(len(self.predecessors[state]))
            moved = frozenset((production, dot - 1) for production, dot in climbers)
            cost = self._cost(state)
            yield from (((earlier, moved), cost) for earlier in self.predecessors[state])
        else:
            others = climbers - {begun}
            for parent, waiting in self._parents(state, begun[0], terminal, allowance):
                yield (state, others | {parent} if waiting else others), 0

    def _stack_through(
        self, position: _Position, later: dict[_Position, _Position | None]
    ) -> list[int]:
        stack = self.stack_to(position[0])
        while (after := later[position]) is not None:
            if all(dot for _, dot in after[1]):
                stack.append(after[0])
            position = after
        return stack

    def levels(
        self, stack: Sequence[int], item: Item, terminal: int | None, allowance: Allowance
    ) -> list[Level]:
        """The fewest productions that lead from an item of the top state out to `$accept`.

        They let `terminal` follow the item, if one is given. Empty if the stack does not allow it.
        """
        accept = self.productions[0].lhs
        start = Level(*item, len(stack) - 1 - item[1], terminal is not None)
        inner: dict[Level, Level | None] = {start: None}
        queue = [start]
        for level in queue:
            if self.productions[level.production].lhs == accept and not level.waiting:
                chain = [level]
                while (within := inner[chain[-1]]) is not None:
                    chain.append(within)
                return chain[::-1]
            wanted = terminal if level.waiting else None
            for parent, waiting in self._parents(
                stack[level.base], level.production, wanted, allowance
            ):
                outer = Level(*parent, level.base - parent[1], waiting)
                if outer not in inner:
                    inner[outer] = level
                    queue.append(outer)
        return []
