"""Settles shift/reduce conflicts by precedence, as Yacc and Bison do."""

from __future__ import annotations

from typing import Literal, NamedTuple

from errok_parser.rules import Precedence
from errok_parser.tables.automaton import Automaton
from errok_parser.tables.bitsets import members
from errok_parser.tables.lookaheads import Lookaheads

Outcome = Literal["shift", "reduce", "error"]
_ON_A_TIE: dict[str, Outcome] = {"left": "reduce", "right": "shift", "nonassoc": "error"}


class Ruling(NamedTuple):
    """A shift/reduce conflict that precedence settled."""

    production: int
    terminal: int
    outcome: Outcome


class Choices(NamedTuple):
    """What a state may still do, as bit sets of terminals. Where they overlap is a conflict.

    A table takes an error first, then a shift, then the earliest reduction.
    """

    shifts: int
    reductions: dict[int, int]  # by production, in order of preference
    errors: int = 0  # made so by `%nonassoc`
    rulings: tuple[Ruling, ...] = ()


def weigh(production: Precedence, terminal: Precedence) -> Outcome | None:
    if production.level != terminal.level:
        return "reduce" if production.level > terminal.level else "shift"
    return _ON_A_TIE.get(terminal.associativity)


def apply_precedence(automaton: Automaton, lookaheads: Lookaheads) -> dict[int, Choices]:
    """The choices of each state in `lookaheads`."""
    rules = automaton.rules
    found = {}
    for state, row in lookaheads.items():
        shifts, errors = automaton.shiftable[state], 0
        reductions = dict(zip(automaton.reductions[state], row, strict=True))
        rulings = []
        for production, terminals in reductions.items():
            own = rules.productions[production].precedence
            if own is None:
                continue
            for terminal in members(terminals & shifts):
                other = rules.precedence.get(terminal)
                outcome = weigh(own, other) if other else None
                if outcome is None:
                    continue
                rulings.append(Ruling(production, terminal, outcome))
                bit = 1 << terminal
                if outcome != "shift":
                    shifts ^= bit
                if outcome != "reduce":
                    reductions[production] ^= bit
                if outcome == "error":
                    errors |= bit
        found[state] = Choices(shifts, reductions, errors, tuple(rulings))
    return found
