"""Input that is deep, long or huge gets an answer or a refusal, from the command and the server."""

import random
from pathlib import Path

import pytest

from errok import limits
from errok.document import Document
from errok.features.rename import RenameError, rename
from errok_grammar import imports
from errok_grammar.loading import load_bundled
from errok_parser import driver, trace
from errok_parser.lexer import dfa
from errok_parser.recovery import costs
from errok_parser.tables import budget

DEPTH = 5000  # several times what recursion could take


@pytest.mark.parametrize("command", ["check", "outline", "parse"])
@pytest.mark.parametrize(
    ("name", "text", "status"),
    [
        ("open.json", "[" * DEPTH, 1),
        ("deep.json", '{"a":' * DEPTH + "1" + "}" * DEPTH, 0),
        ("open.errok", "%%\ns : " + "(" * DEPTH, 1),
    ],
    ids=lambda value: str(value)[:10],
)
def test_depth_is_no_obstacle(errok_command, command, name, text, status):
    outcome = errok_command(command, "--format", "json", name, files={name: text})
    assert (outcome.status, outcome.err) == (status, "")
    assert outcome.out.endswith("}]}\n")


def test_a_file_past_the_token_limit_gets_that_one_message(errok_command, monkeypatch):
    monkeypatch.setattr(driver, "MAX_TOKENS", 2000)
    files = {"a.y": "%%\ns : " + "undefined " * 3000 + ";"}
    outcome = errok_command("check", "--format", "json", "a.y", files=files)
    assert (outcome.status, [d["code"] for d in outcome.files[0]["diagnostics"]]) == (2, ["limit"])
    assert errok_command("outline", "a.y").status == 2


def test_a_trace_that_is_cut_short_fails_the_command(errok_command, monkeypatch):
    monkeypatch.setattr(trace, "MAX_STEPS", 5)
    outcome = errok_command("parse", "--trace", "a.json", files={"a.json": "[1, 2, 3]"})
    assert outcome.status == 2
    assert outcome.err == "errok: a.json: the trace ends here, at its limit of 5 steps\n"


@pytest.mark.parametrize("flags", [(), ("--recovery", "bison"), ("--trace",)])
def test_a_pattern_that_explodes_costs_only_the_texts_that_set_it_off(
    errok_command, monkeypatch, flags
):
    monkeypatch.setattr(dfa, "MAX_BUILT_SIZE", 300_000)
    noise = "".join(random.Random(1).choices("ab", k=20_000))
    grammar = "%token T /(a|b)*a(a|b){24}c/ U /[ab]/\n%%\ns : (T | U)* ;"
    files = {"g.errok": grammar, "long": noise, "short": noise[:50]}
    arguments = ("--grammar", "g.errok", "--format", "json", *flags, "long", "short")
    outcome = errok_command("parse", *arguments, files=files)
    codes = [[found["code"] for found in file["diagnostics"]] for file in outcome.files]
    assert (outcome.status, codes) == (2, [["limit"], []])
    assert outcome.files[0]["tree"]["children"][0]["text"] == noise


def test_a_file_past_the_limit_for_rewriting_is_left_as_it_is(errok_command, monkeypatch):
    monkeypatch.setattr(limits, "MAX_REWRITTEN_PIECES", 50)
    many, long = "%%\ns:" + " 'a'" * 30 + ";", "%%\ns: {" + " a" * 300 + "};"
    outcome = errok_command("format", "a.y", "b.y", files={"a.y": many, "b.y": long})
    assert (outcome.status, outcome.out) == (2, "formatted b.y\n")
    assert Path("a.y").read_text() == many
    with pytest.raises(RenameError, match="tokens, comments and gaps"):
        rename(Document.parsed(load_bundled("bison"), many), 3, "t")


def test_a_huge_name_makes_no_huge_message(errok_command):
    outcome = errok_command("check", "a.y", files={"a.y": "%%\ns : " + "a" * 100_000 + ";"})
    assert outcome.status == 1 and len(outcome.out) < 2000


def test_a_fault_of_ours_is_one_line_and_not_blamed_on_the_input(errok_command, monkeypatch):
    monkeypatch.setattr("errok.checking.reported", lambda *_: 1 / 0)
    outcome = errok_command("check", "a.json", files={"a.json": "[]"})
    assert outcome.status == 2
    assert outcome.err.startswith("errok: internal error") and outcome.err.count("\n") == 1


async def test_the_server_refuses_a_huge_file_until_it_is_cut_down(editor):
    editor.open("a.y", "%%\ns : 'a' ;\n" + " " * (17 << 20))
    [refusal] = await editor.codes("a.y", "limit")
    assert "16 MiB" in refusal.message
    assert await editor.request("textDocument/documentSymbol", "a.y") is None
    editor.edit("a.y", 13, len(editor.texts["a.y"]), "")
    await editor.codes("a.y")
    assert await editor.request("textDocument/documentSymbol", "a.y")


@pytest.mark.parametrize(
    ("row", "limit"),
    [
        ("Size of a file", limits.MAX_FILE_SIZE >> 20),
        ("Tokens in a file", driver.MAX_TOKENS),
        ("Tokens, comments and gaps in a file to rewrite", limits.MAX_REWRITTEN_PIECES),
        ("Syntax errors in a file", costs.MAX_RECOVERIES),
        ("Diagnostics in a file", limits.MAX_DIAGNOSTICS),
        ("States", budget.MAX_STATES),
        ("Steps in one stage of building the tables", budget.MAX_STEPS),
        ("Depth of `%import`", imports.MAX_IMPORT_DEPTH),
    ],
)
def test_the_manual_states_the_limits_in_force(row, limit):
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    assert f"| {row} | {limit:,} " in page
