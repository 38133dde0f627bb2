"""Runs every case file in the repository, and checks the examples."""

import json
from pathlib import Path

import pytest

from errok.cli import main

ROOT = Path(__file__).parents[3]
CASE_FILES = [
    path for folder in ("tests", "examples") for path in sorted((ROOT / folder).rglob("*.cases"))
]


def printed_json(capsys, *arguments):
    main([*map(str, arguments), "--format", "json"])
    return json.loads(capsys.readouterr().out)["files"]


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.name)
def test_case_file(path):
    assert main(["test", str(path)]) == 0


@pytest.mark.parametrize("name", ["calculator", "bison-import"])
def test_an_example_has_no_findings_and_an_outline(name, capsys):
    folder = ROOT / "examples" / name
    checked = printed_json(capsys, "check", folder)
    assert [file["diagnostics"] for file in checked] == [[]] * len(checked)
    (sample,) = folder.glob("sample.*")
    assert str(sample) in [file["path"] for file in checked]
    assert printed_json(capsys, "outline", sample)[0]["symbols"]


def test_the_broken_example_costs_one_message_a_slip_and_no_rule(capsys):
    path = ROOT / "examples" / "broken.y"
    found = printed_json(capsys, "check", path)[0]["diagnostics"]
    assert [diagnostic["code"] for diagnostic in found] == ["syntax"] * 3
    symbols = printed_json(capsys, "outline", path)[0]["symbols"]
    rules = [symbol["name"] for symbol in symbols if symbol["kind"] == "function"]
    assert rules == ["program", "statement", "arguments", "expression", "operand"]
