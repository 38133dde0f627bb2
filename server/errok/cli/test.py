"""`errok test`: runs case files, or with `--update` rewrites what they expect."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator

from errok.cases.file import SUFFIX, CaseFileError, read_cases
from errok.cases.running import Outcome, grammar_of, run_case
from errok.cli import CommandError
from errok.cli.inputs import STANDARD_INPUT, Inputs
from errok.cli.terminal import paint, visible
from errok.files import read_file, read_stream, reason_of, write_atomically
from errok.folders import files_in
from errok.languages import UnusableGrammar

_DIFF_STYLES = {"-": "error", "+": "hint", "@": "faint"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--update", action="store_true", help="rewrite the expectations to match what is found"
    )
    parser.add_argument(
        "paths",
        nargs="*",
        default=[os.curdir],
        metavar="PATH",
        help=f"a case file, - for standard input, or a folder with `{SUFFIX}` files (default: .)",
    )


def run(args: argparse.Namespace) -> int:
    inputs = Inputs(args.paths)
    outcomes: list[Outcome] = []
    for path in _case_files(args.paths):
        try:
            outcomes += _run_file(path, args.update, inputs)
        except (OSError, UnicodeEncodeError) as error:
            inputs.fail(path, reason_of(error))
        except CaseFileError as error:
            inputs.fail(f"{path}:{error.line}", str(error))
        except UnusableGrammar as error:
            inputs.fail(path, f"cannot use {error}")
    if not outcomes and not inputs.failed:
        raise CommandError(f"no `{SUFFIX}` files in {', '.join(args.paths)}")
    failed = sum(bool(outcome.differences) for outcome in outcomes)
    if args.update:
        changed = sum(outcome.updated != outcome.case for outcome in outcomes)
        # For standard input, standard output holds the updated file.
        stream = sys.stderr if STANDARD_INPUT in args.paths else sys.stdout
        print(f"{changed} updated, {len(outcomes) - changed} unchanged", file=stream)
    else:
        print(f"{len(outcomes) - failed} passed, {failed} failed")
    return inputs.status(failed > 0 and not args.update)


def _case_files(paths: list[str]) -> Iterator[str]:
    for path in paths:
        if os.path.isdir(path):
            names = files_in(path, lambda name: name.lower().endswith(SUFFIX))
            yield from map(os.path.normpath, names)
        else:
            yield path


def _run_file(path: str, update: bool, inputs: Inputs) -> list[Outcome]:
    saved = read_stream(sys.stdin.buffer) if path == STANDARD_INPUT else read_file(path)
    file = read_cases(saved.text)
    engine = inputs.languages.load(grammar_of(file, path))
    outcomes = [run_case(case, engine, file.recovery, path) for case in file.cases]
    updated = [outcome.updated for outcome in outcomes]
    if not update:
        _print_failures(path, outcomes)
    elif path == STANDARD_INPUT:
        sys.stdout.buffer.write(saved.encode(file._replace(cases=updated).written()))
    elif updated != file.cases:
        write_atomically(path, saved.encode(file._replace(cases=updated).written()))
    return outcomes


def _print_failures(path: str, outcomes: list[Outcome]) -> None:
    for case, _, differences in outcomes:
        if differences:
            print(paint("failed", "error"), visible(f"{path}:{case.line}: {case.title}"))
            for line in map(visible, differences):
                print(paint(line, _DIFF_STYLES[line[0]]) if line[0] in _DIFF_STYLES else line)
            print()
