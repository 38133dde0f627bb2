"""The text that each token matches.

A token that the grammar gives no spelling matches its alias, or else its name in either case. A
grammar that skips nothing skips white space. So a grammar written for another tool runs as it is.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from errok_grammar.bnf import Bnf
from errok_grammar.literals import unquoted
from errok_grammar.model import Argument, Declaration, Grammar, Symbol, is_literal
from errok_parser.definition import Delimited, TokenRule
from errok_parser.diagnostics import Span
from errok_parser.lexer.pattern import branches_of
from errok_parser.rules import INVALID

WHITE_SPACE = r"\s+"


class Spelling(NamedTuple):
    rule: TokenRule
    span: Span | None = None  # where a declaration gives it


def own_declarations(grammar: Grammar, *kinds: str) -> list[Declaration]:
    """Those written in `.errok`. Other dialects use some of the same words differently."""
    return [
        declaration
        for declaration in grammar.declarations
        if declaration.kind in kinds
        and (declaration.origin or grammar.dialect) == "errok"
        and not declaration.damaged
    ]


def with_trivia(grammar: Grammar) -> Grammar:
    """The grammar with a token, named by its pattern, for each skipped pattern without a name."""
    skips = own_declarations(grammar, "skip")
    patterns = [argument.text for skip in skips for argument in skip.arguments]
    nameless = {f"/{pattern}/": Symbol(f"/{pattern}/", True) for pattern in patterns}
    if not skips:
        nameless[f"/{WHITE_SPACE}/"] = Symbol(f"/{WHITE_SPACE}/", True)
    return grammar._replace(symbols=grammar.symbols | nameless)


def skipped_tokens(grammar: Grammar, bnf: Bnf) -> set[int]:
    skips = own_declarations(grammar, "skip")
    names = [entry.name.text for skip in skips for entry in skip.entries]
    names += [f"/{argument.text}/" for skip in skips for argument in skip.arguments]
    return {bnf.numbers[name] for name in (names if skips else [f"/{WHITE_SPACE}/"])}


def spellings_of(grammar: Grammar, bnf: Bnf) -> list[Spelling]:
    """Every token's spellings, the declared ones first. `grammar` comes from `with_trivia`."""
    spellings = list(_declared(grammar, bnf))
    spellings += _implied(grammar, bnf, spellings)
    if not own_declarations(grammar, "skip"):
        spellings.append(_white_space(bnf, [spelling.rule for spelling in spellings]))
    caseless = own_declarations(grammar, "caseless")
    tokens = {bnf.numbers.get(entry.name.text) for d in caseless for entry in d.entries}
    literals = any(not declaration.entries for declaration in caseless)
    return [
        Spelling(rule._replace(caseless=True), span)
        if rule.symbol in tokens or (literals and rule.literal)
        else Spelling(rule, span)
        for rule, span in spellings
    ]


def _declared(grammar: Grammar, bnf: Bnf) -> Iterator[Spelling]:
    for declaration in own_declarations(grammar, "token", "skip", "delimited"):
        if declaration.kind == "delimited":
            yield _delimited(declaration, bnf.numbers[declaration.entries[0].name.text])
            continue
        for pattern in declaration.arguments:
            yield from _patterned(bnf.numbers[f"/{pattern.text}/"], pattern)
        for entry in declaration.entries:
            symbol = bnf.numbers[entry.name.text]
            if entry.alias:
                yield Spelling(
                    TokenRule(symbol, unquoted(entry.alias.text), True), entry.alias.span
                )
            for pattern in entry.patterns:
                yield from _patterned(symbol, pattern)
    # Patterns that another dialect implies yield to the ones written for the same token.
    written = {e.name.text for d in own_declarations(grammar, "token") for e in d.entries}
    for declaration in grammar.declarations:
        if declaration.kind == "pattern" and declaration.entries[0].name.text not in written:
            symbol = bnf.numbers[declaration.entries[0].name.text]
            yield Spelling(TokenRule(symbol, declaration.arguments[0].text, False))


def _patterned(symbol: int, pattern: Argument) -> Iterator[Spelling]:
    for branch in branches_of(pattern.text):
        yield Spelling(TokenRule(symbol, branch, False), pattern.span)


def _delimited(declaration: Declaration, symbol: int) -> Spelling:
    opener, closer, *rest = declaration.arguments
    options: dict[str, list[Argument]] = {}
    for argument in rest:
        if argument.kind == "word":
            values = options.setdefault(argument.text, [])
        else:
            values.append(argument)
    delimited = Delimited(
        _as_pattern(closer),
        nest=_as_pattern((options["nested"] or [opener])[0]) if "nested" in options else "",
        opaque=tuple(map(_as_pattern, options.get("over", ()))),
        fence=options["fence"][0].text if "fence" in options else "",
        code="code" in options,
    )
    rule = TokenRule(symbol, opener.text, opener.kind == "string", delimited=delimited)
    return Spelling(rule, opener.span)


def _as_pattern(argument: Argument) -> str:
    return argument.text if argument.kind == "pattern" else re.escape(argument.text)


def _implied(grammar: Grammar, bnf: Bnf, declared: list[Spelling]) -> list[Spelling]:
    spelled = {spelling.rule.symbol for spelling in declared}
    has_patterns = any(not spelling.rule.literal for spelling in declared)
    used = {symbol for production in bnf.rules.productions for symbol in production.rhs}
    from_rustlr = "rustlr" in (grammar.dialect, grammar.imported)
    from_bison = "bison" in (grammar.dialect, grammar.imported)
    rules, by_name = [], []
    for symbol in dict.fromkeys(grammar.symbols.values()):
        number, name = bnf.numbers[symbol.name], symbol.name
        if not symbol.terminal or number <= INVALID or name == f"/{WHITE_SPACE}/":
            continue
        if is_literal(name) and len(name) > 2:
            # To Bison, a string is only a name, such as "identifier".
            if not (number in spelled and from_bison and name[0] == '"'):
                rules.append(TokenRule(number, unquoted(name), True))
        elif number in spelled or (from_rustlr and name == "_"):
            continue
        elif symbol.alias:
            text = symbol.alias[1:-1] if from_rustlr else unquoted(symbol.alias)
            rules.append(TokenRule(number, text, True))
        elif number in used or not has_patterns:
            # Beside real patterns, a token that only lends its precedence must not take a word.
            by_name.append(TokenRule(number, name, True))
    if from_rustlr and has_patterns:
        return [Spelling(rule) for rule in (*rules, *by_name)]
    # Where names differ only in case, each must first have its exact spelling.
    alike = Counter(rule.source.lower() for rule in by_name)
    rules += [rule for rule in by_name if alike[rule.source.lower()] > 1]
    rules += [rule._replace(caseless=True) for rule in by_name]
    return [Spelling(rule) for rule in rules if rule.source]


def _white_space(bnf: Bnf, others: list[TokenRule]) -> Spelling:
    """A rule that skips white space, but never runs over the start of a token."""
    starts = {rule.source[0] for rule in others if rule.literal and rule.source[:1].isspace()}
    if any(not rule.literal for rule in others):
        starts.add("\n")
    source = rf"[^\S{re.escape(''.join(sorted(starts)))}]+|\s" if starts else WHITE_SPACE
    return Spelling(TokenRule(bnf.numbers[f"/{WHITE_SPACE}/"], source, False))
