"""A grammar as the engine's `Definition`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

from errok_grammar.bnf import Bnf
from errok_grammar.compile.modes import modes_of
from errok_grammar.compile.tokens import own_declarations, spellings_of
from errok_grammar.literals import unquoted
from errok_grammar.model import Declaration, Grammar
from errok_parser.definition import Bracket, DefaultReductions, Definition, RepairHint, TokenRule
from errok_parser.lexer.dfa import NO_MATCH, Dfa
from errok_parser.lexer.matcher import Matcher
from errok_parser.lexer.pattern import parse_pattern

# What a grammar that declares no brackets is taken to have.
_USUAL_BRACKETS = ("()", "[]", "{}")


def definition_of(grammar: Grammar, bnf: Bnf) -> Definition:
    """`grammar` has been through `tokens.with_trivia`, and `bnf` is its expansion."""
    token_rules = tuple(spelling.rule for spelling in spellings_of(grammar, bnf))
    resyncs = [declaration for declaration in grammar.declarations if declaration.kind == "resync"]
    from_rustlr = "rustlr" in (grammar.dialect, grammar.imported)
    default_reductions, checks_lookahead = _error_detection(grammar)
    return Definition(
        bnf.rules,
        token_rules,
        modes_of(grammar, bnf, token_rules),
        _descriptions(grammar, bnf, token_rules),
        _fallbacks(grammar, bnf, token_rules),
        _brackets(grammar, bnf, token_rules),
        tuple(_repair_hints(grammar, bnf)),
        resync=tuple(symbol for d in resyncs for symbol in _symbols(d, bnf)),
        resume=tuple(s for d in own_declarations(grammar, "resume") for s in _symbols(d, bnf)),
        wildcard=bnf.numbers.get("_") if from_rustlr else None,
        default_reductions=default_reductions,
        checks_lookahead=checks_lookahead,
    )


def _error_detection(grammar: Grammar) -> tuple[DefaultReductions, bool]:
    """How early a Bison parser sees an error. A canonical table sees it at once, as LAC does."""
    if "bison" not in (grammar.dialect, grammar.imported):
        return "most", False
    from errok_grammar.dialects.bison.options import Options

    options = Options(grammar.declarations)
    canonical = grammar.table_type == "canonical-lr"
    where = options.value("lr.default-reduction") or ("accepting" if canonical else "most")
    return cast(DefaultReductions, where), canonical or options.value("parse.lac") == "full"


def _symbols(declaration: Declaration, bnf: Bnf) -> list[int]:
    return [bnf.numbers[e.name.text] for e in declaration.entries if e.name.text in bnf.numbers]


def _descriptions(grammar: Grammar, bnf: Bnf, token_rules: tuple[TokenRule, ...]) -> dict[int, str]:
    descriptions = {}
    if grammar.imported == "bison":
        # Bison's messages use a token's alias, such as "identifier", and so do ours.
        literal = {rule.symbol for rule in token_rules if rule.literal}
        for symbol in grammar.symbols.values():
            if symbol.alias and bnf.numbers[symbol.name] not in literal:
                descriptions[bnf.numbers[symbol.name]] = unquoted(symbol.alias)
    for declaration in own_declarations(grammar, "describe"):
        words = (argument.text for argument in declaration.arguments)
        descriptions.update(zip(_symbols(declaration, bnf), words, strict=True))
    return descriptions


def _fallbacks(grammar: Grammar, bnf: Bnf, token_rules: tuple[TokenRule, ...]) -> dict[int, int]:
    fallbacks: dict[int, int] = {}
    for declaration in own_declarations(grammar, "fallback"):
        name, *keywords = _symbols(declaration, bnf)
        fallbacks |= dict.fromkeys(keywords, name)
        if not keywords:
            fallbacks = dict.fromkeys(_keywords_within(name, token_rules), name) | fallbacks
    return fallbacks


def _keywords_within(name: int, token_rules: tuple[TokenRule, ...]) -> Iterator[int]:
    """The tokens with a literal that a pattern of token `name` matches too."""
    plain = [rule for rule in token_rules if not rule.delimited]
    own = [rule for rule in plain if rule.symbol == name and not rule.literal]
    dfa = Dfa([parse_pattern(rule.source, rule.caseless) for rule in own])
    for rule in plain:
        if rule.literal and rule.symbol != name:
            for text in {rule.source, rule.source.lower() if rule.caseless else rule.source}:
                found, end, _ = Matcher(text).longest(dfa, 0)
                if found != NO_MATCH and end == len(text):
                    yield rule.symbol


def _brackets(
    grammar: Grammar, bnf: Bnf, token_rules: tuple[TokenRule, ...]
) -> tuple[Bracket, ...]:
    declared = [_symbols(d, bnf) for d in own_declarations(grammar, "brackets")]
    if declared:
        return tuple(Bracket(first, last, tuple(middles)) for first, *middles, last in declared)
    by_text = {
        rule.source: rule.symbol for rule in token_rules if rule.literal and not rule.delimited
    }
    pairs = [
        Bracket(by_text[pair[0]], by_text[pair[1]])
        for pair in _USUAL_BRACKETS
        if by_text.keys() >= set(pair)
    ]
    return tuple(pair for pair in pairs if _always_paired(pair, bnf))


def _always_paired(bracket: Bracket, bnf: Bnf) -> bool:
    return all(
        production.rhs.count(bracket.opener) == production.rhs.count(bracket.closer)
        for production in bnf.rules.productions
    )


def _repair_hints(grammar: Grammar, bnf: Bnf) -> Iterator[RepairHint]:
    for declaration in own_declarations(grammar, "repair"):
        edit, symbols = declaration.arguments[0].text, _symbols(declaration, bnf)
        if edit == "replace":
            yield RepairHint(symbols[0], symbols[1])
        elif edit == "insert":
            yield from (RepairHint(None, symbol) for symbol in symbols)
        else:
            yield from (RepairHint(symbol, None) for symbol in symbols)
