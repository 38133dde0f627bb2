"""The conflicts that precedence leaves open, found and counted as each tool does.

Bison counts a shift/reduce conflict for each state and token, and a reduce/reduce conflict for each
reduction on a token after the first. CUP counts each state, rule and token, and each pair of rules
in a state. rustlr counts a rule and token once, in however many states they meet.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from errok_grammar.analysis.machine import Machine
from errok_parser.limits import LimitError
from errok_parser.tables.bitsets import bits_of

Kind = Literal["shift-reduce", "reduce-reduce"]
KINDS: tuple[Kind, ...] = ("shift-reduce", "reduce-reduce")

MAX_CLASHES = 200_000


class Clash(NamedTuple):
    """The conflicts in one state between a reduction and the shifts, or a later reduction."""

    state: int
    production: int
    rival: int | None  # the later reduction
    terminals: int  # a bit set
    tallied: int  # one of `terminals` for each conflict that the tool adds to its total

    @property
    def kind(self) -> Kind:
        return "shift-reduce" if self.rival is None else "reduce-reduce"


def total(clashes: Iterable[Clash], kind: Kind) -> int:
    return sum(clash.tallied.bit_count() for clash in clashes if clash.kind == kind)


def find_clashes(machine: Machine) -> list[Clash]:
    """By rising state. Raises `LimitError` if there are too many to hold."""
    find = {"yacc": _as_bison, "cup": _as_cup, "rustlr": _as_rustlr}[machine.rules.resolution]
    found = []
    for clash in find(machine, [state for state in machine.states if state in machine.choices]):
        found.append(clash)
        if len(found) > MAX_CLASHES:
            raise LimitError(f"this grammar has more than {MAX_CLASHES:,} conflicts")
    return found


def _as_bison(machine: Machine, states: list[int]) -> Iterator[Clash]:
    for state in states:
        choices, seen = machine.choices[state], 0
        for production, terminals in choices.reductions.items():
            if contested := terminals & choices.shifts:
                yield Clash(state, production, None, contested, contested & ~seen)
                seen |= contested
        yield from _against_earliest(state, choices.reductions)


def _against_earliest(state: int, reductions: dict[int, int]) -> Iterator[Clash]:
    winners: list[tuple[int, int]] = []
    taken = 0
    for production, terminals in reductions.items():
        if terminals & taken:
            for winner, won in winners:
                if shared := terminals & won:
                    yield Clash(state, winner, production, shared, shared)
        if terminals & ~taken:
            winners.append((production, terminals & ~taken))
            taken |= terminals


def _as_cup(machine: Machine, states: list[int]) -> Iterator[Clash]:
    for state in states:
        row = list(zip(machine.automaton.reductions[state], machine.lookaheads[state], strict=True))
        taken = doubled = 0
        for index, (production, terminals) in enumerate(row):
            if terminals & taken:
                doubled |= terminals & taken
                for earlier, theirs in row[:index]:
                    if shared := terminals & theirs:
                        yield Clash(state, earlier, production, shared, shared & -shared)
            taken |= terminals
        # Precedence does not excuse a shift on a token that has two reductions.
        settled = bits_of(terminal for _, terminal in machine.choices[state].verdicts) & ~doubled
        for production, terminals in row:
            if contested := terminals & machine.automaton.shiftable[state] & ~settled:
                yield Clash(state, production, None, contested, contested)


def _as_rustlr(machine: Machine, states: list[int]) -> Iterator[Clash]:
    reported: dict[int, int] = {}
    for state in states:
        guesses: dict[int, int] = {}
        for (production, terminal), verdict in machine.choices[state].verdicts.items():
            if verdict.guessed:
                guesses[production] = guesses.get(production, 0) | 1 << terminal
        for production, contested in guesses.items():
            seen = reported.get(production, 0)
            yield Clash(state, production, None, contested, contested & ~seen)
            reported[production] = seen | contested
        yield from _against_earliest(state, machine.choices[state].reductions)
