"""The line index, positions and edits, each against a plain way to get the same answer."""

import random
import re

import pytest
from lsprotocol.types import Position

from errok.changes import edit_between, joined, moved
from errok.lines import LineIndex
from errok.lsp.positions import PositionCodec
from errok.lsp.uris import path_of
from errok_parser.diagnostics import Diagnostic, Edit


def random_text(chance, length, alphabet="ab\r\n\f"):
    return "".join(chance.choices(alphabet, k=chance.randrange(length)))


def random_edit(chance, text):
    start = chance.randint(0, len(text))
    return Edit(start, min(start + chance.randrange(4), len(text)), random_text(chance, 5))


def test_an_edited_index_equals_a_fresh_one():
    chance = random.Random(1)
    for _ in range(150):
        index = LineIndex(random_text(chance, 30))
        for _ in range(20):
            index = index.edited(random_edit(chance, index.text))
            fresh = LineIndex(index.text)
            offsets = range(len(index.text) + 1)
            assert [index.locate(at) for at in offsets] == [fresh.locate(at) for at in offsets]
            assert list(map(index.line_text, range(len(index)))) == re.split(
                "\r\n|\r|\n", index.text
            )
            assert all(index.start_of(n) == fresh.start_of(n) for n in range(len(fresh) + 1))
            assert len(index) == len(fresh)


@pytest.mark.parametrize(
    ("encoding", "codec", "size"),
    [("utf-8", "utf-8", 1), ("utf-16", "utf-16-le", 2), ("utf-32", "utf-32-le", 4)],
)
def test_positions_go_there_and_back_on_short_and_long_lines(encoding, codec, size):
    chance = random.Random(2)
    lines = ["".join(chance.choices("aé中😀", k=length)) for length in (0, 9, 511, 512, 1500, 1024)]
    positions = PositionCodec(LineIndex("\r\n".join(lines)), encoding)
    for number, line in enumerate(lines):
        start = positions.lines.start_of(number)
        for column in range(len(line) + 1):
            units = len(line[:column].encode(codec)) // size
            assert positions.locate(start + column) == (number, units)
            assert positions.offset(Position(number, units)) == start + column
        assert positions.offset(Position(number, 99_999)) == start + len(line)
    assert positions.offset(Position(99, 0)) == len(positions.lines.text)


def test_a_position_inside_a_character_is_its_start():
    assert PositionCodec(LineIndex("a😀b"), "utf-16").offset(Position(0, 2)) == 1


def test_found_and_joined_edits_do_what_they_stand_for():
    chance = random.Random(3)
    for _ in range(2000):
        old = random_text(chance, 20)
        first = random_edit(chance, old)
        second = random_edit(chance, first.apply(old))
        new = second.apply(first.apply(old))
        assert joined(first, second, new).apply(old) == new
        assert edit_between(old, new).apply(old) == new
    long = "line\n" * 5000
    assert edit_between(long + "a" + long, long + "bc" + long) == (25_000, 25_001, "bc")


@pytest.mark.parametrize(
    ("edit", "span"),
    [
        (Edit(0, 1, "xyz"), (6, 10)),
        (Edit(4, 4, "x"), (5, 9)),
        (Edit(8, 8, "x"), (4, 8)),
        (Edit(5, 6, "xyz"), (4, 10)),
        (Edit(2, 6, ""), (2, 4)),
        (Edit(6, 20, ""), (4, 6)),
        (Edit(4, 8, ""), None),
    ],
)
def test_a_diagnostic_moves_with_its_text(edit, span):
    after = moved(Diagnostic("hint", "code", "message", 4, 8), edit)
    assert (after and (after.start, after.end)) == span


@pytest.mark.parametrize(
    ("uri", "windows", "path"),
    [
        ("file:///a%20b/caf%C3%A9%23.y", False, "/a b/café#.y"),
        ("file://localhost/a;b.y", False, "/a;b.y"),
        ("file:/a.y", False, "/a.y"),
        ("file:///c%3A/x/a.y", True, "C:\\x\\a.y"),
        ("file:///C:/x/a.y", True, "C:\\x\\a.y"),
        ("file://C:/x/a.y", True, "C:\\x\\a.y"),
        ("file://host/share/a.y", True, "\\\\host\\share\\a.y"),
        ("untitled:Untitled-1", False, None),
    ],
)
def test_uris_become_paths(uri, windows, path):
    assert path_of(uri, windows) == path
