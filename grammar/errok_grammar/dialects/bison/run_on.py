"""Blames the errors that follow from a run-on action on its lost `}`.

If a later slip closes that action, the text parses, and Bison takes the rules between for code.
What shows is a symbol without rules, a `$n` out of range, or no `%%`. Only where such an error
leads into code with lines of grammar in it is anything changed, so the verdict stays Bison's.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from errok_grammar.dialects.bison.host_code import without_opaque
from errok_parser.diagnostics import Diagnostic, Related, Span
from errok_parser.lexer.matcher import with_line_feeds
from errok_parser.walk import leaf_at

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

MAX_ERRORS_FOLLOWED = 3

# Where code ends and grammar goes on: an alternative, a directive, or a `;` and the next rule.
_GRAMMAR = re.compile(
    r"(?<=[;}])[^\S\n]*+\n\s*+(?:\|\s|;\s*+(?<=\n)[\w.-]+\s*+:(?!:))|(?<=\S)\s*+(?<=\n)%[%a-z]"
)
_COLON = re.compile(r"\s*+:")


def with_run_on_blamed(source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
    text = with_line_feeds(source.text)
    for offset in _leads(text, found):
        leaf = leaf_at(source.parse.root, offset)
        if leaf and source.names[leaf.token.symbol] == "CODE" and not leaf.token.damaged:
            code = Span(leaf.start, leaf.start + len(leaf.token.text))
            if grammar := _GRAMMAR.search(without_opaque(text[code.start : code.end])):
                kept = [each for each in found if not _follows_from(each, code, text)]
                return [*kept, _lost_closer(code, code.start + grammar.start())]
    return found


def _leads(text: str, found: list[Diagnostic]) -> Iterator[int]:
    """The places that errors point to: their own, or where what they miss seems to stand."""
    errors = (each for each in found if each.severity == "error")
    for error in islice(errors, MAX_ERRORS_FOLLOWED):
        if error.code == "undefined-symbol":
            yield from islice(_heads(text, text[error.start : error.end]), 1)
        elif text.startswith(("$", "@"), error.start):
            yield error.start
        elif error.code == "syntax" and 0 <= (marker := text.find("\n%%")) < error.start:
            yield marker + 1


def _heads(text: str, name: str) -> Iterator[int]:
    """Where a line begins as a rule for this name does."""
    at = 0
    while at := text.find(f"\n{name}", at) + 1:
        if _COLON.match(text, at + len(name)):
            yield at


def _follows_from(finding: Diagnostic, code: Span, text: str) -> bool:
    """Nothing that rests on the symbols can be trusted, nor the syntax past a hidden `%%`."""
    if finding.code != "syntax":
        return True
    return finding.start >= code.end and text.find("\n%%", *code) >= 0


def _lost_closer(code: Span, at: int) -> Diagnostic:
    related = (
        Related("to close this", code.start, code.start + 1),
        Related("as it stands, the code runs on to here", code.end - 1, code.end),
    )
    return Diagnostic("error", "syntax", "missing `}` at the end of this code", at, at, related)
