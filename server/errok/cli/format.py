"""`errok format`: lays out grammar files in place, or standard input on standard output."""

from __future__ import annotations

import argparse
import sys

from errok.changes import applied
from errok.cli.inputs import Input, Inputs, add_input_arguments
from errok.cli.terminal import complain, visible
from errok.features.formatting import FormatError, format_edits
from errok.files import reason_of, write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--check", action="store_true", help="write nothing, and fail if a file would change"
    )
    add_input_arguments(parser)


def run(args: argparse.Namespace) -> int:
    inputs = Inputs(args.paths, args.grammar, grammars_only=True)
    faulty = False
    for file in inputs:
        text = file.saved.text
        try:
            text = applied(text, format_edits(file.document))
        except FormatError as error:
            if error.cause is None or error.cause.code == "limit":
                inputs.fail(file.name, str(error))
            else:
                complain(f"{file.name}: {error}")
                faulty = True
        if not args.check:
            _write(inputs, file, text)
        elif text != file.saved.text:
            print(f"would format {visible(file.name)}")
            faulty = True
    return inputs.status(faulty)


def _write(inputs: Inputs, file: Input, text: str) -> None:
    # Standard input is always written back, since an editor replaces its buffer with the output.
    if file.path is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(file.saved.encode(text))
    elif text != file.saved.text:
        try:
            write_atomically(file.path, file.saved.encode(text))
            print(f"formatted {visible(file.name)}")
        except OSError as error:
            inputs.fail(file.name, reason_of(error))
