"""What a report says, in the author's terms and in no format yet."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from errok_grammar.analysis.conflicts import KINDS, Kind, find_clashes, total
from errok_grammar.analysis.examples import ExampleFinder
from errok_grammar.analysis.expectations import conflicts_in_words
from errok_grammar.analysis.explanations import explain
from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.spelling import counted
from errok_grammar.model import Grammar
from errok_parser.diagnostics import Diagnostic
from errok_parser.limits import LimitError
from errok_parser.rules import END
from errok_parser.tables.actions import winning_reductions
from errok_parser.tables.bitsets import members

MAX_LISTED_CONFLICTS = 50_000
MAX_LISTED_SYMBOLS = 2_000_000  # in the prefixes of all conflicts


class Conflict(NamedTuple):
    kind: Kind
    state: int
    token: str
    offset: int  # of the alternative to reduce
    prefix: list[str]


class RuleSets(NamedTuple):
    name: str
    nullable: bool
    first: list[str]
    follow: list[str]


class Move(NamedTuple):
    verb: Literal["shift", "go", "reduce", "accept", "error"]
    symbols: list[str]  # none: whatever comes next
    target: int | None = None  # a state
    production: str = ""
    overruled: bool = False  # it loses a conflict


class State(NamedTuple):
    number: int
    kernel: list[str]
    moves: list[Move]


class Report:
    """States are numbered as Bison would. Building one may raise `LimitError`."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._machine = machine = Machine(grammar)
        self._clashes = find_clashes(machine)
        self._numbers = {state: number for number, state in enumerate(machine.states)}
        self._names = machine.spelling.names
        self.state_count = len(machine.states)
        self.totals = {kind: total(self._clashes, kind) for kind in KINDS}
        if sum(self.totals.values()) > MAX_LISTED_CONFLICTS:
            raise LimitError(f"{self.summary}; a report lists {MAX_LISTED_CONFLICTS:,} at most")
        # One for each that `totals` counts.
        self.conflicts = list(self._list_conflicts()) if self._clashes else []
        self.table_type = machine.table_type
        self.caveat = ""
        if not machine.has_own_table:
            self.caveat = f"this describes the LALR table, not the {grammar.table_type} one"

    @property
    def summary(self) -> str:
        conflicts = (conflicts_in_words(number, kind) for kind, number in self.totals.items())
        return ", ".join((counted(self.state_count, "state"), *conflicts))

    def _list_conflicts(self) -> Iterator[Conflict]:
        finder = ExampleFinder(self._machine)
        symbols = 0
        for clash in self._clashes:
            state, offset = self._numbers[clash.state], self._machine.place(clash.production).start
            for terminal in members(clash.tallied):
                prefix = [self._names[symbol] for symbol in finder.prefix(clash, terminal)]
                symbols += len(prefix)
                if symbols > MAX_LISTED_SYMBOLS:
                    raise LimitError(f"{self.summary}; their examples are too long to list")
                yield Conflict(clash.kind, state, self._names[terminal], offset, prefix)

    def explanations(self) -> list[Diagnostic]:
        """Of all conflicts, the expected ones too."""
        return explain(self._machine, self._clashes, KINDS) if self._clashes else []

    def sets(self) -> Iterator[RuleSets]:
        sets, numbers = self._machine.sets, self._machine.bnf.numbers
        for name in dict.fromkeys(rule.name.text for rule in self.grammar.rules):
            if (symbol := numbers.get(name)) is not None:
                first, follow = (
                    self._spelled(sets.first[symbol]),
                    self._spelled(sets.follow[symbol]),
                )
                yield RuleSets(name, symbol in sets.nullable, first, follow)

    def states(self) -> Iterator[State]:
        machine = self._machine
        for state, number in self._numbers.items():
            kernel = [machine.spelling.item(*item) for item in machine.automaton.kernels[state]]
            yield State(number, kernel, list(self._moves(state)))

    def _moves(self, state: int) -> Iterator[Move]:
        machine = self._machine
        automaton, choices = machine.automaton, machine.choices.get(state)
        shifts = automaton.shifts[state]
        for terminal in members(choices.shifts) if choices else sorted(shifts):
            if terminal == END and shifts[END] not in self._numbers:
                yield Move("accept", [self._names[END]])
            else:
                yield Move("shift", [self._names[terminal]], self._numbers[shifts[terminal]])
        if choices is None:
            for production in automaton.reductions[state]:
                if production in machine.bnf.origins:
                    yield Move("reduce", [], production=machine.spelling.item(production))
                else:
                    yield Move("accept", [])
        else:
            for production, won in winning_reductions(choices).items():
                text = machine.spelling.item(production)
                lost = choices.reductions[production] & ~won
                for terminals, overruled in ((won, False), (lost, True)):
                    if terminals:
                        yield Move("reduce", self._spelled(terminals), None, text, overruled)
            if choices.errors:
                yield Move("error", self._spelled(choices.errors))
        for symbol, target in sorted(automaton.gotos[state].items()):
            yield Move("go", [self._names[symbol]], self._numbers[target])

    def _spelled(self, terminals: int) -> list[str]:
        return [self._names[terminal] for terminal in members(terminals)]


def move_text(move: Move, target: str) -> str:
    """What a move does. `target` is how to write its state."""
    match move.verb:
        case "shift":
            return f"shift to {target}"
        case "go":
            return f"go to {target}"
        case "reduce":
            return f"{'overruled: ' * move.overruled}reduce {move.production}"
        case "error":
            return "error, by nonassociativity"
    return "accept"
