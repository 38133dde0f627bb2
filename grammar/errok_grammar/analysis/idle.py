"""What is said to no effect: rules that lose every conflict, precedence that settles none."""

from __future__ import annotations

from collections.abc import Iterator

from errok_grammar.analysis.machine import Machine
from errok_grammar.model import Action, Name, precs_in
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span
from errok_parser.tables.actions import winning_reductions


def unreduced_rules(machine: Machine) -> Iterator[Diagnostic]:
    if machine.grammar.glr:
        return  # which follows the losers too
    reduced: set[int] = set()
    for state in machine.states:
        if state in machine.choices:
            won = winning_reductions(machine.choices[state])
            reduced.update(production for production, terminals in won.items() if terminals)
        else:
            reduced.update(machine.automaton.reductions[state])
    bnf = machine.bnf
    useful = [number for number in machine.usefulness.useful if number in bnf.origins]
    # One alternative may stand for several productions, and is of use if any of them is.
    alive: set[Span] = {bnf.origins[number].span for number in useful if number in reduced}
    for number in useful:
        span = bnf.origins[number].span
        if span not in alive:
            alive.add(span)
            is_action = isinstance(bnf.generated.get(bnf.rules.productions[number].lhs), Action)
            fate = "action never runs" if is_action else "alternative is never reduced"
            message = f"this {fate}, because of how conflicts are settled"
            yield Diagnostic("warning", "useless-rule", message, *machine.place(number), faded=True)


def useless_precedence(machine: Machine) -> Iterator[Diagnostic]:
    """As Bison's `-Wprecedence`, but a declaration's tokens are told together."""
    grammar, rules = machine.grammar, machine.rules
    if not rules.precedence or not machine.has_own_table or grammar.imported:
        return
    numbers = machine.bnf.numbers
    ranked, tied = _tokens_in_verdicts(machine)
    for declaration in grammar.declarations:
        if declaration.kind not in ASSOCIATIVITIES:
            continue
        symbols = [(entry.name, numbers.get(entry.name.text)) for entry in declaration.entries]
        untied = [(name, s) for name, s in symbols if s in rules.precedence and s not in tied]
        if idle := [name for name, symbol in untied if symbol not in ranked]:
            yield _hint("precedence", idle)
        sideless = [name for name, symbol in untied if symbol in ranked]
        if sideless and declaration.kind != "precedence" and rules.resolution == "yacc":
            fix = Fix("use `%precedence`", (Edit(*declaration.keyword, "%precedence"),))
            fixes = (fix,) if len(untied) == len(symbols) else ()
            yield _hint("associativity", sideless)._replace(fixes=fixes)


def _tokens_in_verdicts(machine: Machine) -> tuple[set[int], set[int]]:
    """Those whose level settles some conflict, and those whose associativity does."""
    rules = machine.rules
    ranked: set[int] = set()
    tied: set[int] = set()
    lenders: dict[int, list[int]] = {}
    for production, terminal in {pair for c in machine.choices.values() for pair in c.verdicts}:
        if production not in lenders:
            lenders[production] = _lenders(machine, production)
        own, other = rules.productions[production].precedence, rules.precedence.get(terminal)
        users = tied if own and other and own.level == other.level else ranked
        users.update((terminal, *lenders[production]))
    return ranked, tied


def _lenders(machine: Machine, number: int) -> list[int]:
    """The tokens from which a production may have its precedence."""
    rules, production = machine.rules, machine.rules.productions[number]
    tokens = [machine.precedence_token(number)]
    if rules.resolution == "rustlr":
        tokens += production.rhs
    elif origin := machine.bnf.origins.get(number):
        tokens += (machine.bnf.numbers.get(mark.text) for mark in precs_in(origin.alternative))
    own = production.precedence
    return [token for token in tokens if token is not None and rules.precedence.get(token) == own]


def _hint(what: str, names: list[Name]) -> Diagnostic:
    first, *others = names
    more = f" and {len(others)} more" if others else ""
    message = f"the {what} of `{first.text}`{more} settles no conflict"
    related = tuple(Related(f"nor does that of `{name.text}`", *name.span) for name in others)
    return Diagnostic("hint", "useless-precedence", message, *first.span, related)
