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

from errok import __version__
from errok.cli.terminal import complain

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
    args = _argument_parser(arguments).parse_args(arguments)
    try:
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except CommandError as error:
        complain(str(error))
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has seen enough. Python flushes once more as it exits, which must not fail.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except MemoryError:
        complain("out of memory")
    except OSError as error:
        complain(str(error))
    except Exception as error:
        # Left alone, this would exit with 1, which says that the input is at fault.
        if sys.flags.dev_mode:
            raise
        complain(f"internal error: {error!r}; set PYTHONDEVMODE=1 to see where")
    return FAILED


def _argument_parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="errok",
        description="A language server for LALR grammars and for the languages that they define.",
        allow_abbrev=False,
        formatter_class=_formatter,
    )
    parser.add_argument("--version", action="version", version=f"errok {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    chosen = [name for name in arguments[:1] if name in _COMMANDS]
    for name in chosen or _COMMANDS:
        summary = _COMMANDS[name]
        command = commands.add_parser(
            name, help=summary, description=summary, allow_abbrev=False, formatter_class=_formatter
        )
        if chosen:
            module = import_module(f"errok.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _formatter(prog: str) -> argparse.HelpFormatter:
    """Without a width, argparse imports `shutil` and three compressors to ask for one."""
    return argparse.HelpFormatter(prog, width=_HELP_WIDTH)


def _prepare_streams() -> None:
    """Pipes get UTF-8 whatever the locale, and no character makes printing fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
