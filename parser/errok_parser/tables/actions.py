"""Turns what each state may do into the rows that a parser reads."""

from __future__ import annotations

from errok_parser.rules import ERROR
from errok_parser.tables.automaton import Automaton
from errok_parser.tables.bitsets import members
from errok_parser.tables.budget import BULK, Budget
from errok_parser.tables.precedence import Choices
from errok_parser.tables.table import Tables


def winning_reductions(choices: Choices) -> dict[int, int]:
    """By production, the terminals on which the parser does reduce it."""
    taken = choices.shifts | choices.errors
    won = {}
    for production, terminals in choices.reductions.items():
        won[production] = terminals & ~taken
        taken |= terminals
    return won


def assemble(
    automaton: Automaton, choices: dict[int, Choices], *, most_frequent_default: bool = False
) -> Tables:
    """A state that is absent from `choices` reduces, if it can, whatever comes next.

    With `most_frequent_default` the others get a default as well, as in Bison: the reduction that
    fills most of the row, unless the state shifts `error`.
    """
    actions = list(automaton.shifts)
    defaults = [-reductions[0] if reductions else 0 for reductions in automaton.reductions]
    budget = Budget()
    listed: dict[int, list[int]] = {}
    for state, choice in choices.items():
        row = actions[state] = dict(actions[state])
        for terminal in members(automaton.shiftable[state] & ~choice.shifts):
            del row[terminal]
        won = winning_reductions(choice)
        defaults[state] = 0
        if most_frequent_default and any(won.values()) and not choice.shifts >> ERROR & 1:
            favourite = max(won, key=lambda production: won[production].bit_count())
            defaults[state] = -favourite
            del won[favourite]
        row.update(dict.fromkeys(members(choice.errors), 0))
        for production, terminals in won.items():
            if terminals not in listed:
                listed[terminals] = members(terminals)
            row.update(dict.fromkeys(listed[terminals], -production))
        budget.spend(len(row) // BULK)
    return Tables(
        actions, defaults, automaton.gotos, automaton.accessing, automaton.kernels, automaton.final
    )
