"""Completion: the keywords that the parser can take here, and the names in scope."""

from __future__ import annotations

import re
from itertools import chain, islice
from typing import TYPE_CHECKING

from errok.features.bindings import bindings_of
from errok.features.cursor import in_comment, typed_before
from errok.features.grammar.completion import grammar_completion
from errok.features.scopes import STRAY, USE
from errok.features.suggestions import Completion, Suggestion
from errok_parser.expected import expected_at
from errok_parser.rules import INVALID
from errok_parser.walk import Leaf, leaves_before

if TYPE_CHECKING:
    from errok.document import Document

_KEYWORD = re.compile(r"\S*[^\W\d_]\S*(?: \S+)*")
_SAMPLES = 2000  # how many of a file's names are tried for one that fits at the cursor
_PROSE = ("string", "regexp", "number")


def completion(document: Document, offset: int) -> Completion:
    root = document.parse.root
    leaf = next(leaves_before(root, offset), None)
    if leaf and in_comment(document, leaf, offset):
        return Completion(offset, offset, [])
    if document.source is not None:
        return grammar_completion(document, document.source, offset)
    start = offset - len(typed_before(document, offset, r"\w*"))
    if leaf and not leaf.trivia:
        if _is_prose(document, leaf) and (offset < leaf.end or start < offset or leaf.token.flaw):
            return Completion(offset, offset, [])
        # A name may hold more than letters: `$total`, `max-width`.
        is_name = start < offset or leaf.token.symbol == INVALID or _is_name(document, leaf)
        if is_name and not any(map(str.isspace, document.text[leaf.start : start])):
            start = leaf.start
    end = offset
    if leaf and start < end and document.parse.diagnostics and _is_keyword(document, leaf):
        # On its way to `input` the word is `in`, which recovery may have built a wrong tree on.
        document, end = document.edit(start, end, ""), start
    parser = document.engine.parser
    expected = set(expected_at(parser, document.parse, start))
    keywords = {
        rule.source: None
        for rule in parser.definition.token_rules
        if rule.literal and rule.symbol in expected and _KEYWORD.fullmatch(rule.source)
    }
    words = [Suggestion(word, "keyword") for word in sorted(keywords)]
    return Completion(start, offset, _names(document, start, end, expected) + words)


def _is_prose(document: Document, leaf: Leaf) -> bool:
    """A string or a number, whether or not the grammar gives it a colour."""
    kind, text = document.engine.roles.token_kinds.get(leaf.token.symbol), leaf.token.text
    if kind is None and re.match(r"[\"'\d]", text):
        return not _is_name(document, leaf)
    return kind in _PROSE


def _is_name(document: Document, leaf: Leaf) -> bool:
    mark, _ = bindings_of(document).name_at(leaf.start + 1) or (None, None)
    return (
        mark is not None
        and mark.event != STRAY
        and (mark.start, mark.end) == (leaf.start, leaf.end)
    )


def _is_keyword(document: Document, leaf: Leaf) -> bool:
    return leaf.token.symbol in document.engine.parser.vocabulary.spellings


def _names(document: Document, start: int, end: int, expected: set[int]) -> list[Suggestion]:
    lexer, roles = document.engine.parser.lexer, document.engine.roles
    before = next((e for e in leaves_before(document.parse.root, start) if not e.trivia), None)
    mode = (before and before.token.next_mode) or lexer.initial
    anchor = before.end if before else 0

    def fits(name: str) -> bool:
        return lexer.scan(name).token_at(0, mode).symbol in expected

    predefined = sorted(key for key in roles.predefined if fits(key[1]))
    # Only with a name in place does the tree tell what it is, and which scopes reach it.
    trial = document
    if start == end or not fits(document.text[start:end]):
        written = (mark.name for batch, _ in bindings_of(document).batches for mark in batch.marks)
        samples = chain((name for _, name in predefined), islice(filter(None, written), _SAMPLES))
        sample = next(filter(fits, samples), "")
        if not sample:
            return []
        trial = document.edit(start, end, sample)
    namespace: str | None = None
    if any(anchor - 1 <= error.start <= start for error in trial.parse.diagnostics):
        trial = document
    else:
        mark, _ = bindings_of(trial).name_at(start + 1) or (None, None)
        if mark is None or mark.event < USE:
            return []  # a field, or a name that is being declared
        namespace, anchor = None if mark.event == STRAY else mark.key[0], start
    bindings = bindings_of(trial)
    # Unless they are mistakes, the names that nothing binds are globals or come from elsewhere.
    free = [] if roles.undefined else bindings.unbound()
    names: dict[str, Suggestion] = {}
    for mark in (*reversed(bindings.visible_after(anchor).values()), *free):
        is_new = mark.name not in names and mark.start != start
        if is_new and namespace in (None, mark.key[0]) and fits(mark.name):
            names[mark.name] = Suggestion(mark.name, mark.kind or "variable", mark.kind)
    for space, name in predefined:
        if namespace in (None, space):
            names.setdefault(name, Suggestion(name, "variable", "predefined"))
    return list(names.values())
