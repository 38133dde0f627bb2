"""Seeded slips in a CUP and a rustlr file: each costs one syntax error and no outline."""

import random
import re
from pathlib import Path

import pytest

from errok.document import Document
from errok_grammar.loading import load_bundled

HERE = Path(__file__).parent
FILES = {"cup": "ledger.cup", "rustlr": "ledger.grammar"}
# What a slip may touch is in the first group: no comment, and of Java only its delimiters.
WORDS = {
    "cup": r"(?s)/\*.*?\*/|//[^\n]*|(?<=\{:).*?(?=:\})|(\{:|:\}|::=|%?\w+|\S)",
    "rustlr": r"#.*|EOF|(?<=\{)[^{}]+|(\S+)",
}
SLIPS = 250
CLEAN_SHARE = 0.95


def slipped(text, words, rng):
    """The text with one word deleted, inserted, replaced or cut off, and the slip's line."""
    word, other = rng.choice(words), rng.choice(words)[0]
    start, end = word.span()
    end, written = rng.choice(
        [(end, " "), (start, f" {other} "), (end, f" {other} "), (text.index("\n", start), "")]
    )
    return text[:start] + written + text[end:], text.count("\n", 0, start)


def rules_by_line(document):
    rules = (symbol for symbol in document.outline if symbol.kind == "function")
    return {document.lines.line_of(rule.start): rule.name for rule in rules}


@pytest.mark.parametrize("dialect", FILES)
def test_a_slip_costs_one_error_and_no_outline(dialect):
    text = (HERE / FILES[dialect]).read_text("utf-8")
    clean = Document.parsed(load_bundled(dialect), text)
    assert clean.diagnostics == []
    words = [word for word in re.finditer(WORDS[dialect], text) if word[1]]
    rng = random.Random(1)
    judged, misses = 0, []
    for _ in range(SLIPS):
        mutant, line = slipped(text, words, rng)
        document = Document.parsed(load_bundled(dialect), mutant)
        errors = [each for each in document.diagnostics if each.severity == "error"]
        if not any(each.code == "syntax" for each in errors):
            continue
        judged += 1
        places = [document.lines.line_of(at.start) for at in (errors[0], *errors[0].related[:1])]
        kept = {at: name for at, name in rules_by_line(clean).items() if at != line}
        if (
            len(errors) > 1
            or all(abs(place - line) > 1 for place in places)
            or not kept.items() <= rules_by_line(document).items()
        ):
            misses.append((mutant.split("\n")[line], [each.message for each in errors]))
    assert judged > SLIPS / 5
    assert len(misses) <= judged * (1 - CLEAN_SHARE), misses


@pytest.mark.parametrize("dialect", FILES)
def test_edits_give_the_findings_of_a_fresh_parse(dialect):
    text = (HERE / FILES[dialect]).read_text("utf-8")
    pieces = [*text.split(), "\n", " ", "#", '"', "(", "{", "}", "|", ":", "%"]
    rng = random.Random(2)
    for _ in range(25):
        document = Document.parsed(load_bundled(dialect), text)
        for _ in range(5):
            start = rng.randrange(len(document.text))
            end = min(start + rng.choice((0, 1, 3, 20)), len(document.text))
            document = document.edit(start, end, rng.choice(pieces))
            fresh = Document.parsed(load_bundled(dialect), document.text)
            assert document.diagnostics == fresh.diagnostics, document.text
            assert document.source.grammar == fresh.source.grammar, document.text
