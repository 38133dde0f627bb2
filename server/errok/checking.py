"""All that is said about a file, put together in the same way for the command and the server."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from errok.document import Document
from errok.files import SavedText
from errok.limits import MAX_DIAGNOSTICS, MAX_MESSAGE_LENGTH
from errok.project import Project
from errok.silencing import unsilenced
from errok_grammar.model import Grammar, spoils_grammar
from errok_parser.diagnostics import Diagnostic

Progress = Callable[[str, float], None]

_TOOLS = {"bison": "Bison", "cup": "CUP", "rustlr": "rustlr"}


def is_ready_for_analysis(document: Document) -> bool:
    """Tables built from a grammar with errors would show conflicts that it does not have."""
    return document.engine.dialect is not None and not any(
        spoils_grammar(found) for found in document.diagnostics
    )


def grammar_of(document: Document, expected_conflicts: int | None) -> Grammar:
    """The model to analyse. A grammar's own `%expect` counts for more than the project's."""
    assert document.source is not None
    grammar = document.source.grammar
    return grammar._replace(expect=expected_conflicts) if grammar.expect is None else grammar


def analysed(
    grammar: Grammar, conflicts: bool = True, progress: Progress | None = None
) -> list[Diagnostic]:
    """The slow lane's findings; without `conflicts`, those that need no tables."""
    from errok_grammar.analysis import analyse, usefulness

    return analyse(grammar, progress) if conflicts else usefulness.check(grammar)


def is_refusal(diagnostic: Diagnostic) -> bool:
    """Whether it says that a limit kept errok from doing its job."""
    return diagnostic.code == "limit" and diagnostic.severity != "info"


def encoding_warnings(dialect: str | None, saved: SavedText) -> list[Diagnostic]:
    """Says so if the grammar's own tool cannot read the file as it is saved."""
    tool = _TOOLS.get(dialect or "")
    if tool is None:
        return []
    at, cure = 0, "save the file as UTF-8 without a byte-order mark"
    if saved.encoding.startswith(("utf-16", "utf-32")):
        fault = f"{tool} cannot read {saved.encoding[:6].upper()}"
    elif saved.mark:
        verb = "warns about" if dialect == "cup" else "does not accept"
        fault = f"{tool} {verb} the byte-order mark that starts this file"
    elif dialect == "rustlr" and saved.encoding != "utf-8":
        fault = "rustlr stops reading at the first line that is not UTF-8"
        at = next(i for i, character in enumerate(saved.text) if not character.isascii())
    elif dialect != "cup" and "\n" not in saved.text and re.search(r"\r.", saved.text):
        fault, cure = f"{tool} reads this file as one line", "end its lines with LF, not CR"
    else:
        return []
    return [Diagnostic("warning", "encoding", f"{fault}; {cure}", at, at)]


def reported(document: Document, project: Project, more: Iterable[Diagnostic]) -> list[Diagnostic]:
    """The fast lane's diagnostics and `more`, in file order, less those that are turned off."""
    found = [d for d in (*document.diagnostics, *more) if d.code not in project.disabled]
    found = unsilenced(document, found)
    if len(found) > MAX_DIAGNOSTICS:
        found = _most_severe(found)
    return sorted(map(_clipped, found), key=lambda diagnostic: diagnostic.start)


def _clipped(diagnostic: Diagnostic) -> Diagnostic:
    """A message may quote a name of any length. What it says is at its two ends."""
    message, half = diagnostic.message, MAX_MESSAGE_LENGTH // 2
    if len(message) <= MAX_MESSAGE_LENGTH:
        return diagnostic
    return diagnostic._replace(message=f"{message[:half]}...{message[-half:]}")


def _most_severe(found: list[Diagnostic]) -> list[Diagnostic]:
    order = ("error", "warning", "info", "hint")
    found.sort(key=lambda d: (d.code != "limit", order.index(d.severity), d.start))
    first_hidden, hidden = found[MAX_DIAGNOSTICS], len(found) - MAX_DIAGNOSTICS
    message = f"{hidden} more not shown: the limit is {MAX_DIAGNOSTICS} diagnostics in a file"
    note = Diagnostic("info", "limit", message, first_hidden.start, first_hidden.start)
    return [*found[:MAX_DIAGNOSTICS], note]
