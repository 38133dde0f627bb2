"""The shortest runs of tokens that finish, or open, what a grammar describes."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from errok_parser.definition import Bracket
from errok_parser.rules import END, Rules
from errok_parser.simulation import Simulator, Stack
from errok_parser.tables.deriving import shortest_texts
from errok_parser.tables.table import Item, Tables

Phrase = tuple[int, ...]
# By the brackets that they leave open, and then by the symbol that follows the last of them: the
# body of a class and that of an enum begin alike, and hold different things.
Openings = dict[Phrase, dict[int, Phrase]]

MAX_PHRASE = 200  # a few rules can make the shortest sentence astronomically long
MAX_OPENED = 2
MAX_OPENING = 8
MAX_BODIES = 5


class Phrases:
    def __init__(self, rules: Rules, tables: Tables, brackets: Sequence[Bracket]) -> None:
        self._rules = rules
        self._tables = tables
        self._openers = {bracket.opener for bracket in brackets}
        self._closers = {bracket.closer for bracket in brackets}
        self._exits: dict[tuple[int, int], Item | None] = {}
        self._state_openings: dict[int, Openings] = {}

    def completion(self, simulator: Simulator, stack: Stack) -> Iterator[tuple[Stack, Phrase]]:
        """The cheapest way to the end of the text, one production at a time.

        Each step is the stack before it, and the tokens that finish the production. The parser
        can refuse them where precedence has overruled the grammar.
        """
        while True:
            item = self._exit(stack.below.state, stack.state)
            if item is None:
                return
            production = self._rules.productions[item[0]]
            yield stack, self._phrase(production.rhs[item[1] :]) or ()
            if production.number == 0:
                return
            stack = simulator.reduced(stack, item[1], production.lhs)

    def _exit(self, below: int, state: int) -> Item | None:
        """The item to finish first. The cheapest alone could go round a left recursion for ever,
        so this searches for the cheapest series of items that gets below the top of the stack."""
        if (below, state) in self._exits:
            return self._exits[below, state]
        found = None
        queue: list[tuple[int, int, Item | None]] = [(0, state, None)]
        visited = set()
        while queue:
            length, here, first = heapq.heappop(queue)
            if here < 0:
                found = first
                break
            if here in visited:
                continue
            visited.add(here)
            for number, dot in self._tables.kernels[here]:
                production = self._rules.productions[number]
                rest = self._phrase(production.rhs[dot:])
                if rest is not None:
                    leaves = dot > 1 or number == 0
                    target = -1 if leaves else self._tables.gotos[below][production.lhs]
                    heapq.heappush(queue, (length + len(rest), target, first or (number, dot)))
        self._exits[below, state] = found
        return found

    def _phrase(self, symbols: Sequence[int]) -> Phrase | None:
        return _joined(self._shortest, symbols)

    @cached_property
    def _shortest(self) -> dict[int, Phrase]:
        return shortest_texts(self._rules, MAX_PHRASE)

    def openings(self, state: int) -> Openings:
        """The shortest phrases that go on from a state, and leave brackets open."""
        if state not in self._state_openings:
            found: Openings = {}
            for number, dot in self._tables.kernels[state]:
                self._collect(self._rules.productions[number].rhs[dot:], self._openings, found)
            self._state_openings[state] = found
        return self._state_openings[state]

    @cached_property
    def _openings(self) -> dict[int, Openings]:
        openings: dict[int, Openings] = {}
        changed = True
        while changed:
            changed = False
            for production in reversed(self._rules.productions):
                found = openings.setdefault(production.lhs, {})
                changed |= self._collect(production.rhs, openings, found)
        return openings

    def _collect(self, symbols: Phrase, openings: dict[int, Openings], found: Openings) -> bool:
        changed = False
        before: Phrase = ()
        still_open: Phrase = ()
        for symbol, following in pairwise((*symbols, END)):
            inner = openings.get(symbol, {})
            if symbol in self._openers and following not in self._closers:
                inner = {(symbol,): {following: (symbol,)}}
            for opened, bodies in list(inner.items()):
                if len(still_open) + len(opened) <= MAX_OPENED:
                    known = found.setdefault(still_open + opened, {})
                    for body, phrase in list(bodies.items()):
                        changed |= _keep_if_short(known, body, before + phrase)
            if symbol not in self._shortest or symbol == END:
                break
            before += self._shortest[symbol]
            if symbol in self._closers:
                still_open = still_open[:-1]
            elif symbol in self._openers:
                still_open += (symbol,)
        return changed


def _keep_if_short(known: dict[int, Phrase], body: int, phrase: Phrase) -> bool:
    is_full = body not in known and len(known) == MAX_BODIES
    rival = max(known, key=lambda other: len(known[other])) if is_full else body
    if len(phrase) >= (len(known[rival]) if rival in known else MAX_OPENING):
        return False
    known.pop(rival, None)
    known[body] = phrase
    return True


def _joined(shortest: dict[int, Phrase], symbols: Sequence[int]) -> Phrase | None:
    phrase: Phrase = ()
    for symbol in symbols:
        if symbol not in shortest:
            return None
        phrase += shortest[symbol]
    return phrase if len(phrase) <= MAX_PHRASE else None
