"""What `$2`, `$name`, `@1` and labels in actions stand for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from errok_grammar.dialects.bison.references import Places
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


def values_of(rule: Rule) -> Iterator[Value]:
    """Each reference that stands for something, in file order."""
    for alternative in rule.alternatives:
        slots, places = slots_of(rule, alternative), Places(rule, alternative)
        for index, item in enumerate(alternative.items):
            for reference in item.references if isinstance(item, Action) else ():
                if reference.sigil:
                    number = places.resolve(index, reference)
                else:
                    labels = [slot.label and slot.label.text for slot in slots[: index + 1]]
                    wanted = reference.target.text
                    number = next((n for n, label in enumerate(labels) if label == wanted), None)
                if number is not None and 0 <= number < len(slots):
                    yield Value(reference, slots[number])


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
