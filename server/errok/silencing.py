"""Comments that turn codes off for one rule or declaration: `// errok: disable shift-reduce`.

Such a comment applies to the rule or declaration that it stands in, or that ends on its line;
otherwise to the next one.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from errok.codes import CODES
from errok.document import Document
from errok_parser.diagnostics import Diagnostic, Span
from errok_parser.tree import Token
from errok_parser.walk import path_to, span_of

_REQUEST = re.compile(r"errok:[ \t]*disable[ \t]+(\w[\w-]*(?:[ \t]*,[ \t]*\w[\w-]*)*)")
_CODE = re.compile(r"[\w-]+")


def unsilenced(document: Document, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """What no comment turns off, and a warning for each code in a comment that does not exist.

    A conflict is turned off by a comment on any of its rules.
    """
    if "errok:" not in document.text or document.is_cut_short or document.source is None:
        return diagnostics
    silenced: dict[str, list[Span]] = {}
    unknown = []
    for request, scope in _requests(document):
        for code in _CODE.finditer(document.text, *request.span(1)):
            silenced.setdefault(code[0], []).append(scope)
            if code[0] not in CODES:
                message = f"unknown code `{code[0]}`"
                unknown.append(Diagnostic("warning", "configuration", message, *code.span()))

    def is_silenced(diagnostic: Diagnostic) -> bool:
        places = [diagnostic.start]
        if diagnostic.code in ("shift-reduce", "reduce-reduce"):
            places += [related.start for related in diagnostic.related]
        scopes = silenced.get(diagnostic.code, ())
        return any(start <= place < end for start, end in scopes for place in places)

    return [diagnostic for diagnostic in diagnostics if not is_silenced(diagnostic)] + unknown


def _requests(document: Document) -> Iterator[tuple[re.Match[str], Span]]:
    for request in _REQUEST.finditer(document.text):
        token, offset = path_to(document.parse.root, request.start())[-1]
        if not isinstance(token, Token) or request.start() >= offset + token.pad:
            continue  # in a string or in host code
        trails = offset > 0 and document.lines.line_of(offset - 1) == document.lines.line_of(
            request.start()
        )
        if scope := _unit_at(document, offset - 1 if trails else offset + token.pad):
            yield request, scope


def _unit_at(document: Document, position: int) -> Span | None:
    """The rule or declaration that holds a character."""
    source = document.source
    assert source is not None
    for element, offset in path_to(document.parse.root, position):
        if source.names[element.symbol] in source.dialect.units:
            return span_of(element, offset)
    return None
