"""What holds for every tree and document, whatever its text and the edits that led to it."""

from contextlib import suppress
from itertools import pairwise

from errok.changes import applied
from errok.document import Document
from errok.features.card import as_markdown
from errok.features.completion import completion
from errok.features.fixes import fixes_in
from errok.features.folding import folds
from errok.features.formatting import FormatError, format_edits
from errok.features.grammar.annotations import use_counts, value_hints
from errok.features.grammar.calls import caller_at, incoming_calls, outgoing_calls
from errok.features.hover import hover
from errok.features.navigation import entity_at
from errok.features.rename import RenameError, rename
from errok.features.selection import selection_spans
from errok_parser.diagnostics import Span
from errok_parser.tree import Token
from errok_parser.walk import children_of, leaves_of, text_of
from support.features import highlights


def visible_tree(root):
    """All of a tree but how its lists are chunked."""
    rows, pending = [], [(0, None, root)]
    while pending:
        depth, label, element = pending.pop()
        if isinstance(element, Token):
            rows.append((depth, label, element.symbol, element.text, element.flaw))
            pending += [(depth + 1, None, piece) for piece in element.trivia]
        else:
            rows.append((depth, label, element.symbol, element.damaged))
            pending += [(depth + 1, child.label, child.element) for child in children_of(element)]
    return rows


def check_invariants(parse):
    assert text_of(parse.root) == parse.text
    pending = [parse.root]
    while pending:
        element = pending.pop()
        if isinstance(element, Token):
            assert element.pad == sum(piece.width for piece in element.trivia)
            pending += element.trivia
        else:
            assert element.width == sum(child.width for child in element.children)
            assert element.damaged or not any(child.damaged for child in element.children)
            pending += element.children
    assert parse.root.damaged == bool(parse.diagnostics)
    assert list(parse.diagnostics) == sorted(parse.diagnostics, key=lambda d: d.start)
    for diagnostic in parse.diagnostics:
        edits = [edit for fix in diagnostic.fixes for edit in fix.edits]
        for place in (diagnostic, *diagnostic.related, *edits):
            assert 0 <= place.start <= place.end <= len(parse.text)


def check_document(document):
    """It equals a fresh one, and all that it points at lies in its text."""
    fresh = Document.parsed(document.engine, document.text, document.path)
    check_invariants(document.parse)
    assert visible_tree(document.parse.root) == visible_tree(fresh.parse.root)
    assert document.diagnostics == fresh.diagnostics
    assert document.outline == fresh.outline
    assert highlights(document) == highlights(fresh)
    assert folds(document) == folds(fresh)
    if document.source:
        assert document.source.grammar == fresh.source.grammar

    size = len(document.text)
    for diagnostic in document.diagnostics:
        assert diagnostic.message
        for place in (diagnostic, *diagnostic.related):
            assert 0 <= place.start <= place.end <= size
    for _, fix in fixes_in(document, document.diagnostics, Span(0, size)):
        _check_apart(sorted(fix.edits), size)
        assert applied(document.text, fix.edits) != document.text
    _check_apart(highlights(document), size)
    assert all(first < last < len(document.lines) for first, last, _ in folds(document))
    if document.source:
        assert all(hint.label for hint in value_hints(document.source, Span(0, size)))
        assert all(lens.name.span.end <= size for lens in use_counts(document.source))
        check_formatting(document)
    pending = [(symbol, 0, size) for symbol in document.outline]
    while pending:
        symbol, start, end = pending.pop()
        assert start <= symbol.full_start <= symbol.start < symbol.end <= symbol.full_end <= end
        pending += [(child, symbol.full_start, symbol.full_end) for child in symbol.children]


def check_features_at(document, offset):
    size = len(document.text)
    spans = selection_spans(document, offset)
    assert spans[0].start <= offset <= spans[0].end
    assert all(
        outer.start <= inner.start <= inner.end <= outer.end for inner, outer in pairwise(spans)
    )
    line_start = document.lines.start_of(document.lines.line_of(offset))
    assert line_start <= completion(document, offset).start <= offset
    if found := hover(document, offset):
        assert found[0].start <= offset <= found[0].end and as_markdown(found[1])
    if entity := entity_at(document, offset):
        # A mid-rule action is a mention of its own value, and may hold others.
        _check_apart([each for each in entity.mentions if each.spelled], size)
        assert all(0 <= each.start < each.end <= size for each in entity.mentions)
        assert any(each.start == entity.asked.start for each in entity.mentions)
        with suppress(RenameError):
            edits = rename(document, offset, "fresh")[None]
            assert {document.text[edit.start : edit.end] for edit in edits} == {entity.name}
    if document.source and (caller := caller_at(document.source, offset)):
        for calls in (incoming_calls, outgoing_calls):
            assert all(call.spans for call in calls(document.source, caller.rule.name.text))


def check_formatting(document):
    """Only a syntax error stops it. It keeps the tokens, and leaves nothing to do a second time."""
    try:
        edits = format_edits(document)
    except FormatError as error:
        assert error.cause is not None
        return
    _check_apart(edits, len(document.text))
    formatted = Document.parsed(document.engine, applied(document.text, edits), document.path)
    assert _words(formatted) == _words(document)
    assert not format_edits(formatted)


def _words(document):
    """Formatting may add a rule's `;`."""
    words = (token.text.strip() for token, _, _ in leaves_of(document.parse.root))
    return [word for word in words if word not in ("", ";")]


def _check_apart(places, size):
    ends = [0, *(offset for place in places for offset in (place.start, place.end)), size]
    assert all(one <= other for one, other in pairwise(ends))
