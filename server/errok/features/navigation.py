"""The entity under the cursor, which answers definition, references and document highlights."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from errok.features.bindings import bindings_of, predefined_keys
from errok.features.entity import Entity, Mention, holds
from errok.features.grammar.entities import grammar_entity_at
from errok.features.scopes import STRAY, USE

if TYPE_CHECKING:
    from errok.document import Document


def entity_at(document: Document, offset: int, importers: Sequence[Document] = ()) -> Entity | None:
    """`importers` are other grammars to look for mentions in; imports are always looked in."""
    if document.source is not None:
        others = [other.source for other in importers if other.source]
        return grammar_entity_at(document.source, offset, others)
    bindings = bindings_of(document)
    found = bindings.name_at(offset)
    if found is None or (found[0].event == STRAY and found[1] is None):
        return None
    asked, binding = found
    name = asked.name
    marks = sorted(
        (
            mark
            for mark, its in bindings.names(asked.key[1])
            if its == binding and mark.key == asked.key
        ),
        key=lambda mark: mark.start,
    )
    defining = {mark.start for mark in marks if mark.event < USE}
    fixed = ""
    if binding is None:
        defining = _outlined(document, name)
        is_known = asked.key in predefined_keys(document.engine.roles)
        fixed = f"`{name}` is {'predefined' if is_known else 'not defined in this file'}"
    # A name may be both bound and used where it stands.
    mentions = list(dict.fromkeys(Mention(mark.start, mark.end) for mark in marks))
    return Entity(
        name,
        binding.kind if binding else "",
        Mention(asked.start, asked.end),
        [mention for mention in mentions if mention.start in defining],
        mentions,
        fixed,
    )


def import_at(document: Document, offset: int) -> Entity | None:
    """The path in an `%import`, whose definition is the start of that file."""
    for each in document.source.direct_imports if document.source else ():
        if each.source and holds(each.span, offset):
            asked = Mention(*each.span)
            return Entity(each.path, "", asked, [Mention(0, 0, each.path)], [asked])
    return None


def _outlined(document: Document, name: str) -> set[int]:
    """Where the outline has this name. That defines one which nothing binds, such as a global."""
    starts, pending = set(), list(document.outline)
    while pending:
        symbol = pending.pop()
        pending += symbol.children
        if symbol.name == name:
            starts.add(symbol.start)
    return starts
