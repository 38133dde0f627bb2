"""The `errok` command.

Each command is a module of this package with `add_arguments(parser)` and `run(args) -> int`. Only
the one that runs is imported, since start-up is most of the time that a small check takes.
"""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from errok import __version__
from errok.cli.terminal import complain
from errok.files import reason_of

# The exit statuses.
CLEAN = 0
ERRORS_FOUND = 1
FAILED = 2
_INTERRUPTED = 130

_HELP_WIDTH = 78

_COMMANDS = {
    "serve": "run the language server on standard input and output",
    "check": "report the mistakes in grammars and in the files of their languages",
    "outline": "list the symbols that files define",
    "parse": "print the syntax tree of files",
    "report": "describe a grammar's automaton and conflicts",
    "format": "lay out grammars",
    "test": "run a language's case files",
    "init": "start a new language in this folder",
}


class CommandError(Exception):
    """The command cannot do its job. Its message is printed as one line, with exit status 2."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Without `arguments`, it is the whole of its process."""
    if arguments is not None:
        return _run(arguments)
    # Trees are many small objects without cycles, which the collector would scan again and again,
    # and once more as the process ends.
    gc.set_threshold(5_000_000, 50, 50)
    status = _run(sys.argv[1:])
    gc.freeze()
    return status


def _run(arguments: Sequence[str]) -> int:
    _prepare_streams()
    args = _parsed(arguments)
    try:
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except CommandError as error:
        complain(str(error))
    except KeyboardInterrupt:
        return _INTERRUPTED
    except MemoryError:
        complain("out of memory")
    except OSError as error:
        _settle_output()
        if not isinstance(error, BrokenPipeError):  # or else the reader has seen enough
            complain(
                f"{error.filename}: {reason_of(error)}" if error.filename else reason_of(error)
            )
    except Exception as error:
        # Left alone, this would exit with 1, which says that the input is at fault.
        if sys.flags.dev_mode:
            raise
        complain(f"internal error: {error!r}; set PYTHONDEVMODE=1 to see where")
    return FAILED


def _parsed(arguments: Sequence[str]) -> argparse.Namespace:
    name, *rest = arguments or [""]
    if name not in _COMMANDS:
        _answer_without_a_command(arguments)
    parser = argparse.ArgumentParser(
        f"errok {name}", description=_COMMANDS[name], allow_abbrev=False, formatter_class=_formatter
    )
    module = import_module(f"errok.cli.{name}")
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    # Flags may stand between paths. The parser for that can mishandle `--` and `--help`.
    args, left_over = parser.parse_known_args(rest)
    return parser.parse_intermixed_args(rest) if left_over else args


def _answer_without_a_command(arguments: Sequence[str]) -> NoReturn:
    """Prints the help, the version or what is wrong."""
    parser = argparse.ArgumentParser(
        "errok",
        description="A language server for LALR grammars and for the languages that they define.",
        allow_abbrev=False,
        formatter_class=_formatter,
    )
    parser.add_argument("--version", action="version", version=f"errok {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        commands.add_parser(name, help=summary)
    parser.parse_args(arguments)
    parser.exit(FAILED, parser.format_help())


def _formatter(prog: str) -> argparse.HelpFormatter:
    """Without a width, argparse imports `shutil` and three compressors to ask for one."""
    return argparse.HelpFormatter(prog, width=_HELP_WIDTH)


def _prepare_streams() -> None:
    """Pipes get UTF-8 whatever the locale, and no character makes printing fail."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by whoever started us
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _settle_output() -> None:
    """Drops what cannot be written, since Python flushes once more as it exits."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
