"""What is at stake in each state: the conflicts ahead whose winner its lookaheads can change.

These are the annotations of Denny and Malloy's IELR(1) (2010). Here a stake does not say in which
state its conflict lies, so conflicts that are alike are traced back once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from errok_parser.rules import Rules
from errok_parser.tables.bitsets import members
from errok_parser.tables.budget import BULK
from errok_parser.tables.flow import Flow, Source
from errok_parser.tables.lookaheads import compute_lookaheads
from errok_parser.tables.precedence import WEIGH

_STEPS_PER_STAKE = 8

Winner = int | Literal["shift", "error"] | None  # a number is a production


class Claim(NamedTuple):
    """A reduction applies if one of these kernel items has the terminal, or always if none."""

    production: int
    places: frozenset[int]


class Stake(NamedTuple):
    terminal: int
    has_shift: bool
    claims: tuple[Claim, ...]  # by rising production

    def winner(self, rules: Rules, lookaheads: tuple[int, ...]) -> Winner:
        """For a state whose kernel has these lookaheads."""
        applying = (
            production
            for production, places in self.claims
            if not places or any(lookaheads[place] >> self.terminal & 1 for place in places)
        )
        return self._winner_among(rules, applying)

    def is_open(self, rules: Rules) -> bool:
        """Whether lookaheads can change the winner."""
        sure = [claim.production for claim in self.claims if not claim.places]
        unsure = [claim.production for claim in self.claims if claim.places]
        usual = self._winner_among(rules, sure)
        return any(self._winner_among(rules, sorted([*sure, one])) != usual for one in unsure)

    def _winner_among(self, rules: Rules, productions: Iterable[int]) -> Winner:
        if not self.has_shift:
            return next(iter(productions), None)
        theirs = rules.precedence.get(self.terminal)
        standing = []  # once one reduction beats the shift, the earliest of these wins
        for production in productions:
            own = rules.productions[production].precedence
            verdict = WEIGH["yacc"](own, theirs)
            if verdict and verdict.outcome == "error":
                return "error"
            if not verdict or verdict.outcome == "reduce":
                standing.append(production)
                if own and theirs:  # here Bison lets a reduction win a tie of `%precedence`
                    return standing[0]
        return "shift"


def find_stakes(flow: Flow) -> dict[int, set[Stake]]:
    """By state, for those that have any. May raise `LimitError`."""
    automaton = flow.automaton
    predecessors: list[list[int]] = [[] for _ in automaton.kernels]
    for state, (shifts, gotos) in enumerate(zip(automaton.shifts, automaton.gotos, strict=True)):
        for target in (*shifts.values(), *gotos.values()):
            predecessors[target].append(state)
    found: dict[int, set[Stake]] = {}
    pending = list(_conflicts(flow))
    while pending:
        state, stake = pending.pop()
        flow.budget.spend(_STEPS_PER_STAKE + len(stake.claims) ** 2 // BULK)
        if stake in found.get(state, ()) or not stake.is_open(automaton.rules):
            continue
        found.setdefault(state, set()).add(stake)
        for earlier in predecessors[state]:
            pending.append((earlier, _traced_back(flow, stake, state, earlier)))
    return found


def _conflicts(flow: Flow) -> Iterator[tuple[int, Stake]]:
    """Those of the LALR table, before precedence settles any."""
    automaton, productions = flow.automaton, flow.automaton.rules.productions
    for state, row in compute_lookaheads(automaton).items():
        taken, contested = automaton.shiftable[state], 0
        for terminals in row:
            contested |= taken & terminals
            taken |= terminals
        for terminal in members(contested):
            flow.budget.spend(4 * len(row))
            claims = (
                claim
                for p, terminals in zip(automaton.reductions[state], row, strict=True)
                if terminals >> terminal & 1
                for claim in _claim(p, terminal, [flow.source(state, p, len(productions[p].rhs))])
            )
            yield state, Stake(terminal, terminal in automaton.shifts[state], tuple(claims))


def _traced_back(flow: Flow, stake: Stake, state: int, earlier: int) -> Stake:
    claims: list[Claim] = []
    for claim in stake.claims:
        flow.budget.spend(6 + len(claim.places))
        items = (flow.automaton.kernels[state][place] for place in claim.places)
        sources = [flow.source(earlier, production, dot - 1) for production, dot in items]
        claims += _claim(claim.production, stake.terminal, sources) if sources else [claim]
    return Stake(stake.terminal, stake.has_shift, tuple(claims))


def _claim(production: int, terminal: int, sources: list[Source]) -> list[Claim]:
    """Empty if the terminal cannot come from these sources."""
    if any(source.always >> terminal & 1 for source in sources):
        return [Claim(production, frozenset())]
    places = frozenset(place for source in sources for place in source.kernel)
    return [Claim(production, places)] if places else []
