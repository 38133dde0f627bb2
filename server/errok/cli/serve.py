"""`errok serve`: the language server."""

from __future__ import annotations

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--stdio", action="store_true", help="talk over stdio, which is the default"
    )
    # Some clients add this to every server's command line. `initialize` says the same.
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    from errok.lsp.session import serve

    return serve()
