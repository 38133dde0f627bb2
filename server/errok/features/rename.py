"""Renaming. The new text is parsed and bound again, and must mean what the old one did."""

from __future__ import annotations

import re
from collections.abc import Sequence

from errok.changes import applied
from errok.document import Document
from errok.features.bindings import bindings_of, folded
from errok.features.entity import Entity, Mention
from errok.features.grammar.entities import family_of
from errok.features.grammar.naming import objection_to
from errok.features.navigation import entity_at
from errok.limits import TOO_LARGE_TO_REWRITE
from errok_parser.diagnostics import Edit
from errok_parser.rules import INVALID
from errok_parser.tree import Token
from errok_parser.walk import leaf_at, leaves_before

_QUOTES = ('"', "'", "`")


class RenameError(Exception):
    """Its message says why, in words for the user."""


def renamable(document: Document, offset: int, importers: Sequence[Document] = ()) -> Entity:
    if document.is_too_large_to_rewrite:
        raise RenameError(TOO_LARGE_TO_REWRITE)
    entity = entity_at(document, offset, importers)
    if entity is None:
        raise RenameError("there is no name to rename here")
    if entity.fixed:
        raise RenameError(entity.fixed)
    return entity


def rename(
    document: Document, offset: int, name: str, importers: Sequence[Document] = ()
) -> dict[str | None, list[Edit]]:
    """The edits in file order, by path. None stands for the document itself."""
    entity = renamable(document, offset, importers)
    if name == entity.name:
        return {}
    _check_quotes(document, entity.name)
    texts: dict[str | None, str] = {}
    if document.source is None:
        _check_bound_name(document, entity, name)
    else:
        family = family_of(document.source, [each.source for each in importers if each.source])
        texts = {member.path: member.text for member in family[1:]}
        if objection := objection_to(name, entity, family):
            raise RenameError(f"`{name}` is {objection}")
    edits: dict[str | None, list[Edit]] = {}
    for mention in entity.mentions:
        if mention.spelled:
            written = f"[{name}]" if mention.bare and not name.isidentifier() else name
            edit = Edit(mention.start, mention.end, mention.lead + written)
            edits.setdefault(mention.path, []).append(edit)
    texts[None] = document.text
    renamed = {path: applied(texts[path], changes) for path, changes in edits.items()}
    _check_meaning(document, offset, name, edits[None], renamed)
    return edits


def _check_quotes(document: Document, name: str) -> None:
    """Near a lost quote, nobody can tell a use of the name from a word in a string."""
    lines, roles = document.lines, document.engine.roles
    word, flags = rf"(?<!\w){re.escape(name)}(?!\w)", re.IGNORECASE if roles.caseless else 0
    for line in sorted({lines.line_of(error.start) for error in document.parse.diagnostics}):
        start, end = lines.start_of(line), lines.end_of(line)
        has_lost_one = False
        for leaf in leaves_before(document.parse.root, end):
            if leaf.end <= lines.start_of(line):
                break
            if not leaf.trivia:
                start, end = min(start, leaf.start), max(end, leaf.end)
                has_lost_one |= _lacks_a_quote(leaf.token)
        if has_lost_one and re.compile(word, flags).search(document.text, start, end):
            raise RenameError(f"mend the string on line {line + 1} first: it may hold `{name}`")


def _lacks_a_quote(token: Token) -> bool:
    """Where strings may hold line breaks, it can only be seen to run on."""
    is_quoted = token.text.startswith(_QUOTES) or token.text.endswith(_QUOTES)
    return is_quoted and (bool(token.flaw) or token.lexed == INVALID or "\n" in token.text)


def _check_bound_name(document: Document, entity: Entity, name: str) -> None:
    parser = document.engine.parser
    leaf = leaf_at(document.parse.root, entity.asked.start)
    if leaf and leaf.end == entity.asked.end:
        token = parser.lexer.scan(name).token_at(0, leaf.token.mode or parser.lexer.initial)
        taken_as = (token.symbol, parser.definition.fallbacks.get(token.symbol))
        if token.text != name or leaf.token.symbol not in taken_as:
            is_keyword = token.text == name and name.isidentifier()
            raise RenameError(f"`{name}` is {'a keyword' if is_keyword else 'not a valid name'}")
    old, new = (folded(document.engine.roles, each) for each in (entity.name, name))
    if new != old and new in bindings_of(document).bound_beside(entity.definitions[0].start):
        raise RenameError(f"`{name}` is already defined in this scope")


def _check_meaning(
    document: Document, offset: int, name: str, edits: list[Edit], texts: dict[str | None, str]
) -> None:
    def read(path: str) -> str:
        return texts[path] if path in texts else document.read(path)

    parse = document.parse
    new = Document.parsed(
        document.engine, texts[None], document.path, parse.recovery, parse.sync, read
    )
    errors, old_errors = (
        [d for d in each.diagnostics if d.severity == "error"] for each in (new, document)
    )
    if len(errors) > len(old_errors):
        known = {error.message for error in old_errors}
        message = next((e.message for e in errors if e.message not in known), errors[0].message)
        raise RenameError(f"`{name}` would cause an error: {message}")
    before = renamable(document, offset)
    after = entity_at(new, _moved(before.asked, edits) + 1)
    if after is None or after.name != name or len(after.mentions) != len(before.mentions):
        raise RenameError(f"`{name}` would be confused with another `{name}`")


def _moved(mention: Mention, edits: list[Edit]) -> int:
    earlier = (edit for edit in edits if edit.start < mention.start)
    growth = sum(len(edit.text) - (edit.end - edit.start) for edit in earlier)
    return mention.start + growth + len(mention.lead)
