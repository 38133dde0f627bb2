"""Repairs for the slips in a CUP file that recovery cannot see well.

CUP passes over characters such as `{`, `(` and `=`, so the parser never meets them, and Java that
has lost a delimiter reads as symbols. These repairs go by the text and by the names that are
declared. One is offered only if it takes a syntax error away.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Diagnostic, Edit, Fix

if TYPE_CHECKING:
    from errok.document import Document

_COMMENT = r"//[^\r\n]*|/\*.*?\*/"
_ARROW = re.compile(r"[ \t]*(?:[\w$]+[ \t]*)?([-:=>]+)")
_RULE_PART = re.compile(
    rf"\s+|{_COMMENT}|\||%prec|\{{:(?:(?!\{{:).)*?:\}}"
    r"|(?P<symbol>[\w$]+)(?:\s*:\s*[\w$]+)?(?=[\s|;{])",
    re.DOTALL,
)
_BRACE = re.compile(rf"""{_COMMENT}|"(?:[^"\\\r\n]|\\.)*"|'\\?.'|[{{}}]""", re.DOTALL)


def cup_repair(document: Document, source: GrammarSource, error: Diagnostic) -> Fix | None:
    for fix in filter(None, (_arrow(document, error), _delimiters(source, error))):
        mended = document
        for edit in reversed(fix.edits):
            mended = mended.edit(*edit)
        if _syntax_errors(mended) < _syntax_errors(document):
            return fix
    return None


def _syntax_errors(document: Document) -> int:
    return sum(each.code == "syntax" for each in document.diagnostics)


def _arrow(document: Document, error: Diagnostic) -> Fix | None:
    """Another notation's, such as `:=` or `->`."""
    lines = document.lines
    head = _ARROW.match(document.text, lines.start_of(lines.line_of(error.start)))
    if head is None or head[1] == "::=" or error.start > head.end():
        return None
    return Fix(f"replace `{head[1]}` with `::=`", (Edit(*head.span(1), "::="),))


def _delimiters(source: GrammarSource, error: Diagnostic) -> Fix | None:
    text, start = source.text, _start_of_stray_code(source, error.start)
    if start is None:
        return None
    if not text.startswith("{", start):
        return Fix("insert `{:`", (Edit(start, start, "{: "),))
    end = _closing_brace(text, start)
    if end is None:
        return None
    places = [at for at, inside in ((start + 1, start + 1), (end, end - 1)) if text[inside] != ":"]
    edits = tuple(Edit(at, at, ":") for at in places)
    return Fix("write the action as `{: ... :}`", edits) if edits else None


def _start_of_stray_code(source: GrammarSource, offset: int) -> int | None:
    """The first thing in the rule at `offset` that is no declared symbol and no whole action."""
    arrow = source.text.rfind("::=", 0, offset)
    if arrow < 0:
        return None
    at = arrow + len("::=")
    while part := _RULE_PART.match(source.text, at):
        if part["symbol"] and part["symbol"] not in source.table.symbols:
            break
        at = part.end()
    return None if source.text[at : at + 1] in ("", ";") else at


def _closing_brace(text: str, start: int) -> int | None:
    depth = 0
    for part in _BRACE.finditer(text, start):
        depth += (part[0] == "{") - (part[0] == "}")
        if depth == 0:
            return part.start()
    return None
