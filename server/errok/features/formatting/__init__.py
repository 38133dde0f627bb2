"""The formatter for grammar files.

It changes white space between tokens, and adds a rule's closing `;`. Comments and host code are
never changed inside. The result is parsed again, and offered only if it has the same tokens.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from errok.changes import applied
from errok.features.formatting.atoms import Atom, atoms_of
from errok.features.formatting.layout import Layout
from errok.limits import TOO_LARGE_TO_REWRITE
from errok_grammar.model import Rule, spoils_grammar
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Diagnostic, Edit, Span
from errok_parser.walk import leaves_of

if TYPE_CHECKING:
    from errok.document import Document


class FormatError(Exception):
    """The text is left as it is. The message says why, and `cause` is the error in it, if any."""

    def __init__(self, message: str, cause: Diagnostic | None = None) -> None:
        super().__init__(message)
        self.cause = cause


def format_edits(document: Document, within: Span | None = None) -> list[Edit]:
    """Edits in file order. `within` limits them to a span and the whole rules that it touches."""
    source = _formattable(document)
    layout = Layout(source, atoms_of(document, source))
    edits = layout.edits()
    if edits:
        _verify(document, applied(document.text, edits), layout.added)
    if within is None:
        return edits
    touched = [
        r.span for r in source.rules if r.span.start < within.end and within.start < r.span.end
    ]
    start = min([within.start, *(span.start for span in touched)])
    end = max([within.end, *(span.end for span in touched)])
    closing = {atom.start for atom, rule in layout.added.items() if rule.span in touched}
    return [
        edit
        for edit in edits
        if (start <= edit.start and edit.end <= end and ";" not in edit.text)
        or edit.start in closing
    ]


def _formattable(document: Document) -> GrammarSource:
    if document.is_too_large_to_rewrite:
        raise FormatError(f"not formatted, because {TOO_LARGE_TO_REWRITE}")
    if document.source is None:
        raise FormatError("only grammar files can be formatted")
    errors = [each for each in document.source.diagnostics if each.code in ("syntax", "other-tool")]
    for error in [*errors, *document.parse.diagnostics]:
        if spoils_grammar(error):
            line = document.lines.line_of(error.start) + 1
            raise FormatError(f"not formatted, because of line {line}: {error.message}", error)
    return document.source


def _verify(document: Document, text: str, added: dict[Atom, Rule]) -> None:
    closers = [Edit(atom.start, atom.start, atom.text) for atom in added]
    old = [(at, token.text.rstrip()) for token, at, _ in leaves_of(document.parse.root)]
    wanted = sorted(
        [*((edit.start - 0.5, edit.text) for edit in closers), *old], key=lambda p: p[0]
    )
    parse = document.engine.parser.parse(text)
    found = [token.text.rstrip() for token, _, _ in leaves_of(parse.root)]
    if parse.diagnostics or [w for _, w in wanted if w] != [word for word in found if word]:
        raise FormatError("not formatted, because the new layout would change its meaning")
