"""Hover in a grammar: rules, tokens, the values in actions, and directives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from errok.features.card import Card, Code, Fact, Quote
from errok.features.cursor import comment_above, comment_beside
from errok.features.entity import Entity, holds
from errok.features.grammar.directives import DEFINE_VARIABLES, directives_of
from errok.features.grammar.entities import family_of, grammar_entity_at
from errok.features.grammar.values import labels_of, slots_of
from errok_grammar.analysis.sets import SymbolSets
from errok_grammar.model import Action, Alternative, Group, Item, Repeat, Symbol
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Span
from errok_parser.walk import leaf_at

if TYPE_CHECKING:
    from errok.document import Document

# A keyword list has hundreds of alternatives, and as many tokens may follow it.
MOST_ALTERNATIVES = 30
MOST_TOKENS = 30


def grammar_hover(
    document: Document, source: GrammarSource, offset: int
) -> tuple[Span, Card] | None:
    entity = grammar_entity_at(source, offset)
    if entity is None:
        return _directive_hover(document, source, offset)
    # In `$name` the mention leaves out the `$`, where the cursor may be.
    span = Span(min(entity.asked.start, offset), max(entity.asked.end, offset))
    if entity.kind in ("label", "value"):
        return span, _value_card(document, source, entity)
    symbol = source.table.symbols.get(entity.name)
    return (span, symbol_card(document, source, symbol)) if symbol else None


def symbol_card(document: Document, source: GrammarSource, symbol: Symbol) -> Card:
    card = list((_token_card if symbol.terminal else _rule_card)(document, source, symbol))
    if symbol.type:
        card.insert(
            1 + any(isinstance(block, Quote) for block in card), Fact("Type:", [symbol.type])
        )
    return card


def _rule_card(
    document: Document, source: GrammarSource, symbol: Symbol
) -> Iterator[Code | Quote | Fact]:
    name, dialect = symbol.name, source.dialect.name
    pieces = [(each, rule) for each in family_of(source) for rule in each.rules_defining(name)]
    shown = [_spelled(each, dialect) for _, rule in pieces for each in rule.alternatives]
    colon = {"cup": "::=", "rustlr": "-->"}.get(dialect, ":")
    rows = [
        f"  {'|' if index else colon:>{len(colon)}} {text}"
        for index, text in enumerate(shown[:MOST_ALTERNATIVES])
    ]
    if len(shown) > MOST_ALTERNATIVES:
        rows.append(f"  … and {len(shown) - MOST_ALTERNATIVES} more")
    yield Code("\n".join([name, *rows]), dialect)
    comments = (
        comment_above(document, rule.span.start) for member, rule in pieces if member is source
    )
    if comment := next(filter(None, comments), ""):
        yield Quote(comment)
    if not shown:
        yield Fact("It has no rules.")
        return
    if SymbolSets not in document.memo:
        document.memo[SymbolSets] = SymbolSets(source.unplaced_grammar)
    sets: SymbolSets = document.memo[SymbolSets]
    yield Fact("Can be empty." if name in sets.nullable else "Cannot be empty.")
    yield _listing("FIRST:", sets.first(name))
    yield _listing("FOLLOW:", sets.follow(name))


def _listing(title: str, names: Sequence[str]) -> Fact:
    if not names:
        return Fact(f"{title} nothing")
    return Fact(title, names[:MOST_TOKENS], max(len(names) - MOST_TOKENS, 0))


def _spelled(alternative: Alternative, dialect: str) -> str:
    """An alternative without its actions. The lowering bounds how deep its groups go."""
    words = [_item(item, dialect) for item in alternative.items if not isinstance(item, Action)]
    empty = {"cup": "/* empty */", "rustlr": "# empty"}.get(dialect, "%empty")
    return " ".join(
        [*(words or [empty]), *(["%prec", alternative.prec.text] if alternative.prec else [])]
    )


def _item(item: Item, dialect: str) -> str:
    if isinstance(item, Action):
        return ""
    if isinstance(item, Repeat):
        inner, separator = _item(item.item, dialect), item.separator
        if separator is None:
            return inner + item.operator
        if dialect == "rustlr":
            return f"{inner}<{_item(separator, dialect)}{item.operator}>"
        return f"{inner} {item.operator * 2} {_item(separator, dialect)}"
    if isinstance(item, Group):
        text = "(" + " | ".join(_spelled(each, dialect) for each in item.alternatives) + ")"
    else:
        text = item.name.text
    if item.label is None or dialect == "rustlr":
        return text
    return f"{text}:{item.label.text}" if dialect == "cup" else f"{text}[{item.label.text}]"


def _token_card(
    document: Document, source: GrammarSource, symbol: Symbol
) -> Iterator[Code | Quote | Fact]:
    symbols = source.table.symbols
    aliases = [key for key, each in symbols.items() if each.name == symbol.name != key]
    places = [
        (member, declaration, entry)
        for member in family_of(source)
        for declaration in member.declarations
        for entry in declaration.entries
        if entry.name.text == symbol.name and declaration.kind in member.dialect.token_kinds
    ]
    patterns = {f"/{each.text}/": None for _, _, entry in places for each in entry.patterns}
    keyword = "terminal" if source.dialect.name in ("cup", "rustlr") else "%token"
    spellings = aliases or filter(None, [symbol.alias])
    yield Code(" ".join([keyword, symbol.name, *spellings, *patterns]), source.dialect.name)
    for member, _, entry in places[:1]:
        if member is source:
            comment = comment_beside(document, entry.span.end)
            if comment := comment or comment_above(document, entry.span.start):
                yield Quote(comment)
    if symbol.name == "error":
        yield Fact("Stands for the text that recovery gives up after a syntax error.")
    if symbol.number is not None:
        yield Fact(f"Number: {symbol.number}")
    if precedence := symbol.precedence:
        side = {"nonassoc": "non-associative", "precedence": "no associativity"}.get(
            precedence.associativity, f"{precedence.associativity}-associative"
        )
        yield Fact(f"Precedence: level {precedence.level}, {side}. A higher level binds tighter.")


def _value_card(document: Document, source: GrammarSource, entity: Entity) -> Card:
    """The symbol that a label or `$2` stands for."""
    place = next((each.start for each in entity.definitions if each.path is None), None)
    rule = None if place is None else source.rule_at(place)
    for alternative in rule.alternatives if rule else ():
        for slot in (*slots_of(rule, alternative), *labels_of(alternative)) if rule else ():
            if place in (slot.name.span.start, slot.label and slot.label.span.start):
                symbol = source.table.symbols.get(slot.name.text)
                heading = Fact("The value of", [slot.name.text])
                return [heading, *(symbol_card(document, source, symbol) if symbol else ())]
    return [Fact("A label:", [entity.name])]


def _directive_hover(
    document: Document, source: GrammarSource, offset: int
) -> tuple[Span, Card] | None:
    dialect = source.dialect.name
    for at in (offset, offset - 1):
        leaf = leaf_at(document.parse.root, at)
        if leaf is None or leaf.trivia:
            continue
        word, span = leaf.token.text, Span(leaf.start, leaf.end)
        around = next((each for each in source.declarations if holds(each.span, at)), None)
        if dialect == "bison" and around and around.kind == "define" and word in DEFINE_VARIABLES:
            variable = DEFINE_VARIABLES[word]
            values = [Fact("Values:", variable.values)] if variable.values else []
            return span, [Code(f"%define {word}", dialect), Fact(variable.summary), *values]
        is_keyword = leaf.token.symbol in document.engine.parser.vocabulary.spellings
        if (is_keyword or word[0] == "%") and (directive := directives_of(dialect).get(word)):
            return span, [Code(directive.usage, dialect), Fact(directive.summary)]
    return None
