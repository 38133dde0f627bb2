"""`errok init`: a small working language in the current folder. It overwrites nothing."""

from __future__ import annotations

import argparse
import os
import re

from errok.cases.file import SUFFIX
from errok.cli import CLEAN, CommandError
from errok.files import read_text
from errok.languages import bundled_for
from errok.project import PROJECT_FILE

# The files in this folder are a language called `starter`, which gets the user's name instead.
_STARTER = os.path.join(os.path.dirname(__file__), "starter")
_STARTER_NAME = "starter"
_STARTER_FILES = ("starter.errok", "sample.starter", f"starter{SUFFIX}", PROJECT_FILE)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name",
        nargs="?",
        default="mylang",
        metavar="NAME",
        help="the language's name, and the suffix of its files (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> int:
    name = args.name
    if not re.fullmatch(r"\w[\w-]*", name):
        raise CommandError(f"`{name}` cannot be a suffix: use letters, digits, `_` and `-`")
    if bundled_for(f"sample.{name}") or f".{name.lower()}" in (SUFFIX, ".toml"):
        raise CommandError(f"files that end in `.{name}` already have a meaning; choose another")
    files = {
        file.replace(_STARTER_NAME, name): read_text(os.path.join(_STARTER, file))
        for file in _STARTER_FILES
    }
    files = {path: text.replace(_STARTER_NAME, name) for path, text in files.items()}
    entry = files.pop(PROJECT_FILE) if os.path.lexists(PROJECT_FILE) else None
    if taken := [path for path in files if os.path.lexists(path)]:
        raise CommandError(f"{taken[0]} already exists, so nothing was written")
    for path, text in files.items():
        with open(path, "x", encoding="utf-8", newline="") as file:
            file.write(text)
        print(f"wrote {path}")
    if entry:
        print(f"\n{PROJECT_FILE} is left as it is; add these lines to it:\n\n{entry}", end="")
    print(f"\nnext, try `errok check .`, `errok outline sample.{name}` and `errok test`")
    return CLEAN
