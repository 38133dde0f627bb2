"""`errok parse`: the syntax tree of files, and with `--trace` the steps that built it."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import Any, NamedTuple

from errok.checking import is_refusal
from errok.cli.excerpts import print_diagnostics
from errok.cli.inputs import Inputs, add_input_arguments
from errok.cli.json_output import Written, diagnostic_json, print_json
from errok.cli.terminal import paint, print_pieces, visible, width_of
from errok.cli.tree_output import tree_json, tree_lines
from errok.document import Document
from errok.languages import RECOVERIES
from errok_parser import trace
from errok_parser.limits import LimitError
from errok_parser.trace import Step, trace_parse


class _Parsed(NamedTuple):
    name: str
    document: Document
    steps: list[Step] | None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--recovery",
        metavar="R",
        choices=RECOVERIES,
        help="what to do at a syntax error: %(choices)s (default: by errok.toml, or resilient)",
    )
    parser.add_argument(
        "--sync",
        metavar="N",
        type=_positive,
        default=3,
        help="how many tokens must parse before `cup` recovery resumes (default: 3)",
    )
    parser.add_argument("--trace", action="store_true", help="list the parser's steps as well")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_input_arguments(parser)


def run(args: argparse.Namespace) -> int:
    inputs = Inputs(args.paths, args.grammar, args.recovery, args.sync)
    errors_found = False

    def parsed() -> Iterator[_Parsed]:
        nonlocal errors_found
        for file in inputs:
            steps = None
            try:
                if args.trace:
                    parser, text = file.engine.parser, file.saved.text
                    parse, steps = trace_parse(parser, text, file.recovery, file.sync)
                    document = Document(file.engine, parse, file.path)
                else:
                    document = file.document
            except LimitError as error:
                inputs.fail(file.name, str(error))
                continue
            if steps and len(steps) > trace.MAX_STEPS:
                inputs.fail(file.name, steps[-1].action)
            for diagnostic in document.parse.diagnostics:
                errors_found |= diagnostic.severity == "error"
                if is_refusal(diagnostic):
                    inputs.fail(file.name, diagnostic.message)
            yield _Parsed(file.name, document, steps)

    if args.format == "json":
        print_json(map(_file_json, parsed()))
    else:
        for file in parsed():
            _print_file(file, titled=len(inputs.names) > 1)
    return inputs.status(errors_found)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"`{visible(text)}` is not a number above 0")
    return int(text)


def _file_json(file: _Parsed) -> dict[str, Any]:
    lines, parse = file.document.lines, file.document.parse
    entry = {
        "path": file.name,
        "diagnostics": [diagnostic_json(lines, diagnostic) for diagnostic in parse.diagnostics],
        "finished": parse.finished,
        "tree": Written(tree_json(file.document)),
    }
    if file.steps is not None:
        entry["trace"] = (_step_json(step, *lines.locate(step.start)) for step in file.steps)
    return entry


def _step_json(step: Step, line: int, column: int) -> dict[str, Any]:
    return {
        "kind": step.kind,
        "stack": step.stack,
        "lookahead": step.lookahead,
        "action": step.action,
        "line": line + 1,
        "column": column + 1,
    }


def _print_file(file: _Parsed, titled: bool) -> None:
    document = file.document
    if titled:
        print(paint(visible(file.name), "strong"))
    if file.steps is not None:
        print_pieces(_table_lines(document, file.steps))
        print()
    print_pieces(tree_lines(document))
    if document.parse.diagnostics or titled:
        print()
    print_diagnostics(file.name, document.lines, document.parse.diagnostics)


def _table_lines(document: Document, steps: list[Step]) -> Iterator[str]:
    """Steps of recovery are marked with `!`, so that they stand out without colour too."""
    locate = document.lines.locate
    located = ((start, locate(start)) for start in {step.start for step in steps})
    places = {start: f"{line + 1}:{column + 1}" for start, (line, column) in located}
    at = _padded({"at", *places.values()})
    stacks = _padded({"stack", *(step.stack for step in steps)})
    lookaheads = _padded({"lookahead", *(step.lookahead for step in steps)})
    yield paint(f"{at['at']}{stacks['stack']}{lookaheads['lookahead']}  action", "strong") + "\n"
    actions = {
        text: paint(f"! {visible(text)}", "error") if step.recovering else f"  {visible(text)}"
        for text, step in {step.action: step for step in steps}.items()
    }
    for _, stack, lookahead, action, start, _ in steps:
        yield f"{at[places[start]]}{stacks[stack]}{lookaheads[lookahead]}{actions[action]}\n"


def _padded(cells: set[str]) -> dict[str, str]:
    """Each cell of a column as it is printed, with the gap after it."""
    shown = {cell: visible(cell) for cell in cells}
    width = max(map(width_of, shown.values())) + 2
    return {cell: text + " " * (width - width_of(text)) for cell, text in shown.items()}
