"""Hover in a grammar: rules, tokens, the values in actions, lexer modes, and directives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from errok.features.card import Card, Code, Fact, Quote
from errok.features.cursor import comment_above, comment_beside
from errok.features.entity import Entity, holds
from errok.features.grammar.directives import DEFINE_VARIABLES, directives_of
from errok.features.grammar.entities import family_of, grammar_entity_at
from errok.features.grammar.groupings import groupings_in
from errok.features.grammar.sets import sets_of
from errok.features.grammar.unions import union_members
from errok.features.grammar.values import labels_of, slots_of
from errok_grammar.compile.modes import MAIN
from errok_grammar.model import Action, Alternative, Declaration, Entry, Group, Item, Repeat, Symbol
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Span
from errok_parser.walk import Leaf, leaf_at, leaves_before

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
        is_place = "@" in document.text[max(entity.asked.start - 1, 0) : entity.asked.start + 1]
        is_place = is_place and source.dialect.name == "bison"
        return span, _value_card(document, source, entity, "location" if is_place else "value")
    if entity.kind in ("mode", "namespace"):
        return span, list(_grouping_card(document, source, entity))
    symbol = source.table.symbols.get(entity.name)
    return (span, symbol_card(document, source, symbol)) if symbol else None


def symbol_card(document: Document, source: GrammarSource, symbol: Symbol) -> Card:
    card = list((_token_card if symbol.terminal else _rule_card)(document, source, symbol))
    if symbol.type:
        # A tag such as `<node>` says little without its member of the `%union`.
        member = union_members(source).get(symbol.type)
        fact = Fact("Type, in the union:", [member]) if member else Fact("Type:", [symbol.type])
        card.insert(1 + any(isinstance(block, Quote) for block in card), fact)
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
    sets = sets_of(source)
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
    keyword = "terminal" if source.dialect.name in ("cup", "rustlr") else "%token"
    plain = " ".join([keyword, symbol.name, *(aliases or filter(None, [symbol.alias]))])
    written = dict.fromkeys(filter(None, (_with_its_spellings(*place) for place in places)))
    yield Code("\n".join(list(written)[:MOST_ALTERNATIVES]) or plain, source.dialect.name)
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


def _with_its_spellings(source: GrammarSource, declaration: Declaration, entry: Entry) -> str:
    """A token's declaration as written, where that tells how it is lexed."""
    keyword = source.text[slice(*declaration.keyword)]
    if source.dialect.name == "rustlr":
        is_own = keyword.endswith("terminal") and keyword != "terminal"
        return source.text[slice(*declaration.span)].strip() if is_own else ""
    if declaration.kind == "delimited":
        return source.text[slice(*declaration.span)]
    if source.dialect.name == "errok" and entry.span != entry.name.span:
        return f"{keyword} {source.text[slice(*entry.span)]}"
    return ""


def _grouping_card(
    document: Document, source: GrammarSource, entity: Entity
) -> Iterator[Code | Quote | Fact]:
    """A mode or a namespace, as the declarations that mention it."""
    mentions = [
        each
        for each in groupings_in(family_of(source))
        if (each.kind, each.name.text) == (entity.kind, entity.name)
    ]
    mentions.sort(key=lambda each: not each.declares)
    rows = dict.fromkeys(each.source.text[slice(*each.declaration.span)] for each in mentions)
    yield Code("\n".join(list(rows)[:MOST_ALTERNATIVES]), "errok")
    first = mentions[0]
    is_own = first.declares and first.source is source
    if comment := is_own and comment_above(document, first.name.span.start):
        yield Quote(comment)
    if entity.kind == "namespace":
        yield Fact("A namespace. Its names never meet those of another.")
    elif entity.name == MAIN:
        yield Fact("The lexer starts in this mode. It holds every token that no other mode names.")
    else:
        yield Fact("A lexer mode.")


def _value_card(document: Document, source: GrammarSource, entity: Entity, what: str) -> Card:
    """The symbol that a label or `$2` stands for."""
    place = next((each.start for each in entity.definitions if each.path is None), None)
    rule = None if place is None else source.rule_at(place)
    for alternative in rule.alternatives if rule else ():
        for slot in (*slots_of(rule, alternative), *labels_of(alternative)) if rule else ():
            if place in (slot.name.span.start, slot.label and slot.label.span.start):
                symbol = source.table.symbols.get(slot.name.text)
                heading = Fact(f"The {what} of", [slot.name.text])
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
        if is_keyword and dialect == "cup":
            word = _first_keyword(document, leaf)
        if (is_keyword or word[0] == "%") and (directive := directives_of(dialect).get(word)):
            return span, [Code(directive.usage, dialect), Fact(directive.summary)]
    return None


def _first_keyword(document: Document, leaf: Leaf) -> str:
    """Some of CUP's directives have two words, such as `non terminal` and `start with`."""
    earlier = (each for each in leaves_before(document.parse.root, leaf.start) if not each.trivia)
    before = next((each.token.text for each in earlier), "")
    is_second = before == "non" or leaf.token.text in ("with", "code")
    return before if is_second else leaf.token.text
