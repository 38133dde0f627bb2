"""One file as the server knows it.

An edit changes the text at once, but is parsed only when the document is next asked for, so of a
burst of edits only the last version costs anything.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

from errok import checking
from errok.changes import edit_between, joined, moved, touches
from errok.document import Document
from errok.lines import LineIndex
from errok.lsp.jobs import Analysis, PackedLanguage, Snapshot
from errok.lsp.positions import PositionCodec
from errok.lsp.reading import Buffers, Reading, path_key
from errok.lsp.uris import path_of
from errok.project import Project
from errok_grammar.language import Language
from errok_grammar.loading import BUNDLED
from errok_parser.diagnostics import Diagnostic, Edit

# Waiting edits this close together are parsed as one, and so are all of them past this many.
_NEARBY = 200
_MOST_EDITS_APART = 16


class Setting(NamedTuple):
    """How a file is served. Without an engine it is not, and `notices` may say why."""

    engine: Language | None = None
    grammar: str = ""  # the engine's: a path, or the name of a bundled language
    recovery: str = "resilient"
    project: Project = Project()
    notices: tuple[Diagnostic, ...] = ()


class File:
    """`version` is the client's, and None if it gave none or the file is not open."""

    def __init__(
        self, uri: str, text: str, encoding: str, buffers: Buffers, language_id: str = ""
    ) -> None:
        self.uri = uri
        self.path = path_of(uri)
        self.key = path_key(self.path) if self.path else uri
        self.language_id = language_id
        self.version: int | None = None
        self.revision = 0  # rises whenever anything that its diagnostics depend on changes
        self.memo: dict[Any, Any] = {}
        self.positions = PositionCodec(LineIndex(text), encoding)
        self.setting = Setting()
        self.setting_reading = Reading(buffers)  # the search for its errok.toml
        self.import_reading = Reading(buffers)
        self.saved_encoding = "utf-8"
        self.encoding_warnings: list[Diagnostic] = []
        self.analysis = Analysis(None, [])  # the slow lane's last, moved along with the text
        self._encoding = encoding
        self._buffers = buffers
        self._document: Document | None = None
        self._unparsed: list[Edit] = []

    @property
    def text(self) -> str:
        return self.positions.lines.text

    @property
    def has_features(self) -> bool:
        return self.setting.engine is not None and not self.document.is_cut_short

    @property
    def document(self) -> Document:
        """Only a file that is served has one."""
        if self._document is None or self._unparsed:
            # Taken first, so that a fault in the parser leaves nothing half done.
            document, edits = self._document, self._unparsed
            self._document, self._unparsed = None, []
            self._document = self._parsed(document, edits)
        return self._document

    def _parsed(self, document: Document | None, edits: list[Edit]) -> Document:
        engine, _, recovery, _, _ = self.setting
        assert engine is not None
        if document is None:
            document = Document.parsed(engine, self.text, self.path, recovery)
        else:
            document.memo.clear()  # it may lead back to the document, which would then linger
            if len(edits) > _MOST_EDITS_APART:
                edits = [edit_between(document.text, self.text)]
            for edit in edits:
                document = document.edit(*edit)
        document.lines = self.positions.lines
        document.encoding = self.saved_encoding
        document.read = self.import_reading = Reading(self._buffers)
        return document

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """Those of both lanes."""
        if self.setting.engine is None:
            return list(self.setting.notices)
        more = [*self.encoding_warnings, *(self.analysis.diagnostics or ())]
        return checking.reported(self.document, self.setting.project, more)

    def edit(self, edit: Edit) -> None:
        self.positions = PositionCodec(self.positions.lines.edited(edit), self._encoding)
        self._queue(edit)
        fingerprint, found = self.analysis
        if found:
            # An edit that meets a finding may change it in ways that the fingerprint cannot see.
            fingerprint = None if any(touches(edit, each) for each in found) else fingerprint
            kept = (moved(each, edit) for each in found)
            self.analysis = Analysis(fingerprint, [each for each in kept if each])
        self.encoding_warnings = [moved(each, edit) or each for each in self.encoding_warnings]
        self.invalidate()

    def _queue(self, edit: Edit) -> None:
        if self._document is None:
            return
        last = self._unparsed[-1] if self._unparsed else None
        if last and last.start - _NEARBY <= edit.end and edit.start <= _end_of(last) + _NEARBY:
            self._unparsed[-1] = joined(last, edit, self.text)
        else:
            self._unparsed.append(edit)

    def serve_with(self, setting: Setting) -> None:
        if setting.engine is not self.setting.engine or setting.recovery != self.setting.recovery:
            self._document, self._unparsed = None, []
            self.analysis = Analysis(None, [])
        self.setting = setting
        self.invalidate()

    def import_again(self) -> None:
        """A new version of the document reads its imports anew."""
        if not self._unparsed:
            self._queue(Edit(len(self.text), len(self.text), ""))
        self.import_reading = Reading(self._buffers)
        self.invalidate()

    def take_analysis(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.__dict__.pop("diagnostics", None)

    def invalidate(self) -> None:
        self.revision += 1
        self.__dict__.pop("diagnostics", None)

    def snapshot(self) -> Snapshot:
        engine, grammar, recovery, _, _ = self.setting
        assert engine is not None
        language = grammar if grammar in BUNDLED else PackedLanguage.of(engine)
        source = self.document.source
        buffers = self.import_reading.open_texts() if source and source.imports else {}
        return Snapshot(language, self.text, self.path, recovery, buffers)


def _end_of(edit: Edit) -> int:
    return edit.start + len(edit.text)
