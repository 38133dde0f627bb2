"""Sample texts in every bundled language, seeded edits to them, and the engine's invariants.

ERROK_FUZZ multiplies the number of rounds, and ERROK_FUZZ_SEED picks other ones.
"""

import os
import random
import re
from pathlib import Path

from errok_parser.tree import Token
from errok_parser.walk import children_of, text_of

SAMPLES = Path(__file__).parent / "samples"
SUFFIXES = {
    "bison": ".y",
    "cup": ".cup",
    "rustlr": ".grammar",
    "errok": ".errok",
    "json": ".json",
    "lua": ".lua",
    "minic": ".mc",
}
AWKWARD = [*"{}()[]<>\"'\\;:|,#% \n\r\t\f", "\r\n", "/*", "*/", "%%", "%{", "{:", "--[[", "]]"]
AWKWARD += ["\ufeff", "\u00a0", "\u201c", "😀", "\x00", "\n<<<<<<< ours\n", "\n=======\n"]


def sample(language):
    return (SAMPLES / f"sample{SUFFIXES[language]}").read_text("utf-8")


def rounds(count, *key):
    """A generator of random numbers for each round."""
    seed = os.environ.get("ERROK_FUZZ_SEED", "0")
    for number in range(count * int(os.environ.get("ERROK_FUZZ", "1"))):
        yield random.Random(repr((seed, number, *key)))


def random_edit(chance, text, original):
    """Start, end and new text: a keystroke, a word, a pasted piece or a cut line."""
    start = chance.randint(0, len(text))
    words = re.findall(r"\w+|\S", original)
    source = chance.randrange(len(original))
    new = chance.choice(
        ["", "", chance.choice(AWKWARD), f" {chance.choice(words)} ", original[source:][:60]]
    )
    line_rest = len(text[start:].split("\n")[0])
    end = start + chance.choice([0, 0, 1, 1, 3, line_rest, chance.randint(0, 200)])
    return start, min(end, len(text)), new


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


def word_edit(chance, text, original):
    """Swaps, drops or adds a whole word or line, which often leaves the syntax sound."""
    unit = chance.choice([r"\w+", r"\w+", r"%?\w+|\"\w*\"|'.'|\S", r".*\n"])
    old = chance.choice([found.span() for found in re.finditer(unit, text)] or [(0, 0)])
    new = chance.choice(re.findall(unit, original) or [""])
    return chance.choice([(*old, new), (*old, ""), (old[1], old[1], f" {new}")])


def edit_series(chance, original, count):
    """Edits that follow one another. Many undo the last, so that the text stays near to valid."""
    text, undo = original, []
    for _ in range(count):
        if undo and chance.random() < 0.45:
            start, end, new = undo.pop()
        else:
            start, end, new = chance.choice([random_edit, word_edit])(chance, text, original)
            undo.append((start, start + len(new), text[start:end]))
        text = text[:start] + new + text[end:]
        yield start, end, new
