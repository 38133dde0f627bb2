"""The tutorial's steps give the output that it shows, and the reference's examples are sound."""

import re
import shlex
from pathlib import Path

import pytest

from errok.cli import main
from errok_grammar.analysis import analyse
from errok_grammar.dialects.errok.directives import DIRECTIVES
from errok_grammar.roles import OUTLINE_KINDS, TOKEN_KINDS
from support.grammars import source_of

DOCS = Path(__file__).parents[3] / "docs"
BLOCK = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
REFERENCE = (DOCS / "grammar.md").read_text("utf-8")
EXAMPLES = [text for kind, _, text in BLOCK.findall(REFERENCE) if kind == "errok"]


def test_the_tutorial(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    commands_run = 0
    for kind, name, text in BLOCK.findall((DOCS / "tutorial.md").read_text("utf-8")):
        if name:
            Path(name).write_text(text, "utf-8")
        for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:] if kind == "console" else ():
            command, _, shown = step.partition("\n")
            program, *arguments = shlex.split(command)
            if program == "cat":
                printed = Path(*arguments).read_text("utf-8")
            else:
                assert main(arguments) in (0, 1), command
                printed = "".join(capsys.readouterr())
            assert printed.strip() == shown.strip(), command
            commands_run += 1
    assert commands_run


@pytest.mark.parametrize("text", EXAMPLES, ids=range(len(EXAMPLES)))
def test_a_grammar_in_the_reference_is_sound(text):
    source = source_of(text)
    assert source.diagnostics == []
    assert [d.message for d in analyse(source.grammar) if d.severity != "info"] == []


def test_the_case_file_in_the_reference_passes(tmp_path):
    (cases,) = [text for _, _, text in BLOCK.findall(REFERENCE) if text.startswith("grammar =")]
    (tmp_path / "calc.errok").write_text(EXAMPLES[0], "utf-8")
    (tmp_path / "calc.cases").write_text(cases, "utf-8")
    assert main(["test", str(tmp_path)]) == 0


def test_the_reference_names_every_directive_and_kind():
    words = set(re.findall(r"`(%?[\w-]+)", REFERENCE))
    assert {*DIRECTIVES, *OUTLINE_KINDS, *TOKEN_KINDS} - words == set()
