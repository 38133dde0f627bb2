"""A slip in an `.errok` file costs one error, on its line, and nothing of the outline."""

import random

from errok.document import Document
from errok_grammar.bootstrap import grammar_text
from errok_grammar.loading import load_bundled
from errok_parser.walk import tokens_of

SLIPS = 120
LEAST_CLEAN_SHARE = 0.9


def outline(document, but_line):
    placed = ((symbol.name, document.lines.line_of(symbol.start)) for symbol in document.outline)
    return {(name, line) for name, line in placed if line != but_line}


def slipped(document, rng):
    """The document with one token deleted, replaced, doubled or cut short, and where."""
    tokens = [(token.text, at + token.pad) for token, at in tokens_of(document.parse.root)]
    text, start = rng.choice(tokens[:-1])
    other = rng.choice(tokens)[0]
    written = rng.choice(["", f" {other} ", f"{other} {text}", text[:-1]])
    return document.edit(start, start + len(text), written), document.lines.line_of(start)


def test_seeded_slips():
    rng = random.Random(1)
    errok = load_bundled("errok")
    documents = [Document.parsed(errok, grammar_text(name)) for name in ("json", "minic", "errok")]
    verdicts = []
    while len(verdicts) < SLIPS:
        clean = rng.choice(documents)
        broken, line = slipped(clean, rng)
        errors = [found for found in broken.diagnostics if found.severity == "error"]
        if broken.parse.diagnostics:
            places = [broken.lines.line_of(p.start) for p in (errors[0], *errors[0].related[:1])]
            verdicts.append(
                len(errors) == 1
                and any(abs(place - line) <= 1 for place in places)
                and outline(clean, line) <= outline(broken, line)
            )
    assert sum(verdicts) >= LEAST_CLEAN_SHARE * SLIPS
