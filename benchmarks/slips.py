"""Makes typing slips in valid files, such that the language's own compiler refuses each."""

from __future__ import annotations

import json
import os
import re
import subprocess
import tempfile
from pathlib import Path
from random import Random
from typing import NamedTuple

from errok_grammar.loading import load_bundled
from errok_parser.diagnostics import Edit
from errok_parser.walk import leaves_of

KINDS = ("drop", "add", "swap", "closer", "cut", "quote")
CLOSERS = (")", "]", "}", "end")
LINES_APART = 10
ATTEMPTS = 60


class Word(NamedTuple):
    start: int
    text: str


class Broken(NamedTuple):
    text: str
    original: str
    lines: list[int]  # of the slips, from 0; no slip adds or removes a line


def words_of(language: str, text: str) -> list[Word]:
    """The tokens that a slip may touch. Of host code, that is only its outer braces."""
    words = []
    for token, start, is_trivia in leaves_of(load_bundled(language).parser.parse(text).root):
        spelled = token.text
        if language == "bison" and spelled[:1] == "{":
            words += [Word(start, "{"), Word(start + len(spelled) - 1, "}")]
        elif not is_trivia and spelled not in ("", "%%") and "\n" not in spelled:
            words.append(Word(start, spelled))
    return words


def slip(chance: Random, text: str, words: list[Word], kind: str) -> Edit:
    if kind == "closer":
        words = [word for word in words if word.text in CLOSERS] or words
    elif kind == "quote":
        words = [word for word in words if word.text[0] in "'\"" and word.text[2:]] or words
    start, spelled = chance.choice(words)
    end, other = start + len(spelled), chance.choice(words).text
    space = "" if text[start - 1 : start].isspace() else " "
    if kind == "add":
        return Edit(start, start, f"{space}{other} ")
    if kind == "swap":
        return Edit(start, end, f"{space}{other} ")
    if kind == "cut":
        return Edit(start, (text + "\n").index("\n", start), "")
    return Edit(end - 1, end, "") if kind == "quote" else Edit(start, end, space)


def has_syntax_error(language: str, text: str) -> bool:
    if language == "json":
        try:
            json.loads(text)
        except ValueError:
            return True
        return False
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input").write_text(text, "utf-8")
        command = ["luac5.4", "-p"] if language == "lua" else ["bison", "-fsyntax-only", "-Wnone"]
        environment = {**os.environ, "LC_ALL": "C"}
        run = subprocess.run([*command, "input"], cwd=folder, env=environment, capture_output=True)
    refusal = rb"." if language == "lua" else rb"error: (syntax|(un)?expected|missing|invalid char)"
    return re.search(refusal, run.stderr) is not None


def _pair_up(text: str, edits: list[Edit]) -> bool:
    """Whether one slip closes an action that another leaves open. No parser sees either then."""
    is_open = False
    for start, end, new in sorted(edits):
        old = text[start:end]
        opened = new.count("{") - new.count("}") - old.count("{") + old.count("}")
        if is_open and opened < 0:
            return True
        is_open |= opened > 0
    return False


def broken_copy(
    chance: Random, language: str, text: str, words: list[Word], count: int
) -> Broken | None:
    """None if the file has no room for so many slips, or if they mend each other."""
    edits: dict[int, Edit] = {}
    kind = chance.choice(KINDS)
    for _ in range(ATTEMPTS * count):
        edit = slip(chance, text, words, kind)
        line = text.count("\n", 0, edit.start)
        is_apart = all(abs(line - other) >= LINES_APART for other in edits)
        if language == "bison" and _pair_up(text, [edit, *edits.values()]):
            continue
        if is_apart and has_syntax_error(language, edit.apply(text)):
            edits[line], kind = edit, chance.choice(KINDS)
        if len(edits) == count:
            broken = text
            for edit in sorted(edits.values(), reverse=True):
                broken = edit.apply(broken)
            return (
                Broken(broken, text, sorted(edits)) if has_syntax_error(language, broken) else None
            )
    return None
