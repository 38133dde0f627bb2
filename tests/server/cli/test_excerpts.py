"""How a diagnostic, and a long run, look on a terminal."""

import io
import itertools
import os
import sys
import time

from errok.cli.excerpts import render_diagnostic
from errok.cli.progress import ProgressBar
from errok.lines import LineIndex
from errok_parser.diagnostics import Diagnostic, Related


class Terminal(io.StringIO):
    def isatty(self):
        return True

    def fileno(self):
        return 2


def rows(text, marked, colour=False, **more):
    start = text.index(marked)
    found = Diagnostic("error", "syntax", "missing `)`", start, start + len(marked), **more)
    return render_diagnostic("a.mc", LineIndex(text), found, colour).split("\n")


def test_labels_stand_by_their_marks():
    related = (Related("to close this", 8, 9),)
    assert rows("\n    if (a && (b) {", " {", label="insert `)` here", related=related) == [
        "error[syntax]: missing `)`",
        " --> a.mc:2:17",
        "  |",
        "2 |     if (a && (b) {",
        "  |        -        ^^ insert `)` here",
        "  |        |",
        "  |        to close this",
    ]


def test_other_lines_and_notes_follow():
    text = "(\n" + "\n" * 9 + "x\ny"
    assert rows(text, "x\ny", related=(Related("here", 0, 1),), notes=("one\ntwo",))[3:] == [
        " 1 | (",
        "   | - here",
        "...",
        "11 | x",
        "   | ^",
        "   |",
        "   = one",
        "     two",
    ]


def test_carets_line_up_under_tabs_wide_and_control_characters():
    assert rows("a\t中😀e\u0301\x1b\t語 b", "語")[3:] == [
        "1 | a   中😀e\u0301\\x1b   語 b",
        "  |                 ^^",
    ]


def test_of_a_long_line_only_the_surroundings_are_shown():
    source, marks = rows("a" * 5000 + "HERE" + "b" * 5000, "HERE")[3:]
    assert len(source) < 140 and source.index("HERE") == marks.index("^^^^")


def test_colour_is_for_terminals_that_want_it(monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    assert "\x1b" not in rows("x", "x", colour=True)[0]
    monkeypatch.setattr(sys, "stdout", Terminal())
    assert "\x1b[1;31merror" in rows("x", "x", colour=True)[0]
    monkeypatch.setattr(os, "environ", {"NO_COLOR": "1"})
    assert "\x1b" not in rows("x", "x", colour=True)[0]


def test_the_bar_appears_only_in_a_long_run_fits_and_leaves_nothing(monkeypatch):
    monkeypatch.setattr(os, "environ", {"NO_COLOR": "1"})
    monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((40, 24)))
    monkeypatch.setattr(time, "monotonic", itertools.count(0, 0.3).__next__)
    monkeypatch.setattr(sys, "stderr", Terminal())
    bar = ProgressBar(4)
    bar.show(0, "first.y")
    assert sys.stderr.getvalue() == ""
    bar.show(1, "a-rather-long-name.y")
    bar.clear()
    assert sys.stderr.getvalue() == "\r\x1b[K[=====               ]  25% a-rather-lo\r\x1b[K"
