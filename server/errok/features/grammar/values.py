"""What `$2`, `$name`, `@1` and labels in actions stand for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from errok.features.grammar.host_code import (
    format_captures,
    is_shorthand,
    is_variable,
    pattern_variables,
)
from errok_grammar.dialects.bison.references import Places
from errok_grammar.dialects.labels import label_references
from errok_grammar.model import (
    Action,
    Alternative,
    Group,
    Item,
    Name,
    Reference,
    Repeat,
    Rule,
    SymbolItem,
)
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Span


class Slot(NamedTuple):
    """Something that has a value: a rule's left side, or an item of an alternative."""

    name: Name
    label: Name | None
    is_symbol: bool = True

    @property
    def title(self) -> str:
        return (self.label or self.name).text


class Value(NamedTuple):
    """A reference in an action, and the slot that it stands for."""

    reference: Reference
    slot: Slot
    is_field_too: bool = False  # as in Rust's `Call { name }`

    @property
    def spelling(self) -> Span | None:
        """Where it spells the slot's label or symbol; None if it goes by position."""
        target, title = self.reference.target, self.slot.title
        if target.text == "$" or not target.text.startswith(title):
            return None
        # What follows, as in `$left.kind`, is host code.
        return Span(target.span.start, target.span.start + len(title))


def slots_of(rule: Rule, alternative: Alternative) -> list[Slot]:
    """Indexed as `$n` is, with the rule itself at 0."""
    return [Slot(rule.name, rule.label), *map(_slot_of, alternative.items)]


def _slot_of(item: Item) -> Slot:
    if isinstance(item, Repeat):
        item = item.item
    if isinstance(item, SymbolItem):
        return Slot(item.name, item.label)
    return Slot(Name("(…)" if isinstance(item, Group) else "{…}", item.span), item.label, False)


def values_of(source: GrammarSource, rule: Rule) -> Iterator[Value]:
    """Each reference that stands for something."""
    for alternative in rule.alternatives:
        if source.dialect.name in ("cup", "rustlr"):
            yield from _named_values(source, rule, alternative)
            continue
        slots, places = slots_of(rule, alternative), Places(rule, alternative)
        for index, item in enumerate(alternative.items):
            for reference in item.references if isinstance(item, Action) else ():
                number = places.resolve(index, reference)
                if number is not None and 0 <= number < len(slots):
                    yield Value(reference, slots[number])


def _named_values(source: GrammarSource, rule: Rule, alternative: Alternative) -> Iterator[Value]:
    """CUP and rustlr give an action its values as plain variables."""
    text, variables = source.text, variables_of(source, alternative)
    for item in alternative.items:
        if not isinstance(item, Action):
            continue
        span, code = item.span, text[slice(*item.span)]
        slots = {s.title: s for s in reversed(variables) if s.name.span.start < span.start}
        if source.dialect.name == "cup":
            references = list(item.references)
            owner = Slot(rule.name, None) if item is alternative.items[-1] else _slot_of(item)
            for result in label_references(code, span.start, {"RESULT": "$"}):
                yield Value(result, owner)
        else:
            references = [*label_references(code, span.start, {name: name for name in slots})]
            references += [Reference(name.span, "", name) for name in format_captures(text, span)]
        for reference in references:
            slot = slots.get(reference.target.text)
            if slot and is_variable(source, span, reference.span):
                yield Value(reference, slot, is_shorthand(source, span, reference.span))


def variables_of(source: GrammarSource, alternative: Alternative) -> list[Slot]:
    """The labelled items, and a slot for each variable in rustlr's patterns."""
    slots = list(labels_of(alternative))
    for item in alternative.items if source.dialect.name == "rustlr" else ():
        if isinstance(item, SymbolItem):
            names = pattern_variables(source.text, item.name.span.end)
            slots += [Slot(item.name, name) for name in names]
    return slots


def labels_of(alternative: Alternative) -> Iterator[Slot]:
    """The labelled items, also those inside groups."""
    pending = list(reversed(alternative.items))
    while pending:
        item = pending.pop()
        if (slot := _slot_of(item)).label:
            yield slot
        inner = item.item if isinstance(item, Repeat) else item
        if isinstance(inner, Group):
            pending += [each for one in inner.alternatives for each in one.items][::-1]
