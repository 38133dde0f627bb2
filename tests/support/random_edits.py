"""Sample texts in every bundled language, and seeded edits to them.

ERROK_FUZZ multiplies the number of rounds, and ERROK_FUZZ_SEED picks other ones.
"""

import os
import random
import re
from pathlib import Path

SAMPLES = Path(__file__).parents[1] / "samples"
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
