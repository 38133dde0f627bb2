"""Declarations that are well formed and yet name the wrong thing, or have no effect."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from errok_grammar.bnf import expand, nested_items
from errok_grammar.checks.declarations import redeclared
from errok_grammar.checks.spelling import nearest, respelling
from errok_grammar.compile.modes import MAIN, mode_names
from errok_grammar.compile.soundness import cycles
from errok_grammar.compile.tokens import own_declarations, with_trivia
from errok_grammar.dialects.errok.lexer_checks import check_lexer
from errok_grammar.model import Declaration, Grammar, Name, Repeat, SymbolItem, names_in
from errok_parser.diagnostics import Diagnostic, Severity, Span

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_TAKE_TOKENS = ("caseless", "fallback", "mode", "on", "brackets", "repair", "resync", "highlight")
_TAKE_RULES = ("scope", "resume")
_GIVEN_ONCE = ("start", "expect", "expect-rr", "undefined", "version")


def check(source: GrammarSource) -> list[Diagnostic]:
    grammar = source.grammar
    own = [declaration for declaration in source.declarations if not declaration.damaged]
    mentioned = [name for rule in source.rules for name in names_in(rule)]
    misuses = [
        *_wrong_symbols(own, grammar, {name.text for name in mentioned}),
        *_wrong_modes(own, grammar),
        *_idle_roles(own, grammar),
        *_repeated(own, grammar),
    ]
    found = [*_first_in_each(own, misuses), *_wrong_precedences(source)]
    faults = [finding for piece, _ in source.pieces for finding in piece.lowered.findings]
    names = [
        *mentioned,
        *(entry.name for each in own if each.kind != "mode" for entry in each.entries),
    ]
    if any(finding.severity == "error" for finding in (*faults, *found)):
        return found
    if any(name.text not in grammar.symbols for name in names):
        return found
    grammar = with_trivia(grammar)
    bnf = expand(grammar)
    return [*found, *cycles(bnf), *check_lexer(source, grammar, bnf)]


def _first_in_each(declarations: list[Declaration], found: list[Diagnostic]) -> list[Diagnostic]:
    """A line that has lost its directive joins the declaration above, and is wrong throughout."""
    starts = [declaration.span.start for declaration in declarations]
    latest_first = sorted(found, key=lambda d: (d.severity != "error", d.start), reverse=True)
    return list({bisect_right(starts, d.start): d for d in latest_first}.values())


def _misuse(message: str, span: Span, severity: Severity = "error") -> Diagnostic:
    return Diagnostic(severity, "bad-declaration", message, *span)


def _unknown(message: str, name: Name, known: Collection[str]) -> Diagnostic:
    meant = nearest(name.text, known)
    fixes = (respelling(name.span, meant),) if meant else ()
    message += f"; did you mean `{meant}`?" if meant else ""
    return Diagnostic("error", "undefined-symbol", message, *name.span, fixes=fixes)


def _wrong_symbols(
    declarations: list[Declaration], grammar: Grammar, reported: set[str]
) -> Iterator[Diagnostic]:
    """An undefined name that rules use is in `reported`: the shared checks have said so."""
    modes = mode_names(grammar)
    for declaration in declarations:
        kind = declaration.kind
        for entry in declaration.entries:
            name = entry.name
            symbol = grammar.symbols.get(name.text)
            if kind == "start" or (kind == "mode" and name.text in modes):
                continue
            if symbol is None:
                if name.text not in reported:
                    reported.add(name.text)
                    known = [*grammar.symbols, *(modes if kind == "mode" else ())]
                    yield _unknown(f"`{name.text}` is not a token and has no rules", name, known)
            elif name.text == grammar.error_token and kind in (*_TAKE_TOKENS, "skip", "delimited"):
                yield _misuse(f"`{name.text}` stands for a mistake, and matches no text", name.span)
            elif entry.tag or kind in _TAKE_RULES:
                if symbol.terminal and all(rule.name.text != name.text for rule in grammar.rules):
                    yield _misuse(
                        f"`%{kind}` needs a rule, but `{name.text}` is a token", name.span
                    )
                elif entry.tag and not symbol.terminal:
                    yield from _missing_child(name.text, entry.tag, grammar)
            elif kind in _TAKE_TOKENS and not symbol.terminal:
                cure = f"; name its child, as in `{name.text}[child]`" * (kind == "highlight")
                yield _misuse(
                    f"`%{kind}` needs a token, but `{name.text}` is a rule{cure}", name.span
                )


def _missing_child(rule: str, child: Name, grammar: Grammar) -> Iterator[Diagnostic]:
    labels, symbols = set(), set()
    for alternative in (a for r in grammar.rules if r.name.text == rule for a in r.alternatives):
        for item in nested_items(alternative):
            if not isinstance(item, Repeat) and item.label:
                labels.add(item.label.text)
            if isinstance(item, SymbolItem):
                symbols.add(item.name.text)
    spelled = grammar.symbols.get(child.text)
    if child.text in labels | symbols or (spelled and spelled in map(grammar.symbols.get, symbols)):
        return
    children = sorted(labels) + sorted(symbols)
    message = f"`{rule}` has no child labelled or called `{child.text}`"
    yield _unknown(message, child, children)._replace(code="bad-declaration")


def _wrong_modes(declarations: list[Declaration], grammar: Grammar) -> Iterator[Diagnostic]:
    modes = mode_names(grammar)
    entered = {MAIN}
    reported = set()
    for declaration in own_declarations(grammar, "on", "mode"):
        entered.update(target.text for target in declaration.arguments[2:])
        entered.update(entry.name.text for entry in declaration.entries)
    for declaration in declarations:
        if declaration.kind == "on":
            for _, text, span in declaration.arguments[::2]:
                if text not in modes and text not in reported:
                    reported.add(text)
                    unknown = _unknown(f"no `%mode` declares `{text}`", Name(text, span), modes)
                    entered.update(fix.edits[0].text for fix in unknown.fixes)
                    yield unknown._replace(code="bad-declaration")
    for declaration in declarations:
        if declaration.kind == "mode":
            _, text, span = declaration.arguments[0]
            named = [e for d in own_declarations(grammar, "mode") for e in d.entries]
            symbol = grammar.symbols.get(text)
            if symbol and symbol.terminal and any(entry.name.text == text for entry in named):
                yield _misuse(f"`{text}` is a token, and cannot also be a mode", span)
            elif text not in entered and grammar.rules:
                entered.add(text)
                yield _misuse(f"no `%on` leads to the mode `{text}`", span, "warning")


def _idle_roles(declarations: list[Declaration], grammar: Grammar) -> Iterator[Diagnostic]:
    def namespace(declaration: Declaration) -> str:
        words = [argument.text for argument in declaration.arguments]
        return words[words.index("in") + 1] if "in" in words else ""

    bound = {namespace(declaration) for declaration in own_declarations(grammar, "bind")}
    if any(declaration.damaged for declaration in grammar.declarations):
        return
    for declaration in declarations:
        if declaration.kind == "use" and namespace(declaration) not in bound:
            if namespace(declaration):
                message = f"no `%bind` declares names in `{namespace(declaration)}`"
                yield _misuse(message, declaration.arguments[-1].span, "warning")
            elif not own_declarations(grammar, "predefined"):
                message = "no `%bind` declares the names that this uses"
                yield _misuse(message, declaration.keyword, "warning")
        elif declaration.kind == "undefined" and not own_declarations(grammar, "use"):
            message = "without a `%use`, no name is ever checked"
            yield _misuse(message, declaration.keyword, "warning")


def _repeated(declarations: list[Declaration], grammar: Grammar) -> Iterator[Diagnostic]:
    """Statements of which only one can hold."""
    seen: dict[tuple[str, ...], Span] = {}
    for declaration in declarations:
        kind = declaration.kind
        if (
            kind in _GIVEN_ONCE
            and seen.setdefault((kind,), declaration.keyword) != declaration.keyword
        ):
            message = f"`%{kind}` is already given"
            yield redeclared("error", message, declaration.keyword, seen[kind,])
        for index, entry in enumerate(declaration.entries):
            name = entry.name
            symbol = grammar.symbols.get(name.text)
            key: tuple[str, ...] = (kind, symbol.name if symbol else name.text)
            if kind == "describe":
                message = "already has a description"
            elif kind == "highlight" and not entry.tag:
                message = "already has a colour"
            elif kind == "on" and declaration.arguments[1].text != "skip":
                key += (declaration.arguments[0].text,)
                message = f"already has a move in `{key[-1]}`"
            elif kind == "fallback" and index:
                message = "already has a fallback"
            else:
                continue
            if seen.setdefault(key, name.span) != name.span:
                yield redeclared("error", f"`{name.text}` {message}", name.span, seen[key])
        if kind in ("brackets", "fallback"):
            first, *others = (grammar.symbols.get(entry.name.text) for entry in declaration.entries)
            if first and first in others:
                name = declaration.entries[others.index(first) + 1].name
                role = "close itself" if kind == "brackets" else "fall back on itself"
                yield _misuse(f"`{name.text}` cannot {role}", name.span)


def _wrong_precedences(source: GrammarSource) -> Iterator[Diagnostic]:
    for rule in source.rules:
        for alternative in rule.alternatives:
            name = alternative.prec
            symbol = source.table.symbols.get(name.text) if name else None
            if name and symbol and not symbol.precedence:
                severity: Severity = "warning" if symbol.terminal else "error"
                what = "has no precedence" if symbol.terminal else "is a rule, not a token"
                yield Diagnostic(severity, "bad-alternative", f"`{name.text}` {what}", *name.span)
