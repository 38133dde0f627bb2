"""A grammar's automaton as its own tool would build it, with what the analyses ask of it."""

from __future__ import annotations

from functools import cached_property

from errok_grammar.analysis.expansion import expansion_of
from errok_grammar.analysis.spelling import Spelling, place_of
from errok_grammar.model import Declaration, Grammar
from errok_parser.diagnostics import Span
from errok_parser.limits import LimitError
from errok_parser.rules import END
from errok_parser.tables.automaton import build_automaton
from errok_parser.tables.bitsets import members
from errok_parser.tables.deriving import usefulness_of
from errok_parser.tables.lookaheads import compute_lookaheads
from errok_parser.tables.precedence import apply_precedence
from errok_parser.tables.sets import Sets


class Machine:
    """Building one may raise `LimitError`."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.bnf = expansion_of(grammar)
        self.rules = self.bnf.rules
        self.automaton = build_automaton(self.rules)
        self.table_type = "lalr"
        if self.rules.splits_states:
            self._split_states()
        else:
            self.lookaheads = compute_lookaheads(self.automaton)
        self.choices = apply_precedence(self.automaton, self.lookaheads)
        self.usefulness = usefulness_of(self.rules)
        self.derives_text = bool(self.usefulness.useful)
        self.has_own_table = grammar.table_type == self.table_type
        kept = define_named(grammar, "lr.keep-unreachable-state")
        self._drops_states = self.rules.resolution == "yacc" and (
            kept is None or kept.arguments[-1].text == "false"
        )

    def _split_states(self) -> None:
        """Where the table that is asked for is too large, LALR's still tells most of the story."""
        from errok_parser.tables.splitting import canonical, ielr

        table_type = self.grammar.table_type
        try:
            split = (ielr if table_type == "ielr" else canonical)(self.automaton)
            self.lookaheads = compute_lookaheads(split)
            self.automaton, self.table_type = split, table_type
        except LimitError:
            self.lookaheads = compute_lookaheads(self.automaton)

    @cached_property
    def spelling(self) -> Spelling:
        return Spelling(self.grammar, self.bnf)

    @cached_property
    def sets(self) -> Sets:
        return Sets(self.rules, (p for kept in self.automaton.alternatives for p in kept))

    @cached_property
    def states(self) -> list[int]:
        """Those that the tool counts, rising.

        Bison drops the ones that precedence has cut off, and rustlr has none after the end.
        """
        automaton = self.automaton
        if self.rules.resolution == "rustlr":
            return [s for s, symbol in enumerate(automaton.accessing) if symbol != END or not s]
        everything = range(len(automaton.kernels))
        # Once these are reached, all are. IELR can also leave states behind as it splits others.
        in_doubt = {target for state in self.choices for target in self._lost_targets(state)}
        if self.table_type == "ielr":
            in_doubt.update(everything[1:])
        seen, queue = {0}, [0]
        for state in queue:
            if not in_doubt:
                return list(everything)
            fresh = self.successors(state) - seen
            seen |= fresh
            in_doubt -= fresh
            queue += fresh
        return sorted(seen)

    def successors(self, state: int) -> set[int]:
        targets = {*self.automaton.shifts[state].values(), *self.automaton.gotos[state].values()}
        targets.difference_update(self._lost_targets(state))
        return targets

    def _lost_targets(self, state: int) -> list[int]:
        """Those of the shifts that precedence has taken away, if the tool heeds that."""
        if not self._drops_states or state not in self.choices:
            return []
        lost = self.automaton.shiftable[state] & ~self.choices[state].shifts
        return [self.automaton.shifts[state][terminal] for terminal in members(lost)]

    def place(self, production: int) -> Span:
        return place_of(self.bnf, production)

    def precedence_token(self, production: int) -> int | None:
        """The terminal from which a production takes its precedence, or would if it had one."""
        origin = self.bnf.origins.get(production)
        if origin and origin.alternative.prec:
            return self.bnf.numbers.get(origin.alternative.prec.text)
        rhs = self.rules.productions[production].rhs
        return next((s for s in reversed(rhs) if s < self.rules.terminal_count), None)


def define_named(grammar: Grammar, variable: str) -> Declaration | None:
    """Bison's `%define` of a variable, whose older spellings differ in `_` and a final `s`."""
    for declaration in grammar.declarations:
        if declaration.kind == "define" and declaration.arguments:
            name = declaration.arguments[0].text
            if name.replace("_", "-").removesuffix("s") == variable:
                return declaration
    return None
