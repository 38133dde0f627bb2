"""Settles shift/reduce conflicts by precedence, in the way of Yacc, CUP or rustlr."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from errok_parser.rules import END, Precedence, Resolution
from errok_parser.tables.automaton import Automaton
from errok_parser.tables.bitsets import members
from errok_parser.tables.budget import Budget
from errok_parser.tables.lookaheads import Lookaheads

Outcome = Literal["shift", "reduce", "error"]
_ON_A_TIE: dict[str, Outcome] = {"left": "reduce", "right": "shift", "nonassoc": "error"}


class Verdict(NamedTuple):
    outcome: Outcome
    guessed: bool = False  # the tool reports a conflict all the same


class Choices(NamedTuple):
    """What a state may still do, as bit sets of terminals. Where they overlap is a conflict.

    A table takes an error first, then a shift, then the earliest reduction.
    """

    shifts: int
    reductions: dict[int, int]  # by production, rising
    errors: int  # made so by `%nonassoc`
    verdicts: dict[tuple[int, int], Verdict]  # by production and terminal


def _weigh_as_yacc(production: Precedence | None, terminal: Precedence | None) -> Verdict | None:
    if not production or not terminal:
        return None
    if production.level != terminal.level:
        return Verdict("reduce" if production.level > terminal.level else "shift")
    outcome = _ON_A_TIE.get(terminal.associativity)
    return Verdict(outcome) if outcome else None


def _weigh_as_cup(production: Precedence | None, terminal: Precedence | None) -> Verdict | None:
    """To have no precedence is to have the lowest."""
    if bool(production) != bool(terminal):
        return Verdict("reduce" if production else "shift")
    return _weigh_as_yacc(production, terminal)


def _weigh_as_rustlr(production: Precedence | None, terminal: Precedence | None) -> Verdict:
    if not production or not terminal:
        return Verdict("reduce" if production else "shift", guessed=True)
    if production.level != terminal.level:
        return Verdict("reduce" if production.level > terminal.level else "shift")
    if production == terminal and terminal.associativity in ("left", "right"):
        return Verdict(_ON_A_TIE[terminal.associativity])
    return Verdict("shift", guessed=True)


WEIGH: dict[Resolution, Callable[[Precedence | None, Precedence | None], Verdict | None]] = {
    "yacc": _weigh_as_yacc,
    "cup": _weigh_as_cup,
    "rustlr": _weigh_as_rustlr,
}


def apply_precedence(automaton: Automaton, lookaheads: Lookaheads) -> dict[int, Choices]:
    """The choices of each state in `lookaheads`. May raise `LimitError`."""
    rules = automaton.rules
    weigh = WEIGH[rules.resolution]
    budget = Budget()
    found = {}
    for state, row in lookaheads.items():
        shifts, errors = automaton.shiftable[state], 0
        reductions = dict(zip(automaton.reductions[state], row, strict=True))
        verdicts = {}
        # CUP lets only the earliest reduction on a terminal meet the shift.
        met = 0
        for production, terminals in reductions.items():
            contested = terminals & shifts & ~met
            if not contested:
                continue
            budget.spend(4 * contested.bit_count())
            if rules.resolution == "cup":
                met |= contested
            own = rules.productions[production].precedence
            for terminal in members(contested):
                verdict = weigh(own, rules.precedence.get(terminal))
                if terminal == END and rules.resolution == "rustlr":
                    verdict = Verdict("shift")  # accepting beats any reduction, silently
                if verdict is None:
                    continue
                verdicts[production, terminal] = verdict
                bit = 1 << terminal
                if verdict.outcome != "shift":
                    shifts ^= bit
                if verdict.outcome != "reduce":
                    reductions[production] ^= bit
                if verdict.outcome == "error":
                    errors |= bit
        found[state] = Choices(shifts, reductions, errors, verdicts)
    return found
