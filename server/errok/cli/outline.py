"""`errok outline`: the symbols that files define, whatever state they are in."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import Any

from errok.checking import is_refusal
from errok.cli.inputs import Input, Inputs, add_input_arguments
from errok.cli.json_output import print_json
from errok.cli.terminal import paint, visible
from errok.features.outline import OutlineSymbol
from errok.lines import LineIndex


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_input_arguments(parser)


def run(args: argparse.Namespace) -> int:
    inputs = Inputs(args.paths, args.grammar)
    errors_found = False

    def outlined() -> Iterator[Input]:
        nonlocal errors_found
        for file in inputs:
            for diagnostic in file.document.parse.diagnostics:
                errors_found |= diagnostic.severity == "error"
                if is_refusal(diagnostic):
                    inputs.fail(file.name, diagnostic.message)
            yield file

    if args.format == "json":
        print_json(
            {
                "path": file.name,
                "symbols": _symbols_json(file.document.lines, file.document.outline),
            }
            for file in outlined()
        )
    else:
        for file in outlined():
            _print_outline(file)
    return inputs.status(errors_found)


def _symbols_json(lines: LineIndex, symbols: list[OutlineSymbol]) -> Iterator[dict[str, Any]]:
    for symbol in symbols:
        line, column = lines.locate(symbol.start)
        yield {
            "name": symbol.name,
            "kind": symbol.kind,
            "line": line + 1,
            "column": column + 1,
            "children": _symbols_json(lines, symbol.children),
        }


def _print_outline(file: Input) -> None:
    lines = file.document.lines
    width = len(str(len(lines)))
    print(paint(visible(file.name), "strong"))
    pending = [(symbol, 0) for symbol in reversed(file.document.outline)]
    while pending:
        symbol, depth = pending.pop()
        number = paint(f"{lines.line_of(symbol.start) + 1:>{width}}", "margin")
        print(f"  {number}  {'  ' * depth}{paint(symbol.kind, 'faint')} {visible(symbol.name)}")
        pending += [(child, depth + 1) for child in reversed(symbol.children)]
