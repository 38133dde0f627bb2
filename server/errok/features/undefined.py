"""The check that `%undefined` asks for: a use that no binding reaches."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from errok.features.bindings import Bindings, bindings_of, folded, predefined_keys
from errok.features.scopes import USE, Mark
from errok_grammar.checks.near_names import nearest, suggesting
from errok_parser.diagnostics import Diagnostic, Fix, Severity

if TYPE_CHECKING:
    from errok.document import Document

# Looking for a near name reads every binding of the file, on every keystroke.
MOST_SUGGESTIONS = 5


def undefined_names(document: Document) -> list[Diagnostic]:
    roles = document.engine.roles
    if roles.undefined is None:
        return []
    bindings = bindings_of(document)
    predefined = predefined_keys(roles)
    uses = [
        mark
        for number, (batch, _) in enumerate(bindings.batches)
        if any(
            kind is None and mark.event >= USE and mark.key not in predefined
            for mark, kind in zip(batch.residue, bindings.outer_kinds(number), strict=True)
        )
        for mark, binding in bindings.names_of(number)
        if binding is None and mark.event == USE and mark.key not in predefined
    ]
    if uses and document.parse.diagnostics:
        uses = _undoubted(document, bindings, uses)
    return [
        _report(roles.undefined, use, _nearest(document, use) if index < MOST_SUGGESTIONS else None)
        for index, use in enumerate(uses)
    ]


def respelling_of(document: Document, diagnostic: Diagnostic) -> tuple[Fix, ...]:
    """The fix for one of the names past `MOST_SUGGESTIONS`, once it is asked for."""
    use, _ = bindings_of(document).name_at(diagnostic.start + 1) or (None, None)
    return _report(diagnostic.severity, use, _nearest(document, use)).fixes if use else ()


def _undoubted(document: Document, bindings: Bindings, uses: list[Mark]) -> list[Mark]:
    """Leaves out the names whose binding a syntax error may have broken, or put out of reach."""
    bound = {key for batch, _ in bindings.batches for key in batch.bound}
    words = {word for batch, _ in bindings.batches for word in batch.strays}
    lines = document.lines
    for line in {lines.line_of(error.start) for error in document.parse.diagnostics}:
        words.update(re.findall(r"\w+", folded(document.engine.roles, lines.line_text(line))))
    return [use for use in uses if use.key not in bound and use.key[1] not in words]


def _nearest(document: Document, use: Mark) -> str | None:
    namespace, name = use.key[0], use.name
    visible = bindings_of(document).visible_after(use.end - 1)
    names = [mark.name for key, mark in visible.items() if key[0] == namespace and key != use.key]
    names += [known for space, known in document.engine.roles.predefined if space == namespace]
    return nearest(name, sorted(names))


def _report(severity: Severity, use: Mark, meant: str | None) -> Diagnostic:
    message = f"`{use.name}` is not defined"
    return suggesting(Diagnostic(severity, "undefined-symbol", message, use.start, use.end), meant)
