"""Reads a Bison grammar with errok, and with the real Bison."""

import os
import subprocess

import outside_programs
from errok_grammar.loading import load_bundled
from errok_grammar.source import GrammarSource


def source_of(text):
    return GrammarSource("bison", load_bundled("bison").parser.parse(text))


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
