"""Rules that can take no part in a parse: unreachable ones, and those that never end."""

from __future__ import annotations

from collections.abc import Iterator

from errok_grammar.analysis.expansion import expansion_of
from errok_grammar.bnf import Bnf
from errok_grammar.model import Grammar, Rule
from errok_parser.diagnostics import Diagnostic, Severity, Span
from errok_parser.rules import END
from errok_parser.tables.deriving import Usefulness, usefulness_of


def check(grammar: Grammar) -> list[Diagnostic]:
    """Needs no tables. The findings are in file order."""
    bnf = expansion_of(grammar)
    usefulness = usefulness_of(bnf.rules)
    if len(usefulness.useful) == len(bnf.rules.productions):
        return []
    found = list(_barren_starts(grammar, bnf, usefulness))
    # Without a start, every rule is useless, and saying so of each would bury the cause.
    if not found and usefulness.useful:
        found += _useless_rules(grammar, bnf, usefulness)
        found += _useless_alternatives(bnf, usefulness)
    return sorted(dict.fromkeys(found), key=lambda diagnostic: diagnostic.start)


def _barren_starts(grammar: Grammar, bnf: Bnf, usefulness: Usefulness) -> Iterator[Diagnostic]:
    severity: Severity = "error" if grammar.dialect in ("bison", "errok") else "warning"
    for start in grammar.starts:
        rule = next((rule for rule in grammar.rules if rule.name.text == start), None)
        if rule and bnf.numbers.get(start) not in usefulness.productive:
            yield Diagnostic(
                severity,
                "useless-rule",
                f"the start rule `{start}` can never be completed, so no input is valid",
                *rule.name.span,
                notes=(_why_barren(bnf, usefulness, start),),
            )


def _useless_rules(grammar: Grammar, bnf: Bnf, usefulness: Usefulness) -> Iterator[Diagnostic]:
    """One finding for a nonterminal, in however many pieces it is given."""
    useless: dict[str, list[Rule]] = {}
    for rule in grammar.rules:
        symbol = bnf.numbers.get(rule.name.text, END)
        if symbol >= bnf.rules.terminal_count and symbol not in usefulness.reachable:
            useless.setdefault(rule.name.text, []).append(rule)
    mentioned = {s for p in bnf.rules.productions for s in p.rhs if s != p.lhs}
    for name, pieces in useless.items():
        symbol, span = bnf.numbers[name], pieces[0].name.span
        if symbol not in usefulness.productive:
            note = "each of its alternatives needs a rule that never ends; add one that does end"
            yield _useless(f"`{name}` can never be completed", span)._replace(notes=(note,))
        elif _is_imported(pieces[0]):
            continue  # the importer may want only a part of that grammar
        elif symbol in mentioned:
            yield _useless(f"`{name}` is used only by rules that are useless", span)
        else:
            yield _useless(f"`{name}` is never used", span)


def _useless_alternatives(bnf: Bnf, usefulness: Usefulness) -> Iterator[Diagnostic]:
    rules = bnf.rules
    for number, origin in bnf.origins.items():
        production = rules.productions[number]
        if production.lhs not in usefulness.reachable:
            continue
        for symbol, span in zip(production.rhs, origin.items, strict=True):
            if symbol >= rules.terminal_count and symbol not in usefulness.productive:
                name = rules.names[symbol]
                yield _useless(f"this can never match, as `{name}` can never be completed", span)
                break


def _why_barren(bnf: Bnf, usefulness: Usefulness, name: str) -> str:
    """Follows what each rule lacks down to one that needs itself, or has no alternatives."""
    rules = bnf.rules
    lacks: dict[int, int] = {}
    for production in rules.productions:
        for needed in production.rhs:
            if needed >= rules.terminal_count and needed not in usefulness.productive:
                lacks.setdefault(production.lhs, needed)
    symbol = bnf.numbers.get(name, 0)
    while symbol in lacks:
        symbol = lacks.pop(symbol)
    return f"`{rules.names[symbol]}` needs an alternative that does not lead back to itself"


def _is_imported(rule: Rule) -> bool:
    return rule.span == rule.name.span


def _useless(message: str, span: Span) -> Diagnostic:
    return Diagnostic("warning", "useless-rule", message, *span, faded=True)
