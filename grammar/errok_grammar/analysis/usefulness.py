"""Rules that can take no part in a parse: unreachable ones, and those that never end."""

from __future__ import annotations

from collections.abc import Iterator

from errok_grammar.analysis.expansion import expansion_of
from errok_grammar.bnf import Bnf
from errok_grammar.model import Grammar, Rule
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Severity, Span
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
    mentioned = {s for p in bnf.rules.productions for s in p.rhs if s != p.lhs}
    for rule in grammar.rules:
        name = rule.name.text
        symbol = bnf.numbers.get(name, 0)
        if symbol in usefulness.reachable or symbol < bnf.rules.terminal_count:
            continue
        if symbol not in usefulness.productive:
            message = f"`{name}` can never be completed"
            note = "each of its alternatives needs a rule that never ends; add one that does"
            yield _useless(message, rule.name.span)._replace(notes=(note,))
        elif grammar.dialect == "errok" and _is_imported(rule):
            continue  # the importer may want only a part of that grammar
        elif symbol in mentioned:
            yield _useless(f"`{name}` is used only by rules that are useless", rule.name.span)
        else:
            unused = _useless(f"`{name}` is never used", rule.name.span)
            yield unused._replace(fixes=_removal(grammar, name))


def _removal(grammar: Grammar, name: str) -> tuple[Fix, ...]:
    """Offered where no declaration would be left to mention the rule."""
    if any(e.name.text == name for d in grammar.declarations for e in d.entries):
        return ()
    pieces = (rule for rule in grammar.rules if rule.name.text == name)
    return (Fix(f"remove the rule `{name}`", tuple(Edit(*rule.span, "") for rule in pieces)),)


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
