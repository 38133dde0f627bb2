"""What a name stands for, in the one form that navigation and renaming work on.

`bindings` makes entities for any language, from its roles. `grammar.entities` makes them for
grammar files, where aliases, labels, `$2` and imports say more than roles can.
"""

from __future__ import annotations

from typing import NamedTuple

from errok_parser.diagnostics import Span


class Mention(NamedTuple):
    start: int
    end: int
    path: str | None = None  # None in the document that was asked about
    spelled: bool = True  # it is written as the name, which an alias or `$2` is not
    bare: bool = False  # it follows `$` or `@`, where a name with dots or dashes needs brackets
    lead: str = ""  # what a new name needs before it: a field's name that this stood for too


class Entity(NamedTuple):
    name: str
    # In a grammar "rule", "token", "label", "value", "mode" or "namespace"; else a `%bind` type.
    kind: str  # "" if it is not defined
    asked: Mention  # the mention under the cursor
    definitions: list[Mention]
    mentions: list[Mention]  # with the definitions, in file order
    fixed: str = ""  # why it cannot be renamed, if it cannot


def holds(span: Span, offset: int) -> bool:
    """A cursor just after a name is on it."""
    return span.start <= offset <= span.end
