"""What runs in a worker process, and the plain data that crosses over to it.

Nothing here imports pygls, so a worker starts fast and stays small.
"""

from __future__ import annotations

from typing import NamedTuple

from errok import checking
from errok.changes import edit_between
from errok.document import Document
from errok.languages import UnusableGrammar, load_language
from errok.lsp.reading import Reading, Seen
from errok.lsp.worker_process import report_progress
from errok_grammar.language import Language
from errok_grammar.loading import load_bundled
from errok_grammar.roles import Roles
from errok_parser.definition import Definition
from errok_parser.diagnostics import Diagnostic
from errok_parser.parser import Parser
from errok_parser.tables.table import Tables


class PackedLanguage(NamedTuple):
    """A user's language, without what its parser has cached."""

    name: str
    definition: Definition
    tables: Tables
    roles: Roles

    @classmethod
    def of(cls, language: Language) -> PackedLanguage:
        parser = language.parser
        return cls(language.name, parser.definition, parser.tables, language.roles)

    def unpacked(self) -> Language:
        return Language(self.name, Parser(self.definition, self.tables), self.roles)


class Snapshot(NamedTuple):
    """A file as it stands in the editor."""

    language: str | PackedLanguage  # a bundled one goes by name
    text: str
    path: str | None
    recovery: str
    buffers: dict[str, str]  # the open files that it imports, by `path_key`


class Analysis(NamedTuple):
    fingerprint: object
    diagnostics: list[Diagnostic] | None  # None if the fingerprint is the known one


# The grammar analysed last, since the next is most often the same one after a few keystrokes.
_latest: list[tuple[Snapshot, Document]] = []


def document_of(snapshot: Snapshot) -> Document:
    language = snapshot.language
    engine = load_bundled(language) if isinstance(language, str) else language.unpacked()
    read = Reading(snapshot.buffers.get)
    return Document.parsed(engine, snapshot.text, snapshot.path, snapshot.recovery, read=read)


def analyse(snapshot: Snapshot, expected_conflicts: int | None, known: object) -> Analysis:
    """The slow lane. It skips the tables if the grammar's fingerprint is still the `known` one."""
    from errok_grammar.analysis import fingerprint

    report_progress("reading the grammar", 0)
    grammar = checking.grammar_of(_reparsed(snapshot), expected_conflicts)
    current = (fingerprint(grammar), expected_conflicts)
    if current == known:
        return Analysis(current, None)
    return Analysis(current, checking.analysed(grammar, progress=report_progress))


def _reparsed(snapshot: Snapshot) -> Document:
    setting = snapshot._replace(text="")
    earlier_setting, earlier = _latest.pop() if _latest else (None, None)
    if earlier and earlier_setting == setting:
        document = earlier.edit(*edit_between(earlier.text, snapshot.text))
    else:
        del earlier
        document = document_of(snapshot)
    _latest.append((setting, document))
    return document


def load_packed(
    path: str, buffers: dict[str, str]
) -> tuple[PackedLanguage | UnusableGrammar, Seen]:
    """The language of a grammar or its fault, and the files that either depends on."""
    reading = Reading(buffers.get)
    try:
        return PackedLanguage.of(load_language(path, reading)), reading.seen
    except UnusableGrammar as fault:
        return fault, reading.seen
