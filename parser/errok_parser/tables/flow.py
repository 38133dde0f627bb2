"""How lookaheads flow from a state's kernel to its other items, and on to the next states."""

from __future__ import annotations

from typing import NamedTuple

from errok_parser.tables.automaton import Automaton
from errok_parser.tables.bitsets import close_over, members
from errok_parser.tables.budget import Budget
from errok_parser.tables.sets import Sets
from errok_parser.tables.table import Item


class Source(NamedTuple):
    """Where an item of a state has its lookaheads from."""

    always: int  # the terminals that follow it however the state is entered, as a bit set
    kernel: list[int]  # the places in the kernel of the items whose lookaheads it inherits


class Flow:
    """Works out each state of an LR(0) automaton when it is first asked about."""

    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton
        self.budget = Budget()
        self._sets = Sets(automaton.rules, (p for kept in automaton.alternatives for p in kept))
        self._sources: dict[int, tuple[dict[Item, Source], dict[int, Source]]] = {}

    def source(self, state: int, production: int, dot: int) -> Source:
        if state not in self._sources:
            kernel = self.automaton.kernels[state]
            own = {item: Source(0, [place]) for place, item in enumerate(kernel)}
            self._sources[state] = own, self._follows(state)
        own, follows = self._sources[state]
        return (
            own.get((production, dot)) or follows[self.automaton.rules.productions[production].lhs]
        )

    def _follows(self, state: int) -> dict[int, Source]:
        """By nonterminal after a dot. Meanwhile, kernel items are the bits past the terminals."""
        automaton, rules = self.automaton, self.automaton.rules
        kernel = {item: place for place, item in enumerate(automaton.kernels[state])}
        nodes = {symbol: node for node, symbol in enumerate(automaton.gotos[state])}
        follows = [0] * len(nodes)
        edges: list[list[int]] = [[] for _ in nodes]
        for node, target in enumerate(automaton.gotos[state].values()):
            self.budget.spend(4 * len(automaton.kernels[target]))
            for number, dot in automaton.kernels[target]:
                production = rules.productions[number]
                first, can_end = self._sets.starting(production.rhs[dot:])
                follows[node] |= first
                if can_end and (number, dot - 1) in kernel:
                    follows[node] |= 1 << rules.terminal_count + kernel[number, dot - 1]
                elif can_end:
                    edges[node].append(nodes[production.lhs])
        close_over(follows, edges)
        split = (divmod(bits, 1 << rules.terminal_count) for bits in follows)
        sources = (Source(terminals, members(places)) for places, terminals in split)
        return dict(zip(nodes, sources, strict=True))

    def handed_on(self, state: int, lookaheads: tuple[int, ...], target: int) -> tuple[int, ...]:
        """The lookaheads of `target`'s kernel, when it is entered from a state that has these."""
        found = []
        for production, dot in self.automaton.kernels[target]:
            terminals, places = self.source(state, production, dot - 1)
            for place in places:
                terminals |= lookaheads[place]
            found.append(terminals)
        self.budget.spend(4 + 2 * len(found))
        return tuple(found)
