"""Semantic values: those without a type, types that clash, and values that would leak."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from errok_grammar.dialects.bison.host_code import scan_action
from errok_grammar.dialects.bison.lower_rule import TAGGED_VALUE, TYPED_ACTION
from errok_grammar.dialects.bison.references import Places, is_number
from errok_grammar.model import (
    Action,
    Alternative,
    Declaration,
    Reference,
    Rule,
    Symbol,
    SymbolItem,
)
from errok_parser.diagnostics import Diagnostic, Related

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_RUNS_ON_A_SYMBOL = ("destructor", "printer", "initial-action")


class Typing(NamedTuple):
    """What the declarations say about values."""

    typed: bool  # they name a type, so that every value in use must have one
    destroyed: frozenset[str]  # the symbols, and the `<types>`, that have a `%destructor`


def typing_of(declarations: Sequence[Declaration], symbols: Mapping[str, Symbol]) -> Typing:
    typed = False
    destroyed: set[str] = set()
    for declaration in declarations:
        kind, entries = declaration.kind, declaration.entries
        typed = typed or kind == "union" or any(entry.tag for entry in entries)
        if kind in _RUNS_ON_A_SYMBOL and declaration.arguments:
            references = scan_action(declaration.arguments[0].text, 0).references
            typed = typed or any(each.tag and each.target.text == "$" for each in references)
        if kind == "destructor":
            destroyed.update(f"<{tag.text}>" for tag in declaration.arguments if tag.kind == "tag")
            destroyed.update(symbols[e.name.text].name for e in entries if e.name.text in symbols)
    return Typing(typed, frozenset(destroyed))


def check_values(rule: Rule, symbols: Mapping[str, Symbol], typing: Typing) -> Iterator[Diagnostic]:
    own = symbols.get(rule.name.text)
    if own is None or own.terminal:
        return
    for alternative in rule.alternatives:
        items = alternative.items
        has_action = bool(items) and isinstance(items[-1], Action)
        if own.type and not has_action:
            yield from _check_default_action(own, alternative, symbols)
        if typing.typed:
            yield from _untyped_values(rule, alternative, symbols)
        if typing.destroyed:
            yield from _leaks(rule, alternative, symbols, typing.destroyed)


def _check_default_action(
    own: Symbol, alternative: Alternative, symbols: Mapping[str, Symbol]
) -> Iterator[Diagnostic]:
    has = f"`{own.name}` has type `<{own.type}>`"
    if not alternative.items:
        message = f"{has}, but this empty alternative has no action to give it a value"
        yield Diagnostic("warning", "type-clash", message, *alternative.span)
        return
    first = alternative.items[0]
    if isinstance(first, SymbolItem) and first.name.text in symbols:
        what, found, span = f"`{first.name.text}`", symbols[first.name.text].type, first.name.span
    elif isinstance(first, Action):
        what, found, span = "this action", first.tag.text if first.tag else None, first.span
    else:
        return
    if found != own.type:
        other = f"type `<{found}>`" if found else "no type"
        message = f"{has}, but the default action gives it the value of {what}, which has {other}"
        yield Diagnostic("warning", "type-clash", message, *span)


def _untyped_values(
    rule: Rule, alternative: Alternative, symbols: Mapping[str, Symbol]
) -> Iterator[Diagnostic]:
    items, places = alternative.items, Places(rule, alternative)
    for index, action in enumerate(items):
        for reference in action.references if isinstance(action, Action) else ():
            if reference.tag or reference.sigil != "$":
                continue
            place = places.resolve(index, reference)
            if place is None:
                target = reference.target.text
                if is_number(target) and (target[0] == "-" or not target.strip("0")):
                    yield _untyped(reference, "it lies outside this rule")
                continue
            item = items[place - 1] if place else SymbolItem(rule.name)
            if isinstance(item, SymbolItem):
                symbol = symbols.get(item.name.text)
                if symbol and not symbol.type:
                    related = Related(f"`{item.name.text}` stands here", *item.name.span)
                    yield _untyped(reference, f"none is declared for `{item.name.text}`", related)
            elif isinstance(item, Action) and not item.tag:
                yield _untyped(reference, "it is the value of a mid-rule action")


def _untyped(reference: Reference, reason: str, *related: Related) -> Diagnostic:
    target = reference.target.text
    message = f"`${target}` has no type: {reason}"
    cure = "give the symbol a type with `%type`, or write" if related else "write"
    notes = (f"{cure} `$<type>{target}`",)
    return Diagnostic("error", "untyped-value", message, *reference.span, related, notes=notes)


def _leaks(
    rule: Rule, alternative: Alternative, symbols: Mapping[str, Symbol], destroyed: frozenset[str]
) -> Iterator[Diagnostic]:
    """A value with a destructor is the action's to set, or to use and free."""
    items, places = alternative.items, Places(rule, alternative)
    used = {
        places.resolve(index, reference)
        for index, action in enumerate(items)
        if isinstance(action, Action)
        for reference in action.references
        if reference.sigil == "$"
    }
    if not (items and isinstance(items[-1], Action)):
        used |= {0, 1}  # the default action
    for place, item in enumerate((SymbolItem(rule.name), *items)):
        symbol = symbols.get(item.name.text) if isinstance(item, SymbolItem) else None
        if symbol is None or place in used or not _has_destructor(symbol, destroyed):
            continue
        assert isinstance(item, SymbolItem)
        if place:
            message = f"`${place}` is never used, so its `%destructor` will not free it"
            yield Diagnostic("warning", "unused-value", message, *item.name.span)
        else:
            message = f"`$$` is never set, though `{symbol.name}` has a `%destructor`"
            start = alternative.span.start
            first = items[0].name.span.end if isinstance(items[0], SymbolItem) else start + 1
            yield Diagnostic("warning", "unused-value", message, start, max(first, start + 1))


def _has_destructor(symbol: Symbol, destroyed: frozenset[str]) -> bool:
    if symbol.name in destroyed or (symbol.type and f"<{symbol.type}>" in destroyed):
        return True
    return symbol.name not in ("error", "YYUNDEF") and ("<*>" if symbol.type else "<>") in destroyed


def check_mixed_typing(source: GrammarSource) -> Iterator[Diagnostic]:
    """Where no declaration names a type, an action that does so makes the grammar a typed one."""
    kinds = {kind for piece, _ in source.row.remarkable for kind, _ in piece.lowered.marks}
    if TYPED_ACTION not in kinds and TAGGED_VALUE not in kinds:
        return
    untyped = [
        finding
        for rule in source.rules
        for alternative in rule.alternatives
        for finding in _untyped_values(rule, alternative, source.table.symbols)
    ]
    if TYPED_ACTION not in kinds:
        tagged = [
            reference
            for rule in source.rules
            for alternative in rule.alternatives
            for action in alternative.items
            if isinstance(action, Action)
            for reference in action.references
            if reference.tag
        ]
        if untyped and untyped[0].start < tagged[0].span.start:
            related = (Related("this value has none", untyped[0].start, untyped[0].end),)
            message = "this value has a type, in a grammar whose values have none"
            yield Diagnostic("error", "untyped-value", message, *tagged[0].span, related)
            return
    yield from untyped
