"""What Bison alone refuses about symbols: numbers, aliases, attached code, `%prec` and `%merge`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from errok_grammar.checks.declarations import redeclared
from errok_grammar.dialects.bison.leaves import INT_MAX
from errok_grammar.dialects.bison.lower_rule import GLR_ONLY, MERGE, SECOND_MERGE
from errok_grammar.dialects.bison.options import Options
from errok_grammar.literals import unquoted
from errok_grammar.model import Declaration, Entry, Name, Rule, Symbol, is_literal
from errok_grammar.symbols import SymbolTable
from errok_parser.diagnostics import Diagnostic, Related, Span

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource


def check_numbers(
    declarations: Sequence[Declaration], symbols: Mapping[str, Symbol]
) -> Iterator[Diagnostic]:
    """A token has one number and a number one token. A quoted character's is its code."""
    numbered = [e for each in declarations for e in each.entries if e.number is not None]
    if not numbered:
        return
    characters = {name: unquoted(name) for name in symbols if name[0] == "'"}
    numbers = {name: ord(text) for name, text in characters.items() if len(text) == 1}
    owners = {number: name for name, number in numbers.items()}
    places: dict[str, Span] = {}
    for entry in numbered:
        name, span, number = entry.name, entry.span, entry.number
        assert number is not None
        own = numbers.setdefault(name.text, number)
        owner = owners.setdefault(own, name.text)
        places.setdefault(name.text, span)
        if own != number:
            message = f"`{name.text}` already has the number {own}"
            yield redeclared("error", message, span, places[name.text])
        elif owner != name.text:
            message = f"the number {number} already belongs to `{owner}`"
            yield redeclared("error", message, span, places.get(owner, span))
        elif number == INT_MAX:
            yield Diagnostic("error", "bad-literal", "this token's number is too large", *span)


def check_aliases(declarations: Sequence[Declaration]) -> Iterator[Diagnostic]:
    by_alias: dict[str, Entry] = {}
    by_token: dict[str, Entry] = {}
    for entry in (entry for declaration in declarations for entry in declaration.entries):
        if entry.alias is None:
            continue
        earlier = by_alias.get(entry.alias.text) or by_token.get(entry.name.text)
        if earlier is None:
            by_alias[entry.alias.text] = by_token[entry.name.text] = entry
        elif earlier.alias and (earlier.name.text, earlier.alias.text) != (
            entry.name.text,
            entry.alias.text,
        ):
            message = f"`{earlier.name.text}` already has the alias `{earlier.alias.text}`"
            yield redeclared("warning", message, entry.alias.span, earlier.span)


def check_attached_code(
    declarations: Sequence[Declaration], symbols: Mapping[str, Symbol]
) -> Iterator[Diagnostic]:
    """A symbol or a type has one `%destructor` and one `%printer`, and is a start symbol once."""
    first: dict[tuple[str, str], Span] = {}
    for declaration in declarations:
        kind = declaration.kind
        if kind not in ("destructor", "printer", "start"):
            continue
        names = [entry.name for entry in declaration.entries]
        names += [Name(f"<{a.text}>", a.span) for a in declaration.arguments if a.kind == "tag"]
        for text, span in names:
            earlier = first.setdefault(
                (kind, symbols[text].name if text in symbols else text), span
            )
            if earlier is span:
                continue
            if kind == "start":
                yield redeclared("warning", f"`{text}` is already a start symbol", span, earlier)
            else:
                yield redeclared("error", f"`{text}` already has a `%{kind}`", span, earlier)


def check_raw_tokens(options: Options, symbols: Mapping[str, Symbol]) -> Iterator[Diagnostic]:
    define = options.defines.get("api.token.raw")
    character = next((name for name in symbols if name[0] == "'"), None) if define else None
    if define and character:
        message = f"`api.token.raw` cannot be used with quoted characters, such as `{character}`"
        yield Diagnostic("error", "bad-declaration", message, *define.span)


def check_prec(rule: Rule, table: SymbolTable) -> Iterator[Diagnostic]:
    for alternative in rule.alternatives:
        prec = alternative.prec
        symbol = table.symbols.get(prec.text) if prec else None
        if prec is None or symbol is None:
            continue
        if not symbol.terminal:
            message = f"`%prec` takes a token, and `{prec.text}` is a nonterminal"
            yield Diagnostic("error", "bad-alternative", message, *prec.span)
        elif prec.text not in table.declared and not is_literal(prec.text):
            message = f"`{prec.text}` is not declared, so it has no precedence to lend"
            yield Diagnostic("warning", "undefined-symbol", message, *prec.span)


def check_glr_marks(source: GrammarSource) -> Iterator[Diagnostic]:
    """`%dprec`, `%merge` and a rule's `%expect-rr` need GLR, and a merger has one type."""
    marked = [(piece, offset) for piece, offset in source.row.remarkable if piece.lowered.marks]
    glr = bool(marked) and any(each.kind == "glr-parser" for each in source.declarations)
    functions: dict[str, tuple[str, Span]] = {}
    for piece, offset in marked:
        for kind, (text, span) in piece.lowered.marks:
            span = span.shifted(offset - piece.origin)
            if kind == GLR_ONLY and not glr:
                message = f"`{text}` has no effect without `%glr-parser`"
                yield Diagnostic("warning", "bad-alternative", message, *span)
            elif kind == SECOND_MERGE and glr:
                message = "an alternative can have only one `%merge`"
                yield Diagnostic("error", "bad-alternative", message, *span)
            elif kind == MERGE and glr:
                own = source.table.symbols[piece.rule_names[0]].type or ""
                if not functions.get(text, ("",))[0]:
                    functions[text] = own, span
                known, place = functions[text]
                if known != own:
                    message = f"`{text}` merges values of type `<{known}>`, not `<{own}>`"
                    related = (Related("its first use", *place),)
                    yield Diagnostic("error", "type-clash", message, *span, related)
