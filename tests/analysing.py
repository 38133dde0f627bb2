"""Runs the slow lane on a grammar's text."""

from errok.document import Document
from errok_grammar.analysis import analyse
from errok_grammar.loading import load_bundled


def grammar_of(text, dialect="bison"):
    document = Document.parsed(load_bundled(dialect), text)
    assert not [found for found in document.diagnostics if found.severity == "error"], text
    return document.source.grammar


def findings(text, dialect="bison", codes=None):
    found = analyse(grammar_of(text, dialect))
    return [each for each in found if codes is None or each.code in codes]


def marked(text, place):
    return text[place.start : place.end]


def fixed(text, fix):
    for edit in sorted(fix.edits, reverse=True):
        text = edit.apply(text)
    return text
