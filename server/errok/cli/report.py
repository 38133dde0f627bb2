"""`errok report`: a grammar's automaton and conflicts. Conflicts do not change the exit status."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator

from errok.cli.excerpts import render_diagnostic
from errok.cli.inputs import Input, Inputs, add_input_arguments
from errok.cli.json_output import print_json
from errok.cli.terminal import visible
from errok.report.data import report_json
from errok.report.facts import Report
from errok.report.text import report_lines
from errok_grammar.analysis import usefulness
from errok_grammar.bootstrap import grammar_path
from errok_grammar.loading import BUNDLED
from errok_grammar.model import spoils_grammar
from errok_parser.diagnostics import Diagnostic
from errok_parser.limits import LimitError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json", "html"), default="text")
    add_input_arguments(parser, grammar=False, metavar="GRAMMAR")


def run(args: argparse.Namespace) -> int:
    bundled = {grammar_path(n): n for n in args.paths if n in BUNDLED and not os.path.lexists(n)}
    paths = [grammar_path(name) if name in bundled.values() else name for name in args.paths]
    inputs = Inputs(paths, grammars_only=True)
    errors_found = False

    def reports() -> Iterator[tuple[Input, Report]]:
        nonlocal errors_found
        for file in inputs:
            file.name = bundled.get(file.name, file.name)
            document = file.document
            faults = _faults(file)
            for fault in faults:
                print(render_diagnostic(file.name, document.lines, fault) + "\n", file=sys.stderr)
            if any(fault.code in ("limit", "other-tool") for fault in faults):
                inputs.fail(file.name, "no report can be made")
            elif faults:
                errors_found = True
            elif document.source:
                try:
                    yield file, Report(document.source.grammar)
                except LimitError as error:
                    inputs.fail(file.name, str(error))

    if args.format == "json":
        print_json({"path": f.name, **report_json(r, f.document.lines)} for f, r in reports())
    elif args.format == "html":
        from errok.report.html import page

        if made := [(file.name, report) for file, report in reports()]:
            sys.stdout.write(page(made))
    else:
        for index, (file, report) in enumerate(reports()):
            sys.stdout.write("\n" if index else "")
            lines = report_lines(report, file.name, file.document.lines)
            sys.stdout.writelines(f"{visible(line)}\n" for line in lines)
    return inputs.status(errors_found)


def _faults(file: Input) -> list[Diagnostic]:
    """What keeps the grammar's own tool from building an automaton."""
    document = file.document
    faults = [d for d in document.diagnostics if d.severity == "error" or spoils_grammar(d)]
    if faults or document.source is None:
        return faults
    return [d for d in usefulness.check(document.source.grammar) if d.severity == "error"]
