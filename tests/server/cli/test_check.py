"""`errok check` and `errok outline`: their inputs, formats and exit statuses."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

SOUND = "%%\ns : 'a' ;\n"
UNDEFINED = "%%\ns : tail ;\n"
AMBIGUOUS = "%%\ns : s '+' s | 'a' ;\n"
PROJECT = '[[language]]\ngrammar = "json"\nfiles = ["*.data"]\n'


@pytest.fixture
def codes(errok_command):
    def check(name, text, *flags, files=None):
        files = {name: text, **(files or {})}
        outcome = errok_command("check", "--format", "json", *flags, name, files=files)
        return [found["code"] for found in outcome.files[0]["diagnostics"]]

    return check


def test_the_status_tells_clean_from_errors_from_failure(errok_command):
    files = {"sound.y": SOUND, "warns.y": AMBIGUOUS, "bad.y": UNDEFINED}
    assert errok_command("check", "sound.y", files=files) == (0, "no problems in 1 file\n", "")
    assert errok_command("check", "warns.y").status == 0
    outcome = errok_command("check", "warns.y", "bad.y")
    assert (outcome.status, outcome.out.splitlines()[-1]) == (1, "1 error, 1 warning in 2 files")
    assert errok_command("check", "bad.y", "gone.y").status == 2


def test_each_file_that_cannot_be_used_gets_one_line_and_the_rest_are_checked(errok_command):
    files = {"binary.y": bytes(range(256)) * 4, "notes.txt": "", "bad.y": UNDEFINED}
    files["huge.y"] = b" " * (17 << 20)
    names = ["gone.y", *files, "-"]
    outcome = errok_command("check", "--format", "json", *names, files=files)
    assert [file["path"] for file in outcome.files] == ["bad.y"]
    assert outcome.err.splitlines() == [
        "errok: gone.y: no such file",
        "errok: binary.y: a binary file, not text",
        "errok: notes.txt: unknown language: name it in errok.toml or with --grammar",
        "errok: huge.y: too large: the limit is 16 MiB",
        "errok: -: standard input has no suffix: name its language with --grammar",
    ]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_neither_a_path_nor_an_import_hangs_on_a_pipe(errok_command, tmp_path):
    os.mkfifo(tmp_path / "pipe.y")
    (tmp_path / "device.y").symlink_to(os.devnull)
    files = {"a.errok": '%import "pipe.y"\n%import "device.y"\n'}
    outcome = errok_command("check", "pipe.y", "a.errok", files=files)
    assert outcome.err == "errok: pipe.y: not a regular file\n"
    assert outcome.out.count("not a regular file") == 2


def test_standard_input_takes_its_language_from_the_flag(errok_command):
    outcome = errok_command("check", "--grammar", "json", "--format", "gnu", "-", stdin=b"[1 2]")
    assert (outcome.status, outcome.out[:4]) == (1, "-:1:")


def test_an_unusable_grammar_or_project_is_explained_once(errok_command):
    files = {"g.errok": UNDEFINED, "a": "", "b": ""}
    outcome = errok_command("check", "--grammar", "g.errok", "a", "b", files=files)
    assert (outcome.status, outcome.err.count("errok: g.errok:2:5: ")) == (2, 1)
    files = {"errok.toml": PROJECT + "recover = 1\n", "a.data": "[]", "b.data": "[]"}
    outcome = errok_command("check", "a.data", "b.data", files=files)
    assert outcome.err == "errok: errok.toml:4:1: unknown key `recover`; did you mean `recovery`?\n"
    assert (outcome.status, outcome.out) == (2, "no problems in 2 files\n")
    assert errok_command("check", "errok.toml").status == 1


def test_a_folder_stands_for_its_grammars_and_named_files_less_what_git_ignores(errok_command):
    names = ["a.y", "b.JSON", "c.data", "build/d.y", "src/E.YY", "src/f.tmp.y", "src/kept.tmp.y"]
    files = dict.fromkeys([*names, "src/private.y", ".git/g.y", ".#a.y", "._a.y"], "")
    files |= {".gitignore": "build/\n*.tmp.y\n[\n", "src/.gitignore": "!kept.*\n"}
    files |= {".git/info/exclude": "private.y\n", "errok.toml": PROJECT}

    def listed(*arguments):
        outcome = errok_command("outline", "--format", "json", *arguments, files=files)
        return [file["path"].replace(os.sep, "/") for file in outcome.files]

    assert listed(".") == ["./a.y", "./c.data", "./src/E.YY", "./src/kept.tmp.y"]
    assert listed("src") == ["src/E.YY", "src/kept.tmp.y"]
    assert listed("build") == ["build/d.y"]
    assert listed("--grammar", "json", ".") == ["./b.JSON", "./c.data"]


@pytest.mark.parametrize(
    ("encoding", "ending", "warns"),
    [
        ("utf-8", "\r\n", False),
        ("latin-1", "\n", False),
        ("cp1252", "\r\n", False),
        ("utf-8", "\r", True),
        ("utf-8-sig", "\n", True),
        ("utf-16", "\r\n", True),
        ("utf-16-be", "\n", True),
        ("utf-32", "\n", True),
    ],
)
def test_files_as_people_save_them_read_as_a_clean_one(errok_command, encoding, ending, warns):
    text = "// café\n\f\n%%\ns : /* é */ tail ;"
    files = {"clean.y": text, "saved.y": text.replace("\n", ending).encode(encoding)}
    clean, saved = errok_command("check", "--format", "json", *files, files=files).files
    if warns:
        warning = saved["diagnostics"].pop(0)
        assert (warning["severity"], warning["code"]) == ("warning", "encoding")
    assert saved["diagnostics"] == clean["diagnostics"] != []


def test_codes_are_turned_off_by_the_project_or_skipped_by_a_flag(codes):
    text = "%token UNUSED\n" + AMBIGUOUS + "idle : 'b' ;\n"
    assert codes("a.y", text) == ["unused-token", "shift-reduce", "useless-rule"]
    assert codes("a.y", text, "--no-conflicts") == ["unused-token", "useless-rule"]
    files = {"errok.toml": '[check]\ndisable = ["unused-token", "useless-rule"]'}
    assert codes("a.y", text, files=files) == ["shift-reduce"]


@pytest.mark.parametrize(
    ("rules", "left"),
    [
        ("// errok: disable useless-rule\na : 'a' ;\nb : 'b' ;", "b"),
        ("a : 'a' ; // errok: disable useless-rule, syntax\nb : 'b' ;", "b"),
        ("a : 'a' ;\nb : /* errok: disable useless-rule: kept for later */ 'b' ;", "a"),
        ("a : 'a'\n\n// errok: disable useless-rule\nb : 'b'", "a"),
        ("// errok: disable unused-token\na : 'a' ;\nb : 'b' ;", "ab"),
        ("a : \"errok: disable useless-rule\" ;\nb : 'b' ;", "ab"),
    ],
)
def test_a_comment_turns_a_code_off_for_one_rule(errok_command, rules, left):
    text = SOUND + rules
    [file] = errok_command("check", "--format", "json", "a.y", files={"a.y": text}).files
    lines = text.splitlines()
    assert "".join(lines[found["line"] - 1][0] for found in file["diagnostics"]) == left


def test_a_comment_works_on_declarations_and_conflicts_and_is_checked_itself(codes):
    assert codes("a.y", "%token T // errok: disable unused-token\n" + SOUND) == []
    assert codes("a.y", AMBIGUOUS.replace("s :", "// errok: disable shift-reduce\ns :")) == []
    assert codes("a.y", SOUND.replace("s :", "// errok: disable nothing\ns :")) == ["configuration"]


def test_past_the_limit_errors_are_kept_before_hints(codes):
    tokens = " ".join(f"T{number}" for number in range(1200))
    found = codes("a.y", f"%token {tokens}\n{UNDEFINED}")
    assert (len(found), found[-1], found.count("limit")) == (1001, "undefined-symbol", 1)


def test_the_formats_for_tools_place_a_diagnostic_alike_and_escape_names(errok_command):
    name = "100%, é.y"

    def output(format_):
        return errok_command("check", "--format", format_, name, files={name: UNDEFINED}).out

    [found] = json.loads(output("json"))["files"][0]["diagnostics"]
    message = found.pop("message")
    place = {"line": 2, "column": 5, "end_line": 2, "end_column": 9}
    assert found == {"severity": "error", "code": "undefined-symbol", **place, "related": []}
    assert output("gnu") == f"{name}:2:5: error: {message} [undefined-symbol]\n"
    assert output("github") == (
        "::error file=100%25%2C é.y,line=2,endLine=2,col=5,endColumn=9,"
        f"title=errok (undefined-symbol)::{message}\n"
    )
    [result] = json.loads(output("sarif"))["runs"][0]["results"]
    assert (result["ruleId"], result["level"]) == ("undefined-symbol", "error")
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "100%25%2C%20%C3%A9.y"},
        "region": {"startLine": 2, "startColumn": 5, "endLine": 2, "endColumn": 9},
    }


@pytest.mark.parametrize("format_", ["text", "gnu", "json", "github", "sarif"])
def test_control_characters_are_shown_not_sent(errok_command, format_):
    files = {"a.y": "%%\ns : s \"\x1b[2J\x9b\u202e[a](b){0}\" s | 'a' ;\n"}
    out = errok_command("check", "--format", format_, "a.y", files=files).out
    assert "[2J" in out.replace("\\[", "[")
    assert all(line.isprintable() for line in out.splitlines())
    assert format_ != "github" or len(out.splitlines()) == 1
    assert format_ != "sarif" or not ("[a](b)" in out or "){0}" in out)


def test_the_outline_is_nested_and_survives_a_slip(errok_command):
    files = {"a.json": '{"top": {\n  "é\x9b": [1 2]},\n "next": 0}'}
    outcome = errok_command("outline", "--format", "json", "a.json", files=files)
    top, following = outcome.files[0]["symbols"]
    [inner] = top["children"]
    assert (top["name"], inner["line"], inner["column"], following["name"]) == ("top", 2, 3, "next")
    rows = errok_command("outline", "a.json").out.splitlines()
    assert rows[:2] == ["a.json", f"  1  {top['kind']} top"]
    assert rows[2].startswith("  2    ") and rows[2].isprintable()


def test_flags_may_stand_between_paths(errok_command):
    files = {"a.y": SOUND, "b.y": SOUND, "-c.y": SOUND}
    outcome = errok_command("check", "a.y", "--format", "json", "b.y", files=files)
    assert [file["path"] for file in outcome.files] == ["a.y", "b.y"]
    assert errok_command("check", "--format", "json", "--", "-c.y").files[0]["path"] == "-c.y"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [((), "list the symbols"), (("chek",), "'check'"), (("report", "-x", "a"), "errok report [")],
)
def test_bad_usage_is_answered_with_the_help_that_applies(errok_command, capsys, arguments, words):
    with pytest.raises(SystemExit, match="2"):
        errok_command(*arguments)
    assert words in capsys.readouterr().err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize(
    ("rest", "status", "complaint"),
    [
        ("a.y >&-", 1, ""),
        ("gone.y 2>&-", 2, ""),
        ("--grammar json - <&-", 1, ""),
        ("a.y >/dev/full", 2, "errok: no space left on device\n"),
    ],
)
def test_a_stream_may_be_closed_or_full(tmp_path, monkeypatch, rest, status, complaint):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    (tmp_path / "a.y").write_text(UNDEFINED)
    command = ["sh", "-c", f'"$0" -m errok check {rest}', sys.executable]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (status, complaint)


def test_a_reader_that_stops_early_causes_no_traceback(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps({f"key{n}": n for n in range(9000)}))
    command = [sys.executable, "-m", "errok", "outline", "a.json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.errok", "%token T /t/ // {}\n%%\ns : 'a' ;\n"),
        ("a.cup", "terminal A;\n/* {} */\nterminal T;\nnon terminal s;\ns ::= A;\n"),
        ("a.grammar", "terminal a\n# {}\nterminal t\nnonterminal S\ntopsym S\nS --> a\nEOF\n"),
    ],
)
def test_the_comment_works_in_every_dialect(codes, name, text):
    assert "unused-token" in codes(name, text)
    assert "unused-token" not in codes(name, text.format("errok: disable unused-token"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("%%\ns :\u00a0'a' ;\n", "non-breaking space"),
        ("%%\ns : ‘a’ ;\n", "curly"),
    ],
)
def test_what_pasting_leaves_behind_is_named(errok_command, text, words):
    [file] = errok_command("check", "--format", "json", "a.y", files={"a.y": text}).files
    assert words in file["diagnostics"][0]["message"]


@pytest.mark.parametrize(("encoding", "status"), [("latin-1", 0), ("utf-8", 1)])
def test_bison_takes_a_quoted_character_that_is_saved_as_one_byte(errok_command, encoding, status):
    files = {"a.y": "%%\ns: 'é' ;\n".encode(encoding)}
    for command in ("check", "report"):
        assert errok_command(command, "a.y", files=files).status == status


@pytest.mark.parametrize("suffix", ["y", "cup", "grammar", "errok"])
@pytest.mark.parametrize("command", [("format",), ("report", "--format", "json")])
def test_a_grammar_on_standard_input_shows_its_own_dialect(errok_command, suffix, command):
    data = (Path(__file__).parents[2] / "samples" / f"sample.{suffix}").read_bytes()
    name = f"g.{suffix}"
    piped = errok_command(*command, "-", stdin=data)
    named = errok_command(*command, name, files={name: data})
    assert piped.status == named.status == 0
    if "json" in command:
        assert piped.files == [{**named.files[0], "path": "-"}]
    else:
        assert piped.out.encode() == Path(name).read_bytes()


@pytest.mark.parametrize(
    "grammar",
    [
        "%token A\n%%\ns: A { act(); } ;",
        "%token A /a/\n%%\ns: A+ ;",
        "terminal A;\nnon terminal s;\ns ::= A;",
    ],
)
def test_a_grammar_with_an_unknown_suffix_shows_its_own_dialect(errok_command, grammar):
    files = {"g.in": grammar, "text": "a"}
    assert errok_command("check", "--grammar", "g.in", "text", files=files).status == 0


def test_report_does_not_advise_a_flag_that_it_lacks(errok_command):
    outcome = errok_command("report", "a.txt", files={"a.txt": SOUND})
    assert outcome.status == 2 and "--grammar" not in outcome.err


def test_format_gives_back_what_is_no_grammar_at_all(errok_command):
    assert errok_command("format", "-", stdin=b"hello")[:2] == (1, "hello")
