"""LALR(1) tables, in four steps that also serve apart: automaton, lookaheads, precedence, rows."""

from __future__ import annotations

from errok_parser.rules import Rules
from errok_parser.tables.actions import assemble
from errok_parser.tables.automaton import Automaton, build_automaton
from errok_parser.tables.lookaheads import compute_lookaheads
from errok_parser.tables.precedence import apply_precedence
from errok_parser.tables.table import Tables

__all__ = ["Tables", "automaton_of", "build_tables"]


def automaton_of(rules: Rules) -> Automaton:
    """The one that a parser runs on. Raises `LimitError` if it is outsized."""
    automaton = build_automaton(rules)
    if not rules.splits_states:
        return automaton
    from errok_parser.tables.splitting import ielr  # which few grammars need

    return ielr(automaton)


def build_tables(rules: Rules) -> Tables:
    """Conflicts are settled by `rules.resolution`. Raises `LimitError` on an outsized automaton."""
    automaton = automaton_of(rules)
    return assemble(automaton, apply_precedence(automaton, compute_lookaheads(automaton)))
