"""For one conflict: the shortest input that meets it, and the two ways to read that input."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise
from typing import Literal, NamedTuple

from errok_grammar.analysis.ambiguity import AmbiguitySearch
from errok_grammar.analysis.conflicts import Clash
from errok_grammar.analysis.derivations import Derivation, Sapling
from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.routes import Allowance, ExhaustedError, Level, Routes
from errok_parser.tables.table import Item

# Steps for all of a grammar's conflicts, and for one. Each total is a second or two of work.
_CONTEXT_STEPS = (1_500_000, 150_000)
_AMBIGUITY_STEPS = (70_000, 8_000)
_ALWAYS_AMBIGUITY_STEPS = 600  # enough for the everyday ones, once the total is spent


class Example(NamedTuple):
    prefix: list[int]  # the symbols that lead from the start to the conflict
    terminal: int
    items: tuple[Item, Item]  # the reduction, and its rival
    derivations: tuple[Derivation, ...]  # one for each item, unless the search gave up
    # `ambiguous`: the derivations are of one sentence. `merged`: no one prefix allows both.
    finding: Literal["ambiguous", "merged", "undecided"]


class ExampleFinder:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.productions = machine.rules.productions
        self.routes = Routes(machine)
        self._allowance = Allowance(*_CONTEXT_STEPS)
        self._ambiguity = AmbiguitySearch(self.routes, Allowance(*_AMBIGUITY_STEPS))

    def prefix(self, clash: Clash, terminal: int) -> list[int]:
        """The shortest symbols after which the parser has this conflict on this terminal."""
        stack = None
        self._allowance.begin()
        with suppress(ExhaustedError):
            reductions = self._reductions(clash)
            stack = self._stack(clash, reductions, terminal)
            if stack is None and len(reductions) > 1:
                stack = self._stack(clash, reductions[:1], terminal)
        return self.routes.symbols_of(stack or self.routes.stack_to(clash.state))

    def example(self, clash: Clash, terminal: int) -> Example:
        reduction, *rivals = self._reductions(clash)
        if not rivals:
            automaton = self.machine.automaton
            kernel = automaton.kernels[automaton.shifts[clash.state][terminal]]
            rivals = sorted(((p, dot - 1) for p, dot in kernel), key=lambda item: -item[1])
        allowance = self._ambiguity.allowance
        allowance.left = max(allowance.left, _ALWAYS_AMBIGUITY_STEPS)
        with suppress(ExhaustedError):
            if found := self._ambiguity.find(clash.state, terminal, reduction, rivals):
                prefix = self.routes.symbols_of(found.stack)
                return Example(prefix, terminal, found.items, found.derivations, "ambiguous")
        items = (reduction, rivals[0])
        self._allowance.begin()
        with suppress(ExhaustedError):
            if example := self._two_readings(clash, terminal, items):
                return example
        prefix = self.routes.symbols_of(self.routes.stack_to(clash.state))
        return Example(prefix, terminal, items, (), "undecided")

    def _reductions(self, clash: Clash) -> list[Item]:
        numbers = [clash.production] if clash.rival is None else [clash.production, clash.rival]
        return [(number, len(self.productions[number].rhs)) for number in numbers]

    def _stack(self, clash: Clash, items: list[Item], terminal: int) -> list[int] | None:
        return self.routes.stack_before(clash.state, items, terminal, self._allowance)

    def _two_readings(
        self, clash: Clash, terminal: int, items: tuple[Item, Item]
    ) -> Example | None:
        shared = self._stack(clash, self._reductions(clash), terminal)
        stacks = [shared or self._stack(clash, [item], terminal) for item in items]
        if not stacks[0] or not stacks[1] or not (shared or clash.rival):
            return None
        wanted = (terminal, None if clash.rival is None else terminal)
        chains = [
            self.routes.levels(stack or (), item, lookahead, self._allowance)
            for stack, item, lookahead in zip(stacks, items, wanted, strict=True)
        ]
        # Both go out far enough to show the lookahead, and then as far to the left as the other.
        bases = [next(level.base for level in chain if not level.waiting) for chain in chains]
        derivations = tuple(
            self._derivation(chain, min(bases) if shared else base, terminal)
            for chain, base in zip(chains, bases, strict=True)
        )
        prefix = self.routes.symbols_of(stacks[0])
        return Example(prefix, terminal, items, derivations, "undecided" if shared else "merged")

    def _derivation(self, chain: list[Level], base: int, terminal: int) -> Derivation:
        sapling = Sapling(self.productions[chain[0].production], chain[0].dot)
        for inner, outer in pairwise(chain):
            is_written = self.productions[inner.production].lhs not in self.machine.bnf.generated
            if inner.base <= base and not inner.waiting and is_written:
                break
            sapling.climb(self.productions[outer.production], outer.dot)
        first = self.machine.sets.first
        while (symbol := sapling.upcoming()) is not None and symbol != terminal:
            if first[symbol] >> terminal & 1:
                for rhs in self._descent(symbol, terminal):
                    sapling.expand(rhs)
            else:
                sapling.expand(())
        return sapling.grown()

    def _descent(self, symbol: int, terminal: int) -> list[tuple[int, ...]]:
        """The fewest leftmost expansions that make the symbol start with the terminal."""
        sets = self.machine.sets
        ways: dict[int, list[tuple[int, ...]]] = {symbol: []}
        queue = [symbol]
        for parent in queue:
            for production in self.machine.automaton.alternatives[parent]:
                rhs = self.productions[production].rhs
                self._allowance.spend()
                for index, child in enumerate(rhs):
                    if child not in ways and sets.first[child] >> terminal & 1:
                        self._allowance.spend(len(ways[parent]))
                        ways[child] = [*ways[parent], rhs, *[()] * index]
                        queue.append(child)
                    if child not in sets.nullable:
                        break
            if terminal in ways:
                break
        return ways[terminal]
