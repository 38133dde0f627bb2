"""Recognizes the files of other parser generators that also end in `.y`."""

from __future__ import annotations

import re

# A tool, whether its files have a `%%` line, and patterns that each must begin some line.
_SIGNS = (
    ("Lemon", False, (r"\w+(?:\(\w+\))?[ \t]*::=",)),
    ("Racc", False, (r"class[ \t]+[A-Z][\w:]*", r"rule\b(?![ \t]*:)")),
    ("Lezer", False, (r"@top[ \t]+\w",)),
    ("Happy", True, (r"(?:>[ \t]*)?%(?:tokentype|monad)[ \t]*\{",)),
    ("Jison", True, (r"%lex\b(?!-)", r"/lex\b")),
)


def other_tool(text: str) -> str | None:
    has_sections = _begins_a_line(r"(?:>[ \t]*)?%%", text)
    for tool, with_sections, patterns in _SIGNS:
        if with_sections == has_sections and all(_begins_a_line(p, text) for p in patterns):
            return tool
    return None


def _begins_a_line(pattern: str, text: str) -> bool:
    return re.search(rf"(?<![^\r\n])[ \t]*+{pattern}", text) is not None
