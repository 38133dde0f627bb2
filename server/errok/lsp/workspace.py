"""The open files, and which language each is served as.

Whatever changes what should be said about a file puts it in `changed`. Nothing is sent from here.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress

from errok import checking, limits
from errok.files import UnreadableError, read_file
from errok.languages import Assignment, assignment_of, bundled_for
from errok.lsp.client import Client
from errok.lsp.files import File, Setting
from errok.lsp.reading import Reading, path_key
from errok.lsp.uris import name_in, path_of, uri_of
from errok.lsp.user_languages import UserLanguages
from errok.lsp.worker import Worker
from errok.project import Project, Projects, is_project_file
from errok_grammar.dialects import SUFFIXES, dialect_of_path
from errok_grammar.loading import BUNDLED, load_bundled
from errok_parser.diagnostics import Diagnostic

# These have servers of their own, so errok takes them only when it is asked to.
_ON_REQUEST = frozenset(("json", "lua"))
_LANGUAGE_IDS = {name: name for name in BUNDLED} | {"yacc": "bison"}


class Workspace:
    def __init__(self, worker: Worker) -> None:
        self.folders: list[str] = []
        self.encoding = "utf-16"
        self.open_files: dict[str, File] = {}  # by URI, served or not
        self.changed: dict[str, File] = {}
        self.surroundings_changed = False  # a change came from outside the file that it affects
        self.on_change: Callable[[], None] = lambda: None  # for changes that no message caused
        self.languages = UserLanguages(worker, self.buffer, self._grammar_buffers, self._reloaded)
        self._requested: frozenset[str] = frozenset()
        self._by_key: dict[str, File] = {}
        self._closed_files: dict[str, File] = {}  # by key
        self._last_readable: dict[str, Project] = {}  # by the path of the errok.toml

    def configure(self, client: Client) -> None:
        self.encoding = client.encoding
        self.folders = client.folders
        self._requested = frozenset(map(str, client.languages))

    def get(self, uri: str) -> File | None:
        """An open file that is served."""
        file = self.find(uri)
        return file if file and file.has_features else None

    def find(self, uri: str) -> File | None:
        """An open file, by any spelling of its URI."""
        if uri in self.open_files:
            return self.open_files[uri]
        path = path_of(uri)
        return self._by_key.get(path_key(path)) if path else None

    def buffer(self, key: str) -> str | None:
        file = self._by_key.get(key)
        return file.text if file else None

    def open(self, uri: str, text: str, version: int | None, language_id: str) -> None:
        file = File(uri, text, self.encoding, self.buffer, language_id)
        file.version = version
        self.open_files[uri] = self._by_key[file.key] = self.changed[uri] = file
        self._closed_files.pop(file.key, None)
        self._assign(file)
        self.check_encoding(file)

    def edited(self, file: File) -> None:
        self.changed[file.uri] = file
        if file.setting.engine is None or len(file.text) > limits.MAX_FILE_SIZE:
            self._assign(file)

    def close(self, file: File) -> None:
        del self.open_files[file.uri]
        self._by_key = {each.key: each for each in self.open_files.values()}
        self.changed[file.uri] = file

    def check_encoding(self, file: File) -> bool:
        """Only the disk can tell how a file is saved. Returns whether the verdict has changed."""
        found, encoding, engine = [], "utf-8", file.setting.engine
        if file.path and engine and engine.dialect:
            with suppress(UnreadableError):
                saved = read_file(file.path)
                found, encoding = checking.encoding_warnings(engine.dialect, saved), saved.encoding
        if encoding != file.saved_encoding:
            file.saved_encoding = encoding
            file.import_again()  # for the new version of the document that this makes
        elif found == file.encoding_warnings:
            return False
        file.encoding_warnings = found
        file.invalidate()
        self.changed[file.uri] = file
        return True

    def refresh(self, among: Collection[str] | None = None) -> None:
        """Follows changes to the files that others depend on: those with these keys, or all."""
        self.languages.refresh(among)
        for file in self.open_files.values():
            imports_changed = file.import_reading.is_stale(among)
            if imports_changed:
                file.import_again()
            setting_changed = file.setting_reading.is_stale(among) and self._assign(file)
            if imports_changed or setting_changed:
                self.changed[file.uri] = file
                self.surroundings_changed = True

    def _reloaded(self, grammar: str) -> None:
        for file in self.open_files.values():
            if file.setting.grammar == grammar and self._assign(file):
                self.changed[file.uri] = file
        self.surroundings_changed = True
        self.on_change()

    def _grammar_buffers(self) -> dict[str, str]:
        grammars = {path_key(path) for path in self.languages.loaded}
        files = self._by_key.items()
        return {key: file.text for key, file in files if dialect_of_path(key) or key in grammars}

    def _assign(self, file: File) -> bool:
        """Settles how a file is served, and returns whether that has changed."""
        file.setting_reading = Reading(self.buffer)
        setting = self._setting_of(file)
        if setting == file.setting:
            return False
        file.serve_with(setting)
        return True

    def _setting_of(self, file: File) -> Setting:
        project = self._project_around(file.path, file.setting_reading)
        if file.path and is_project_file(file.path):
            return Setting(project=project, notices=project.diagnostics)
        assignment = self._assignment_of(file.uri, project, file.language_id)
        if assignment is None:
            return Setting(project=project)
        grammar, recovery = assignment
        if len(file.text) > limits.MAX_FILE_SIZE:
            refusal = Diagnostic("error", "limit", f"this file is {limits.TOO_LARGE}", 0, 0)
            return Setting(project=project, notices=(refusal,))
        if grammar in BUNDLED:
            return Setting(load_bundled(grammar), grammar, recovery, project)
        language = self.languages.get(grammar)
        if language.engine or language.fault is None:
            return Setting(language.engine, grammar, recovery, project)
        message = f"not checked: `{os.path.basename(grammar)}`, {language.fault.reason}"
        notice = Diagnostic("warning", "unusable-grammar", message, 0, 0)
        return Setting(None, grammar, recovery, project, (notice,))

    def _project_around(self, path: str | None, reading: Reading) -> Project:
        """While an errok.toml is not TOML at all, what it last said still holds."""
        project = Projects(reading).around(path) if path else Project()
        if project.path and any(found.code == "syntax" for found in project.diagnostics):
            earlier = self._last_readable.get(project.path, project)
            return earlier._replace(text=project.text, diagnostics=project.diagnostics)
        if project.path:
            self._last_readable[project.path] = project
        return project

    def _assignment_of(self, uri: str, project: Project, language_id: str) -> Assignment | None:
        path = path_of(uri)
        if path and project.entry_for(path):
            return assignment_of(path, project)
        name = bundled_for(name_in(uri)) or _LANGUAGE_IDS.get(language_id)
        return Assignment(name) if name and name not in _ON_REQUEST - self._requested else None

    def language_at(self, uri: str) -> str | None:
        """The name of the language that a file would be served as, were it opened now."""
        project = self._project_around(path_of(uri), Reading(self.buffer))
        assignment = self._assignment_of(uri, project, "")
        return os.path.splitext(os.path.basename(assignment.grammar))[0] if assignment else None

    def at_path(self, path: str) -> File | None:
        """A file that is served, from the editor or else from disk."""
        file = self._file_at(path)
        return file if file and file.has_features else None

    def _file_at(self, path: str) -> File | None:
        key = path_key(path)
        if key in self._by_key:
            return self._by_key[key]
        file = self._closed_files.pop(key, None)
        if not file or file.setting_reading.is_stale() or file.import_reading.is_stale():
            reading = Reading(self.buffer)
            try:
                file = File(uri_of(path), reading(path), self.encoding, self.buffer)
            except UnreadableError:
                return None
            self._assign(file)
            file.setting_reading.seen |= reading.seen
        self._closed_files[key] = file
        return file

    def in_workspace(self) -> list[File]:
        """The open files that are served, and the grammars in the workspace's folders."""
        files = self._served(tuple(SUFFIXES), lambda _file: True)
        self._closed_files = {file.key: file for file in files if file.key in self._closed_files}
        return files

    def importers(self) -> list[File]:
        """Those of them that may import others. None of the rest is parsed for this."""
        return self._served(
            (".errok",), lambda file: file.setting.grammar == "errok" and "%import" in file.text
        )

    def _served(self, suffixes: tuple[str, ...], wanted: Callable[[File], bool]) -> list[File]:
        found = {f.key: f for f in self.open_files.values() if wanted(f) and f.has_features}
        room = limits.MAX_WORKSPACE_GRAMMAR_BYTES
        for file in filter(None, map(self._file_at, self._paths_ending_in(suffixes))):
            is_due = file.key not in found and len(file.text) <= room and wanted(file)
            if is_due and file.has_features:
                found[file.key] = file
                room -= len(file.text)
        return list(found.values())

    def _paths_ending_in(self, suffixes: tuple[str, ...]) -> Iterator[str]:
        from errok.folders import files_in

        for folder in self.folders:
            yield from files_in(
                folder,
                lambda path: path.lower().endswith(suffixes),
                most_seen=limits.MAX_WORKSPACE_FILES_LISTED,
            )

    def release_closed_files(self) -> None:
        self._closed_files.clear()
