"""Completion: the keywords that the parser can take here, and the names in scope."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from errok.features.bindings import bindings_of
from errok.features.cursor import in_comment, typed_before
from errok.features.grammar.completion import grammar_completion
from errok.features.scopes import STRAY, USE, Key, Mark
from errok.features.suggestions import Completion, Suggestion
from errok_parser.expected import expected_at
from errok_parser.walk import Leaf, leaves_before

if TYPE_CHECKING:
    from errok.document import Document

_KEYWORD = re.compile(r"\S*[^\W\d_]\S*(?: \S+)*")
_PROSE = ("string", "regexp", "number")


def completion(document: Document, offset: int) -> Completion:
    root = document.parse.root
    leaf = next(leaves_before(root, offset), None)
    if leaf and in_comment(document, leaf, offset):
        return Completion(offset, [])
    if document.source is not None:
        return grammar_completion(document, document.source, offset)
    start = offset - len(typed_before(document, offset, r"\w*"))
    if leaf and not leaf.trivia:
        is_prose = document.engine.roles.token_kinds.get(leaf.token.symbol) in _PROSE
        if is_prose and (offset < leaf.end or start < offset or leaf.token.flaw):
            return Completion(offset, [])
        if start < offset and not any(map(str.isspace, document.text[leaf.start : start])):
            start = leaf.start  # a name may hold more than letters: `$total`, `max-width`
    before = next((each for each in leaves_before(root, start) if not each.trivia), None)
    parser = document.engine.parser
    expected = set(expected_at(parser, document.parse, start))
    keywords = {
        rule.source: None
        for rule in parser.definition.token_rules
        if rule.literal and rule.symbol in expected and _KEYWORD.fullmatch(rule.source)
    }
    names = _names(document, before, start, offset, expected)
    return Completion(start, [*names, *(Suggestion(word, "keyword") for word in sorted(keywords))])


def _names(
    document: Document, before: Leaf | None, start: int, end: int, expected: set[int]
) -> list[Suggestion]:
    lexer, roles = document.engine.parser.lexer, document.engine.roles
    mode = (before and before.token.next_mode) or lexer.initial
    anchor = before.end if before else 0

    def fits(name: str) -> bool:
        return lexer.scan(name).token_at(0, mode).symbol in expected

    visible = bindings_of(document).visible_after(anchor)
    # The word that is being typed may be a binding itself.
    visible = {
        key: mark for key, mark in visible.items() if mark.start != start and fits(mark.name)
    }
    predefined = sorted(filter(fits, roles.predefined))
    sample = next(iter([*(mark.name for mark in visible.values()), *predefined]), None)
    if sample is None:
        return []
    is_typed = start < end and fits(document.text[start:end])
    trial = document if is_typed else document.edit(start, end, sample)
    visible, is_use = _narrowed(trial, anchor, start, visible)
    names = {
        mark.name: Suggestion(mark.name, mark.kind, mark.kind)
        for mark in reversed(visible.values())
    }
    for name in predefined if is_use else ():
        names.setdefault(name, Suggestion(name, "variable", "predefined"))
    return list(names.values())


def _narrowed(
    trial: Document, anchor: int, start: int, visible: dict[Key, Mark]
) -> tuple[dict[Key, Mark], bool]:
    """The bindings that fit, and whether any name may, judging by a text with a name typed in."""
    if any(anchor - 1 <= error.start <= start for error in trial.parse.diagnostics):
        return visible, True
    mark, _ = bindings_of(trial).name_at(start + 1) or (None, None)
    if mark is None or mark.event < USE:
        return {}, False  # a field, or a name that is being declared
    if mark.event == STRAY:
        return visible, True
    in_scope = bindings_of(trial).visible_after(start + 1)
    return {
        key: each for key, each in visible.items() if key[0] == mark.key[0] and key in in_scope
    }, True
