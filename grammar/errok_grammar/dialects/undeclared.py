"""For CUP and rustlr, where a rule does not declare its nonterminal as it does in Yacc."""

from __future__ import annotations

from collections.abc import Iterator, Set
from typing import TYPE_CHECKING

from errok_grammar.checks.fixes import Additions
from errok_grammar.checks.mentions import MAX_SUGGESTIONS
from errok_grammar.checks.near_names import nearest, suggesting
from errok_parser.diagnostics import Diagnostic, Fix, Severity

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource


def undeclared_nonterminals(source: GrammarSource, refused: Set[str]) -> Iterator[Diagnostic]:
    """One finding for each name, at its first rule. It is an error for the names in `refused`."""
    table = source.table
    pending = set(table.defined - table.declared)
    if not pending:
        return
    ruleless = sorted(n for n in table.declared - table.defined if not table.symbols[n].terminal)
    additions = Additions(source)
    for count, rule in enumerate(source.rules_mentioning(pending)):
        text, span = rule.name
        if text not in pending:
            continue
        pending.remove(text)
        message = f"`{text}` is not declared as a nonterminal"
        line = source.dialect.nonterminal_template.format(name=text)
        fix = Fix(f"declare nonterminal `{text}`", (additions.declaration(line),))
        if text not in refused:
            message += ", so its rules are ignored"
        meant = nearest(text, ruleless) if count < MAX_SUGGESTIONS else None
        severity: Severity = "error" if text in refused else "warning"
        fault = Diagnostic(severity, "undefined-symbol", message, *span, fixes=(fix,))
        yield suggesting(fault, meant)


def once_each(found: list[Diagnostic]) -> list[Diagnostic]:
    """Both tools skip a repeated declaration whole, so its name and its type are one finding."""
    first: dict[tuple[str, int], Diagnostic] = {}
    return [
        each
        for each in found
        if each.code != "redeclared" or first.setdefault((each.code, each.start), each) is each
    ]
