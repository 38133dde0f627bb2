"""`errok check`: the diagnostics that an editor would show, for scripts and CI."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator

from errok import checking
from errok.cli.check_formats import FORMATS, Checked
from errok.cli.inputs import Input, Inputs, add_input_arguments
from errok.cli.progress import ProgressBar
from errok.lines import LineIndex
from errok.project import is_project_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-conflicts", action="store_true", help="skip the checks that need parse tables"
    )
    parser.add_argument("--format", choices=FORMATS, default="text")
    add_input_arguments(parser)


def run(args: argparse.Namespace) -> int:
    inputs = Inputs(args.paths, args.grammar)
    errors_found = False

    def checked_files() -> Iterator[Checked]:
        nonlocal errors_found
        for file in _check_all(inputs, not args.no_conflicts):
            errors_found |= any(found.severity == "error" for found in file.diagnostics)
            inputs.failed |= any(map(checking.is_refusal, file.diagnostics))
            yield file

    FORMATS[args.format](checked_files())
    return inputs.status(errors_found)


def _check_all(inputs: Inputs, conflicts: bool) -> Iterator[Checked]:
    bar = ProgressBar(len(inputs.names))
    for done, name in enumerate(inputs.names):

        def progress(step: str, fraction: float, done: int = done, name: str = name) -> None:
            bar.show(done + fraction, f"{step}: {name}")

        if is_project_file(name) and os.path.isfile(name):
            project = inputs.languages.projects.around(name)
            yield Checked(name, LineIndex(project.text), list(project.diagnostics))
        elif file := inputs.open(name):
            try:
                progress("parsing", 0)
                checked = _check(file, conflicts, progress)
            finally:
                bar.clear()
            yield checked


def _check(file: Input, conflicts: bool, progress: checking.Progress) -> Checked:
    document = file.document
    more = checking.encoding_warnings(file.engine.dialect, file.saved)
    if checking.is_ready_for_analysis(document):
        grammar = checking.grammar_of(document, file.project.conflicts_expected_in(file.path))
        more += checking.analysed(grammar, conflicts, progress)
    return Checked(file.name, document.lines, checking.reported(document, file.project, more))
