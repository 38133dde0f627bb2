"""Reads a Bison grammar with errok, and with the real Bison."""

import os
import subprocess

from support import outside_programs
from support.grammars import source_in


def source_of(text):
    return source_in("bison", text)


def errors_in(text):
    return [each for each in source_of(text).diagnostics if each.severity == "error"]


def run_bison(text, folder, *flags):
    """Whether Bison refuses the grammar, and what it says."""
    (folder / "grammar.y").write_bytes(text.encode())
    command = [outside_programs.require("bison"), "-Wno-conflicts-sr", "-Wno-conflicts-rr"]
    done = subprocess.run(
        [*command, *flags, "grammar.y"],
        cwd=folder,
        env={**os.environ, "LC_ALL": "C"},
        capture_output=True,
        text=True,
        errors="replace",
    )
    return done.returncode != 0, done.stderr
