"""The names and values of a grammar as entities, across the files that it imports."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence, Set

from errok.features.entity import Entity, Mention, holds
from errok.features.grammar.groupings import GroupingName, groupings_in
from errok.features.grammar.values import Slot, Value, labels_of, values_of, variables_of
from errok_grammar.compile.modes import MAIN
from errok_grammar.imports import reached
from errok_grammar.model import Declaration, Entry, Name, Rule, is_literal, names_in
from errok_grammar.source import GrammarSource
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Span
from errok_parser.walk import leaves_of

# In these .errok declarations an entry is `rule[child]`, with the child as its tag.
PLACE_KINDS = frozenset(("highlight", "outline", "bind", "use"))
_BORROWED_TYPE = re.compile(r"(?:(?<!:):(?!:)|@)\s*([^\s>]+)")


def family_of(source: GrammarSource, others: Sequence[GrammarSource] = ()) -> list[GrammarSource]:
    """`source` first, then what it imports, then those of `others` that share a file with it."""
    members = {source.path: source}
    members |= {each.path: each.source for each, _ in reached(source.direct_imports) if each.source}
    own = set(members)
    for other in others:
        if not own.isdisjoint(other.imports):
            members.setdefault(other.path, other)
    return list(members.values())


def grammar_entity_at(
    source: GrammarSource, offset: int, importers: Sequence[GrammarSource] = ()
) -> Entity | None:
    family = family_of(source, importers)
    rule = source.rule_at(offset)
    if rule and (entity := _entity_in_rule(family, rule, offset)):
        return entity
    for grouping in groupings_in(family):
        if grouping.source is source and holds(grouping.name.span, offset):
            return _grouping_entity(family, grouping)
    for declaration in source.declarations:
        for entry in declaration.entries if holds(declaration.span, offset) else ():
            child = _child_of(declaration, entry)
            if child and holds(child.span, offset) and _labels(family, entry.name.text, child.text):
                return _rule_label(family, entry.name.text, child)
            for name in (entry.name, entry.alias, child, _lender(source, declaration, entry)):
                if name and holds(name.span, offset):
                    return symbol_entity(family, name)
    for name in _strays(source, source.table.symbols.keys()):
        if holds(name.span, offset):
            return symbol_entity(family, name)
    return None


def _entity_in_rule(family: list[GrammarSource], rule: Rule, offset: int) -> Entity | None:
    # Where two names touch, the cursor is on the second.
    names = [name for name in (rule.name, *names_in(rule)) if holds(name.span, offset)]
    if names:
        return symbol_entity(family, max(names, key=lambda name: name.span))
    values = list(values_of(family[0], rule))
    for value in values:
        if holds(value.reference.span, offset):
            spelling = value.spelling
            if spelling and value.slot.is_symbol and not value.slot.label:
                entity = symbol_entity(family, Name(value.slot.name.text, spelling))
                return entity._replace(definitions=[Mention(*value.slot.name.span)])
            if spelling and value.slot.label and _spans_rule(family, rule, value.slot.label):
                return _rule_label(family, rule.name.text, Name(value.slot.title, spelling))
            return _value_entity(value.slot, values, _mention_of(value))
    labelled = [slot for each in rule.alternatives for slot in variables_of(family[0], each)]
    for slot in (Slot(rule.name, rule.label), *labelled):
        if slot.label and holds(slot.label.span, offset):
            if _spans_rule(family, rule, slot.label):
                return _rule_label(family, rule.name.text, slot.label)
            return _value_entity(slot, values, Mention(*slot.label.span))
    return None


def _mention_of(value: Value, path: str | None = None) -> Mention:
    spelling, reference = value.spelling, value.reference
    if spelling is None:
        return Mention(*reference.span, path, spelled=False)
    bracketed = reference.span.end > reference.target.span.end
    lead = f"{value.slot.title}: " if value.is_field_too else ""
    return Mention(*spelling, path, bare=bool(reference.sigil) and not bracketed, lead=lead)


def _value_entity(slot: Slot, values: list[Value], asked: Mention) -> Entity:
    """One item of one alternative. It is defined where its symbol stands."""
    definition = Mention(*slot.name.span, spelled=False)
    mentions = [definition, *(_mention_of(value) for value in values if value.slot == slot)]
    if slot.label:
        mentions.append(Mention(*slot.label.span))
    if slot.label and asked.spelled:
        return Entity(slot.label.text, "label", asked, [definition], sorted(mentions))
    fixed = "this value goes by its position, and has no name to change"
    return Entity(slot.title, "value", asked, [definition], sorted(mentions), fixed)


def _grouping_entity(family: list[GrammarSource], asked: GroupingName) -> Entity:
    name = asked.name.text
    found = {
        Mention(*each.name.span, _path_of(family, each.source)): each.declares
        for each in groupings_in(family)
        if (each.kind, each.name.text) == (asked.kind, name)
    }
    definitions = [mention for mention, declares in found.items() if declares]
    fixed = f"`{name}` is built in" if (asked.kind, name) == ("mode", MAIN) else ""
    asked_at = Mention(*asked.name.span)
    return Entity(name, asked.kind, asked_at, definitions, _in_order(list(found)), fixed)


def _child_of(declaration: Declaration, entry: Entry) -> Name | None:
    return entry.tag if declaration.kind in PLACE_KINDS else None


def _lender(source: GrammarSource, declaration: Declaration, entry: Entry) -> Name | None:
    """The rule in a rustlr type such as `: Expr`, `@Expr` or `Vec<@Expr>`."""
    if entry.tag and declaration.kind == "nterm" and source.dialect.name == "rustlr":
        found = _BORROWED_TYPE.search(source.text, *entry.tag.span)
        if found and (found.start() == entry.tag.span.start or found[0][0] == "@"):
            return Name(found[1], Span(*found.span(1)))
    return None


def _labels(family: list[GrammarSource], rule_name: str, label: str) -> list[Mention]:
    return [
        Mention(*slot.label.span, _path_of(family, source))
        for source in family
        for rule in source.rules_defining(rule_name)
        for alternative in rule.alternatives
        for slot in variables_of(source, alternative)
        if slot.label and slot.label.text == label
    ]


def _roles_naming(family: list[GrammarSource], rule_name: str, label: str) -> list[Mention]:
    return [
        Mention(*child.span, _path_of(family, source))
        for source in family
        for declaration in source.declarations
        for entry in declaration.entries
        if (child := _child_of(declaration, entry))
        and (entry.name.text, child.text) == (rule_name, label)
    ]


def _spans_rule(family: list[GrammarSource], rule: Rule, label: Name) -> bool:
    """Other tools' labels hold in one alternative, unless a role of an importer names them."""
    is_own = family[0].dialect.name == "errok"
    return is_own or (
        label != rule.label and bool(_roles_naming(family, rule.name.text, label.text))
    )


