"""LALR(1) lookaheads, by the relations of DeRemer and Pennello (1982).

Two departures. What a goto reads depends only on the state that it leads to, so that relation is
over states. And gotos on one nonterminal whose productions all start by entering the same states
form a bundle, whose paths are walked once: a list of 500 keywords is not walked for each use.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter
from typing import NamedTuple

from errok_parser.tables.automaton import Automaton
from errok_parser.tables.bitsets import close_over
from errok_parser.tables.budget import BULK, Budget
from errok_parser.tables.deriving import nullable_symbols

# By state, the terminals on which each of its `Automaton.reductions` applies, as a bit set.
Lookaheads = dict[int, list[int]]


class _Path(NamedTuple):
    production: int
    body: tuple[int, ...]  # up to the tail
    tail: tuple[int, ...]  # the nonterminals after the first symbol that can end the production


class _Family(NamedTuple):
    """A nonterminal's productions that start with a terminal, or those that start otherwise."""

    moves: list[dict[int, int]]  # the automaton's shifts or its gotos
    entered: Callable[[dict[int, int]], object]
    paths: list[_Path]
    steps: int
    bundles: dict[object, int]  # by the states entered
    rows: dict[int, int]  # the same, by the identity of a row of `moves`, which states share


class _Relations:
    """A graph whose nodes are gotos and bundles. What follows a node follows those that name it."""

    def __init__(self, automaton: Automaton, every_state: bool) -> None:
        self.automaton = automaton
        self.budget = Budget()
        self.nullable = nullable_symbols(automaton.rules)
        self.follows: list[int] = []
        self.nodes: list[dict[int, int]] = []  # by state and nonterminal
        reads = self._reads()
        # Wide bit sets cost memory as well as time.
        self.node_cost = 2 + automaton.rules.terminal_count // 1024
        self.budget.spend(sum(map(len, automaton.gotos)) * self.node_cost)
        for gotos in automaton.gotos:
            first = len(self.follows)
            self.nodes.append(dict(zip(gotos, range(first, first + len(gotos)), strict=True)))
            self.follows += map(reads.__getitem__, gotos.values())
        self.includes: list[list[int]] = [[] for _ in self.follows]
        self.lookbacks: dict[int, dict[int, list[int]]] = {
            state: {production: [] for production in reductions}
            for state, reductions in enumerate(automaton.reductions)
            if reductions and (every_state or automaton.needs_lookahead(state))
        }
        self.wanted = {production for row in self.lookbacks.values() for production in row}

    def _reads(self) -> list[int]:
        reads, nullable = list(self.automaton.shiftable), self.nullable
        edges = [[gotos[s] for s in gotos if s in nullable] for gotos in self.automaton.gotos]
        close_over(reads, edges)
        return reads

    def _sort_productions(self, symbol: int) -> tuple[list[int], set[int], list[_Family]]:
        """The empty ones, the nonterminals that can be all of `symbol`, and the families."""
        automaton = self.automaton
        terminal_count = automaton.rules.terminal_count
        empties, wholes = [], set()
        paths: tuple[list[_Path], list[_Path]] = ([], [])
        for production in automaton.alternatives[symbol]:
            rhs = automaton.rules.productions[production].rhs
            if not rhs:
                empties.append(production)
                continue
            cut = len(rhs)
            while cut and rhs[cut - 1] >= terminal_count:
                cut -= 1
                if rhs[cut] not in self.nullable:
                    break
            if cut == 0:
                wholes.add(rhs[0])
                cut = 1
            if cut < len(rhs) or production in self.wanted:
                paths[rhs[0] >= terminal_count].append(_Path(production, rhs[:cut], rhs[cut:]))
        families = [
            _Family(
                moves,
                itemgetter(*{path.body[0] for path in kin}),
                kin,
                sum(len(path.body) + len(path.tail) for path in kin),
                {},
                {},
            )
            for moves, kin in zip((automaton.shifts, automaton.gotos), paths, strict=True)
            if kin
        ]
        return empties, wholes, families

    def relate(self) -> None:
        includes, nodes = self.includes, self.nodes
        sources: dict[int, list[int]] = {}
        for state, gotos in enumerate(self.automaton.gotos):
            for symbol in gotos:
                sources.setdefault(symbol, []).append(state)
        for symbol, states in sources.items():
            empties, wholes, families = self._sort_productions(symbol)
            size = len(self.automaton.alternatives[symbol])
            self.budget.spend(len(states) * (len(empties) + len(wholes) + size // BULK))
            for state in states:
                node = nodes[state][symbol]
                for whole in wholes:
                    includes[nodes[state][whole]].append(node)
                if empties and state in self.lookbacks:
                    for production in empties:
                        self.lookbacks[state][production].append(node)
                for family in families:
                    bundle = family.rows.get(id(family.moves[state]))
                    if bundle is None:
                        bundle = self._bundle_for(state, family)
                    includes[bundle].append(node)

    def _bundle_for(self, state: int, family: _Family) -> int:
        row = family.moves[state]
        entered = family.entered(row)
        bundle = family.bundles.get(entered)
        if bundle is None:
            bundle = family.bundles[entered] = self._new_bundle(state, family)
        family.rows[id(row)] = bundle
        return bundle

    def _new_bundle(self, source: int, family: _Family) -> int:
        self.budget.spend(family.steps + self.node_cost)
        shifts, gotos = self.automaton.shifts, self.automaton.gotos
        terminal_count = self.automaton.rules.terminal_count
        includes, nodes, lookbacks = self.includes, self.nodes, self.lookbacks
        bundle = len(includes)
        includes.append([])
        self.follows.append(0)
        for production, body, tail in family.paths:
            state = source
            for symbol in body:
                state = shifts[state][symbol] if symbol < terminal_count else gotos[state][symbol]
            for symbol in tail:
                includes[nodes[state][symbol]].append(bundle)
                state = gotos[state][symbol]
            if state in lookbacks:
                lookbacks[state][production].append(bundle)
        return bundle

    def lookaheads(self) -> Lookaheads:
        follows = self.follows
        close_over(follows, self.includes)
        found: Lookaheads = {}
        for state, reductions in self.lookbacks.items():
            row = found[state] = []
            for nodes in reductions.values():
                bits = 0
                for node in nodes:
                    bits |= follows[node]
                row.append(bits)
        return found


def compute_lookaheads(automaton: Automaton, every_state: bool = False) -> Lookaheads:
    """For the states that need them, or for every state that reduces. May raise `LimitError`."""
    relations = _Relations(automaton, every_state)
    relations.relate()
    return relations.lookaheads()
