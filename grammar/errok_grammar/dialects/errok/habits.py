"""Advice on a syntax error that is a habit from Bison, Lex or another notation."""

from __future__ import annotations

import re

from errok_parser.diagnostics import Diagnostic

# What the error's text starts with, for each section of the file.
_IN_DECLARATIONS = {
    r"%?\{|<": "an `.errok` grammar has no host code, and its symbols have no types",
    r"\[": "a pattern stands between slashes, as in `/[0-9]+/`",
    r";": "a declaration runs to the next directive, and needs no `;`",
    r"#": "a comment starts with `//`",
}
_IN_RULES = {
    r"/[^/*]": "give a pattern a name above the `%%`, as in `%token NAME /[a-z]+/`, and use that",
    r"#": "a comment starts with `//`",
}
_AFTER_RULES = {"": "nothing follows the rules of an `.errok` grammar"}
_SEPARATOR = re.compile(r"(?:^|\r)[ \t]*%%", re.MULTILINE)


def advised(text: str, error: Diagnostic) -> Diagnostic:
    section = len(_SEPARATOR.findall(text, 0, error.end))
    for habit, advice in (_IN_DECLARATIONS, _IN_RULES, _AFTER_RULES)[min(section, 2)].items():
        if error.end > error.start and re.compile(habit).match(text, error.start):
            return error._replace(notes=(*error.notes, advice))
    return error
