"""Turns a command's PATHs and `--grammar` into files with their languages.

What cannot be used gets one line on standard error and is skipped, so that the other files are
still done; the exit status then says that errok could not do all of its job.
"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from functools import cached_property

from errok.cli import CLEAN, ERRORS_FOUND, FAILED
from errok.cli.terminal import complain
from errok.document import Document
from errok.files import SavedText, UnreadableError, read_file, read_stream, reason_of
from errok.languages import (
    Assignment,
    Languages,
    UnusableGrammar,
    assignment_of,
    bundled_for,
    dialect_of_text,
)
from errok.lines import LineIndex
from errok.project import Project
from errok_grammar.dialects import SUFFIXES
from errok_grammar.language import Language
from errok_parser.diagnostics import Diagnostic

STANDARD_INPUT = "-"
_SHOWN_FAULTS = 5  # of a grammar or an errok.toml that is not itself being checked


def add_input_arguments(
    parser: argparse.ArgumentParser, grammar: bool = True, metavar: str = "PATH"
) -> None:
    if grammar:
        parser.add_argument(
            "--grammar",
            metavar="G",
            help="a grammar file or a bundled language (default: by errok.toml, then by suffix)",
        )
    parser.add_argument(
        "paths", nargs="+", metavar=metavar, help="a file, a folder, or - for standard input"
    )


class Input:
    """A file that could be read. `name` is its path as given, and `path` the absolute one."""

    def __init__(
        self,
        name: str,
        saved: SavedText,
        engine: Language,
        recovery: str,
        sync: int,
        project: Project,
    ) -> None:
        self.name = name
        self.path = None if name == STANDARD_INPUT else os.path.abspath(name)
        self.saved = saved
        self.engine = engine
        self.recovery = recovery
        self.sync = sync
        self.project = project

    @cached_property
    def document(self) -> Document:
        text = self.saved.text
        document = Document.parsed(self.engine, text, self.path, self.recovery, self.sync)
        document.encoding = self.saved.encoding
        return document


class Inputs:
    def __init__(
        self,
        paths: Sequence[str],
        grammar: str | None = None,
        recovery: str | None = None,
        sync: int = 3,
        grammars_only: bool = False,
    ) -> None:
        self._paths = paths
        self._grammar = grammar
        self._recovery = recovery
        self._sync = sync
        self._grammars_only = grammars_only
        self._explained: set[str] = set()
        self.languages = Languages()
        self.failed = False

    def __iter__(self) -> Iterator[Input]:
        for name in self.names:
            if file := self.open(name):
                yield file

    @cached_property
    def names(self) -> list[str]:
        """The files to do, with each folder replaced by what it stands for."""
        names: list[str] = []
        for path in self._paths:
            if path == STANDARD_INPUT or not os.path.isdir(path):
                names.append(path)
            elif members := list(self._members_of(path)):
                names += members
            elif self._grammar:
                self.fail(path, f"no file here is known to be in the language of {self._grammar}")
            else:
                complain(f"{path}: no grammars here, and no files that an errok.toml names")
        return names

    def open(self, name: str) -> Input | None:
        try:
            project = self._project_around(name)
            assignment = self._assignment_of(name, project)
            unnamed = assignment is None and name == STANDARD_INPUT
            if unnamed and not self._grammars_only:
                raise UnreadableError(
                    "standard input has no suffix: name its language with --grammar"
                )
            saved = read_stream(sys.stdin.buffer) if name == STANDARD_INPUT else read_file(name)
            if unnamed:
                assignment = Assignment(dialect_of_text(saved.text))
            if assignment is None and self._grammars_only:
                raise UnreadableError("not a grammar by its suffix; errok.toml can name a dialect")
            if assignment is None:
                raise UnreadableError("unknown language: name it in errok.toml or with --grammar")
            engine = self.languages.load(assignment.grammar)
        except UnreadableError as error:
            self.fail(name, str(error))
            return None
        except UnusableGrammar as error:
            self._explain(error.path, error.text, error.diagnostics, error.reason)
            return None
        if self._grammars_only and engine.dialect is None:
            self.fail(name, "not a grammar file")
            return None
        recovery = self._recovery or assignment.recovery
        return Input(name, saved, engine, recovery, self._sync, project)

    def fail(self, name: str, reason: str) -> None:
        self.failed = True
        complain(f"{name}: {reason}")

    def status(self, errors_found: bool) -> int:
        return FAILED if self.failed else ERRORS_FOUND if errors_found else CLEAN

    def _assignment_of(self, name: str, project: Project) -> Assignment | None:
        return Assignment(self._grammar) if self._grammar else assignment_of(name, project)

    def _project_around(self, name: str) -> Project:
        project = self.languages.projects.around(name)
        if project.path and project.diagnostics:
            self._explain(project.path, project.text, project.diagnostics)
        return project

    def _members_of(self, folder: str) -> Iterator[str]:
        from errok.folders import files_in

        return files_in(
            folder, self._is_member, lambda error: self.fail(error.filename, reason_of(error))
        )

    def _is_member(self, name: str) -> bool:
        entry = self._project_around(name).entry_for(name)
        grammar = entry.grammar if entry else bundled_for(name)
        if self._grammar:
            return grammar is not None and _same_grammar(grammar, self._grammar)
        return grammar in SUFFIXES.values() or bool(entry and not self._grammars_only)

    def _explain(
        self, path: str, text: str, faults: Sequence[Diagnostic], reason: str = ""
    ) -> None:
        """Says, once, what is wrong with a file that the inputs depend on."""
        self.failed = True
        if path in self._explained:
            return
        self._explained.add(path)
        name = path.removeprefix(os.path.join(os.getcwd(), ""))
        if not faults:
            self.fail(name, reason)
        lines = LineIndex(text)
        for fault in faults[:_SHOWN_FAULTS]:
            line, column = lines.locate(fault.start)
            self.fail(f"{name}:{line + 1}:{column + 1}", fault.message)


def _same_grammar(one: str, other: str) -> bool:
    return os.path.abspath(one) == os.path.abspath(other)