def _rule_label(family: list[GrammarSource], rule_name: str, label: Name) -> Entity:
    """A label that holds in all of its rule, and is named by `rule[label]`."""
    definitions = _labels(family, rule_name, label.text)
    in_actions = [
        _mention_of(value, _path_of(family, source))
        for source in family
        for rule in source.rules_defining(rule_name)
        for value in values_of(source, rule)
        if value.slot.label and value.slot.label != rule.label and value.slot.title == label.text
    ]
    mentions = _in_order(definitions + in_actions + _roles_naming(family, rule_name, label.text))
    return Entity(label.text, "label", Mention(*label.span), definitions, mentions)


def symbol_entity(family: list[GrammarSource], asked: Name) -> Entity:
    """A token is one entity with its aliases, and a rule with all of its pieces."""
    symbol = family[0].table.symbols.get(asked.text)
    name = symbol.name if symbol else asked.text
    spellings = {asked.text, name}
    for source in family:
        spellings.update(key for key, each in source.table.symbols.items() if each.name == name)
    # The best places to call its definition come first: rules, declarations, precedence lines.
    defining: tuple[list[Mention], ...] = ([], [], [])
    mentions: list[Mention] = []
    for source in family:
        path = _path_of(family, source)
        # A rule may share its name with a mode.
        groupings = {each.name for each in groupings_in(family) if each.source is source}
        for found, rank in _names_of(family, source, spellings):
            if found in groupings:
                continue
            mentions.append(Mention(*found.span, path, found.text == name))
            if rank is not None and mentions[-1] not in defining[rank]:
                defining[rank].append(mentions[-1])
        for rule in source.rules_mentioning([name]):
            mentions += [
                _mention_of(value, path)
                for value in values_of(source, rule)
                if value.spelling and not value.slot.label and value.slot.name.text == name
            ]
    fixed = ""
    # In rustlr a token such as `+` is declared by its text.
    if is_literal(asked.text) or not re.search(r"[\w.$]", asked.text):
        fixed = f"`{asked.text}` is a token's text, not a name"
    elif any(name in source.dialect.predeclared for source in family):
        fixed = f"`{name}` is built in"
    kind = "" if symbol is None else "token" if symbol.terminal else "rule"
    definitions = next((places for places in defining if places), [])
    asked_at = Mention(*asked.span, None, asked.text == name)
    return Entity(name, kind, asked_at, definitions, _in_order(mentions), fixed)


def _names_of(
    family: list[GrammarSource], source: GrammarSource, spellings: set[str]
) -> Iterator[tuple[Name, int | None]]:
    """Each mention outside host code, with its rank as a definition if it is one."""
    for declaration in source.declarations:
        declares = declaration.kind == "nterm" or declaration.kind in source.dialect.token_kinds
        rank = (2 if declaration.kind in ASSOCIATIVITIES else 1) if declares else None
        for entry in declaration.entries:
            if entry.name.text in spellings:
                yield entry.name, rank
            for other in (entry.alias, _lender(source, declaration, entry)):
                if other and other.text in spellings:
                    yield other, None
            child = _child_of(declaration, entry)
            if (
                child
                and child.text in spellings
                and not _labels(family, entry.name.text, child.text)
            ):
                yield child, None
    for rule in source.rules_mentioning(spellings):
        if rule.name.text in spellings:
            yield rule.name, 0
        yield from ((name, None) for name in names_in(rule) if name.text in spellings)
    yield from ((name, None) for name in _strays(source, spellings))


def _strays(source: GrammarSource, spellings: Set[str]) -> Iterator[Name]:
    """Words in damaged text, which the model may have lost, unless it knows them as labels."""
    for element, offset in source.damage:
        rule = source.rule_at(offset + element.width - 1)
        slots = [slot for each in rule.alternatives for slot in labels_of(each)] if rule else []
        labels = {slot.label.span.start for slot in slots if slot.label}
        for token, start, is_trivia in leaves_of(element, offset):
            if token.text in spellings and not is_trivia and start not in labels:
                yield Name(token.text, Span(start, start + len(token.text)))


def _path_of(family: list[GrammarSource], source: GrammarSource) -> str | None:
    return None if source is family[0] else source.path


def _in_order(mentions: list[Mention]) -> list[Mention]:
    unique = {(mention.path or "", mention.start): mention for mention in reversed(mentions)}
    return [unique[place] for place in sorted(unique)]
