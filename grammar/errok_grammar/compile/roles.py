"""A grammar's editor roles, by symbol number."""

from __future__ import annotations

from typing import cast

from errok_grammar.bnf import Bnf
from errok_grammar.compile.tokens import own_declarations, skipped_tokens
from errok_grammar.model import Declaration, Grammar, Repeat, SymbolItem, nested_items
from errok_grammar.roles import BindRole, HighlightRole, OutlineRole, Place, Roles, UseRole
from errok_parser.definition import TokenRule
from errok_parser.diagnostics import Severity
from errok_parser.lexer.dfa import Dfa
from errok_parser.lexer.modes import pattern_of

# Literals made of these alone are left in the editor's plain colour.
_PUNCTUATION = "()[]{},;'\"` \t\r\n"


def roles_of(grammar: Grammar, bnf: Bnf, token_rules: tuple[TokenRule, ...]) -> Roles:
    def declared(kind: str) -> list[Declaration]:
        return own_declarations(grammar, kind)

    def placed(kind: str) -> list[tuple[Place, Declaration]]:
        places = [
            (_place(grammar, bnf, entry.name.text, entry.tag.text), declaration)
            for declaration in declared(kind)
            for entry in declaration.entries
            if entry.tag
        ]
        if kind not in ("outline", "bind"):
            return places
        # In `"class" NAME ':' NAME[base]`, the `base` that is a use is not the class's name.
        uses = [use for use, _ in placed("use") if use.symbol is None]
        return [
            (place._replace(excepted=tuple(u.label for u in uses if u.rule == place.rule)), d)
            for place, d in places
        ]

    token_kinds = _keywords_and_operators(token_rules)
    token_kinds |= dict.fromkeys(_comments(skipped_tokens(grammar, bnf), token_rules), "comment")
    for declaration in declared("highlight"):
        tokens = (bnf.numbers[entry.name.text] for entry in declaration.entries if not entry.tag)
        token_kinds |= dict.fromkeys(tokens, declaration.arguments[0].text)
    severities = [cast(Severity, d.arguments[0].text) for d in declared("undefined")]
    return Roles(
        token_kinds,
        tuple(HighlightRole(place, d.arguments[0].text) for place, d in placed("highlight")),
        tuple(
            OutlineRole(place, d.arguments[0].text, "unquoted" in _words(d))
            for place, d in placed("outline")
        ),
        frozenset(bnf.numbers[e.name.text] for d in declared("scope") for e in d.entries),
        tuple(
            BindRole(place, d.arguments[0].text, "after" in _words(d), namespace_in(d))
            for place, d in placed("bind")
        ),
        tuple(UseRole(place, namespace_in(d)) for place, d in placed("use")),
        severities[-1] if severities else None,
        frozenset(
            (namespace_in(d), name.text)
            for d in declared("predefined")
            for name in d.arguments
            if name.kind == "string"
        ),
        caseless=_binds_caselessly(bnf, token_rules, [place for place, _ in placed("bind")]),
    )


def _place(grammar: Grammar, bnf: Bnf, rule: str, child: str) -> Place:
    """In `"fn" ID[name] ':' name`, the label is meant and the rule `name` is a coincidence."""
    for piece in grammar.rules:
        for alternative in piece.alternatives if piece.name.text == rule else ():
            items = [i for i in nested_items(alternative) if not isinstance(i, Repeat)]
            if any(item.label and item.label.text == child for item in items) and any(
                isinstance(item, SymbolItem) and item.name.text == child for item in items
            ):
                return Place(bnf.numbers[rule], child, None)
    return Place(bnf.numbers[rule], child, bnf.numbers.get(child))


def _binds_caselessly(bnf: Bnf, token_rules: tuple[TokenRule, ...], places: list[Place]) -> bool:
    """Whether a name that `%bind` points at can begin with a `%caseless` pattern."""
    caseless = {rule.symbol for rule in token_rules if rule.caseless and not rule.literal}
    if not caseless:
        return False
    productions = bnf.rules.productions
    labels = {place.label for place in places}
    named = {place.symbol for place in places}
    named |= {
        s for p in productions for s, label in zip(p.rhs, p.labels, strict=False) if label in labels
    }
    while more := {p.rhs[0] for p in productions if p.lhs in named and p.rhs} - named:
        named |= more
    return not caseless.isdisjoint(named)


def _words(declaration: Declaration) -> list[str]:
    return [argument.text for argument in declaration.arguments if argument.kind == "word"]


def namespace_in(declaration: Declaration) -> str:
    words = _words(declaration)
    return words[words.index("in") + 1] if "in" in words else ""


def _keywords_and_operators(token_rules: tuple[TokenRule, ...]) -> dict[int, str]:
    return {
        rule.symbol: "keyword" if any(char.isalpha() for char in rule.source) else "operator"
        for rule in token_rules
        if rule.literal and not rule.delimited and rule.source.strip(_PUNCTUATION)
    }


def _comments(skipped: set[int], token_rules: tuple[TokenRule, ...]) -> set[int]:
    """The skipped tokens that begin with a mark, never a blank, and can go on with any words."""
    marked, blank = set(), set()
    for rule in token_rules:
        if rule.symbol in skipped:
            dfa = Dfa([pattern_of(rule)])
            if any(dfa.start.step(char) is not None for char in " \t\n"):
                blank.add(rule.symbol)
            elif rule.delimited or any(
                "x" in characters and " " in characters and position not in dfa.start.positions
                for position, characters in enumerate(dfa.sets)
            ):
                marked.add(rule.symbol)
    return marked - blank
