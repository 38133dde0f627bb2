"""Recognizes the files of other parser generators that also end in `.y`."""

from __future__ import annotations

import re

# This runs after each edit that leaves an error, so it reads only so much of a file.
HEAD_LENGTH = 50_000

# A tool, whether its files have a `%%` line, a text that they all hold, and patterns that must
# each begin a line.
_SIGNS = (
    ("Lemon", False, "::=", (r"\w+(?:\(\w+\))?[ \t]*::=",)),
    ("Racc", False, "class", (r"class[ \t]+[A-Z][\w:]*", r"rule\b(?![ \t]*:)")),
    ("Lezer", False, "@top", (r"@top[ \t]+\w",)),
    ("Happy", True, "%tokentype", (r"(?:>[ \t]*)?%tokentype[ \t]*\{",)),
    ("Jison", True, "/lex", (r"%lex\b(?!-)", r"/lex\b")),
)
_SECTIONS = re.compile(r"%%(?<![^\s>]%%)(?!\S)")
# One that starts a line, as where a file's heading quotes the grammar in another notation.
_COMMENT = re.compile(r"(?<![^\r\n])[ \t]*+/\*(?:(?!/\*)[\s\S])*?\*/")


def other_tool(text: str) -> str | None:
    has_sections = _SECTIONS.search(text) is not None
    head = _COMMENT.sub("", text[:HEAD_LENGTH])
    for tool, with_sections, clue, patterns in _SIGNS:
        plausible = with_sections == has_sections and clue in head
        if plausible and all(re.search(rf"(?<![^\r\n])[ \t]*+{each}", head) for each in patterns):
            return tool
    return None
