"""Declarations that repeat or contradict an earlier one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from errok_grammar.dialects import Dialect
from errok_grammar.model import Declaration, Name
from errok_grammar.symbols import ASSOCIATIVITIES, TYPING_KINDS, SymbolTable
from errok_parser.diagnostics import Diagnostic, Related, Severity, Span


def check_declarations(
    declarations: Sequence[Declaration], table: SymbolTable, dialect: Dialect
) -> Iterator[Diagnostic]:
    typing_kinds = dialect.token_kinds | TYPING_KINDS
    first: dict[str, Name] = {}
    declared: dict[str, Name] = {}
    typed: dict[str, Name] = {}
    ranked: dict[str, Name] = {}
    for declaration in declarations:
        kind = declaration.kind
        terminal = kind in dialect.token_kinds
        for entry in declaration.entries:
            name = entry.name
            symbol = table.symbols.get(name.text)
            key = symbol.name if symbol else name.text
            if symbol and (terminal or kind == "nterm"):
                earlier = first.setdefault(key, name)
                if symbol.terminal != terminal:
                    was, now = ("token", "nonterminal")[:: 1 if symbol.terminal else -1]
                    message = f"`{name.text}` is a {was}, and cannot also be a {now}"
                    yield redeclared("error", message, name.span, earlier.span)
                    continue
            once = kind == "nterm" or (kind == "token" and not dialect.several_aliases)
            if once and declared.setdefault(key, name) is not name:
                message = f"`{name.text}` is already declared"
                yield redeclared("warning", message, name.span, declared[key].span)
            if entry.tag and kind in typing_kinds and typed.setdefault(key, name) is not name:
                message = f"`{name.text}` already has a type"
                yield redeclared("error", message, name.span, typed[key].span)
            if kind in ASSOCIATIVITIES and ranked.setdefault(key, name) is not name:
                message = f"`{name.text}` already has a precedence"
                yield redeclared("error", message, name.span, ranked[key].span)


def redeclared(severity: Severity, message: str, span: Span, earlier: Span) -> Diagnostic:
    related = (Related("first declared here", *earlier),) if earlier != span else ()
    return Diagnostic(severity, "redeclared", message, *span, related)
