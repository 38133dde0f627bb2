"""Short inputs made from a grammar, and what its own tool's parser does with them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from errok_grammar.analysis.inputs import Inputs
from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.routes import Allowance, Level, Routes
from errok_parser.recovery.classic.replay import Outcome, Replayer
from errok_parser.rules import END, ERROR, INVALID
from errok_parser.tables.actions import assemble
from errok_parser.tables.deriving import shortest_texts
from errok_parser.tables.lookaheads import compute_lookaheads
from errok_parser.tables.precedence import apply_precedence
from errok_parser.tables.table import Item

Text = tuple[int, ...]  # terminals

_LONGEST_TEXT = 100
_STEPS = 600_000  # for each lint
_STEPS_PER_MOVE = 6  # of a replay
_STRAYS_TRIED = 3


class Sequel(NamedTuple):
    """A list around some place, and a way to go on from there through one more of its items."""

    symbol: int
    closing: Text  # completes the item that is under way
    item: Text  # with its separator, if the list has one
    ending: Text  # completes the input
    led: bool  # a token stands between the items, as an operator or a separator does


class _MeteredGotos(list[dict[int, int]]):
    """Charges each reduction, since nested empty rules can ask for exponentially many."""

    allowance: Allowance

    def __getitem__(self, index: Any) -> Any:
        self.allowance.spend(_STEPS_PER_MOVE)
        return super().__getitem__(index)


class Samples:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.productions = machine.rules.productions
        self.routes = Routes(machine)
        self.allowance = Allowance(_STEPS, _STEPS)
        self._shortest = shortest_texts(machine.rules, _LONGEST_TEXT) | {END: ()}
        automaton, choices = machine.automaton, machine.choices
        is_bison = machine.rules.resolution == "yacc"
        if not is_bison:
            choices = apply_precedence(automaton, compute_lookaheads(automaton, every_state=True))
        tables = assemble(automaton, choices, most_frequent_default=is_bison)
        recovery = "bison" if is_bison else machine.rules.resolution
        gotos = _MeteredGotos(tables.gotos)
        gotos.allowance = self.allowance
        self._replayer = Replayer(machine.rules, recovery, tables=tables._replace(gotos=gotos))
        # Only the first start symbol can be run, and its made-up token is no part of the input.
        self._switch = self.productions[0].rhs[:-2]

    def renew_allowance(self) -> None:
        self.allowance.left = _STEPS

    def run(self, text: Sequence[int]) -> Outcome:
        self.allowance.spend(_STEPS_PER_MOVE * (10 + len(text)))
        return self._replayer.run(text)

    def is_valid(self, text: Sequence[int]) -> bool:
        outcome = self.run(text)
        return outcome.finished and not outcome.errors

    @cached_property
    def _inputs(self) -> Inputs:
        return Inputs(self.machine)

    def written(self, text: Sequence[int]) -> str:
        return self._inputs.written(token for token in text if token not in self._switch)

    def shifts_error(self, state: int) -> bool:
        choices = self.machine.choices.get(state)
        shifts = choices.shifts if choices else self.machine.automaton.shiftable[state]
        return bool(shifts >> ERROR & 1)

    def states_shifting_error(self) -> list[int]:
        """The nearest to the start first."""
        distance = self.routes.distance
        return sorted(filter(self.shifts_error, distance), key=lambda s: (distance[s], s))

    def text_of(self, symbols: Iterable[int]) -> Text | None:
        """The shortest that they derive, unless that is long or needs `error`."""
        text: Text = ()
        for symbol in symbols:
            if symbol not in self._shortest or len(text) > _LONGEST_TEXT:
                return None
            text += self._shortest[symbol]
        return text

    def text_to(self, state: int) -> Text | None:
        stack = self.routes.stack_to(state)
        self.allowance.spend(len(stack))
        text = self.text_of(self.routes.symbols_of(stack))
        return text if text is not None and text[: len(self._switch)] == self._switch else None

    def strays(self, state: int) -> list[int]:
        """A few tokens that are likely to be out of place there, the last one surely."""
        machine = self.machine
        expected = machine.automaton.shiftable[state]
        for terminals in machine.lookaheads.get(state, ()):
            expected |= terminals
        tokens = filter(self._inputs.can_write, range(INVALID + 1, machine.rules.terminal_count))
        return [*islice((t for t in tokens if not expected >> t & 1), _STRAYS_TRIED), INVALID]

    def levels(self, state: int, item: Item) -> list[Level]:
        return self.routes.levels(self.routes.stack_to(state), item, None, self.allowance)

    def rest_of(self, levels: Sequence[Level]) -> Text | None:
        """What completes these productions, once the symbol after each dot is done."""
        return self.text_of(
            s for p, dot, _, _ in levels for s in self.productions[p].rhs[dot + 1 :]
        )

    def sequels(self, levels: Sequence[Level]) -> Iterator[Sequel]:
        """For each list among the levels, from the inside out."""
        for depth, level in enumerate(levels, 1):
            symbol = self.productions[level.production].lhs
            self.allowance.spend(len(levels) + len(self.machine.automaton.alternatives[symbol]))
            closing, ending = self.rest_of(levels[:depth]), self.rest_of(levels[depth:])
            if closing is None or ending is None:
                return
            for item, led in self._items_of(symbol):
                yield Sequel(symbol, closing, item, ending, led)

    def lists_at(self, state: int, ending: Text) -> Iterator[Sequel]:
        """For each list that begins in this state, or has just had an item."""
        automaton = self.machine.automaton
        symbols = [*automaton.gotos[state], automaton.accessing[state]]
        for symbol in (s for s in symbols if s >= self.machine.rules.terminal_count):
            self.allowance.spend(len(automaton.alternatives[symbol]))
            first = self.text_of((symbol,)) if symbol in automaton.gotos[state] else ()
            for item, led in self._items_of(symbol):
                yield Sequel(symbol, first or item, item, ending, led)

    def _items_of(self, symbol: int) -> Iterator[tuple[Text, bool]]:
        for number in self.machine.automaton.alternatives[symbol]:
            rhs = self.productions[number].rhs
            if rhs.count(symbol) == 1 and symbol in (rhs[0], rhs[-1]):
                body = [other for other in rhs if other != symbol]
                if text := self._telling_text(body):
                    is_token = body[0] < self.machine.rules.terminal_count
                    yield text, is_token and symbol not in self.machine.sets.nullable

    def _telling_text(self, symbols: list[int]) -> Text | None:
        """Longer than an empty statement, if one step down allows it."""
        text = self.text_of(symbols)
        if len(symbols) > 1 or (text and len(text) > 1) or not symbols:
            return text
        alternatives = self.machine.automaton.alternatives[symbols[0]]
        self.allowance.spend(len(alternatives))
        texts = (self.text_of(self.productions[number].rhs) for number in alternatives)
        return min((t for t in texts if t and len(t) > 1), key=len, default=text)
