# ruff: noqa: E501 (a case is easier to read unbroken)
import random
import re
import subprocess
from importlib.resources import files
from pathlib import Path

import pytest

from errok.changes import applied
from errok.features.formatting import FormatError, format_edits
from errok_parser.diagnostics import Span
from support.features import fixture
from support.outside_programs import absent, require


def formatted(name, text):
    document = fixture(name, text.replace("$0", "$\0")).document
    return applied(document.text, format_edits(document)).replace("$\0", "$0")


CASES = [
    (
        "bison",
        "\n\n  %token   A\tB  %left '+'  \n\n\n\n %%\ns:A|B;t :A\n|B  s [x]{f( $x );}|'+'{g();}\nu:",
        "%token A B\n%left '+'\n\n%%\ns : A | B ;\n\nt\n  : A\n  | B s[x] {f( $x );}\n"
        "  | '+'    {g();}\n  ;\n\nu : ;\n",
    ),
    (
        "bison",
        "%token A  1\n%token BB 2\n%%\ns: /* none */\n// about A\n| A // why\n    BB   // end\nt: A;",
        "%token A  1\n%token BB 2\n%%\ns\n  : /* none */\n  // about A\n  | A  // why\n    BB // end\n"
        "  ;\n\nt : A ;\n",
    ),
    (
        "bison",
        "%{\n  int  x;  \n%}\n%%\ns:\n\t'a'\n\t\t{\n\t\t\tf();  \n\n\n\t\t}\n\t;\n%%\n\n\n int  y; ",
        "%{\n  int  x;  \n%}\n%%\ns\n  : 'a'\n\t\t{\n\t\t\tf();  \n\n\n\t\t}\n  ;\n%%\n\n\n int  y; ",
    ),
    (
        "bison",
        "%%\ns:'a';\n\f\nt:<v>{}'b' ; | 'c'",
        "%%\ns : 'a' ;\n\f\nt\n  : <v>{} 'b'\n  ;\n  | 'c'\n  ;\n",
    ),
    (
        "bison",
        "%%\ns:\n/* none */ { f(); }\n| 'a' // one\n| 'a' 'b' // two\n|\n/* c */ 'c'\n| 'd' // alone\n;",
        "%%\ns\n  : /* none */ { f(); }\n  | 'a'     // one\n  | 'a' 'b' // two\n  | /* c */ 'c'\n"
        "  | 'd' // alone\n  ;\n",
    ),
    (
        "bison",
        "%union{int n;}\n%left<n>'+''-' ;\n%name-prefix=\"p\"\n%%\nsum /* a */\n\n: 'a' 'b' // b\n\n| 'c'\n\n;",
        "%union {int n;}\n%left <n> '+' '-';\n%name-prefix=\"p\"\n%%\nsum /* a */\n\n  : 'a' 'b' // b\n\n  | 'c'\n  ;\n",
    ),
    (
        "cup",
        "terminal  A,B;non terminal s;\ns::=A : a{: f( a ); :}\n|B %prec A;",
        "terminal A, B;\nnon terminal s;\ns ::=\n    A:a {: f( a ); :}\n  | B %prec A\n  ;\n",
    ),
    (
        "errok",
        "%token  N /a  b/\n%%\ns:( N [x]|'b' ) *N++',';",
        "%token N /a  b/\n%%\ns : (N[x] | 'b')* N ++ ',' ;\n",
    ),
    (
        "cup",
        "terminal A;\nnon terminal s;\ns ::= A s {: f(); :} | A {: g(); :} %prec A;",
        "terminal A;\nnon terminal s;\ns ::=\n    A s {: f(); :}\n  | A   {: g(); :} %prec A\n  ;\n",
    ),
    (
        "cup",
        "terminal A;\ns ::= /* none */ {: f(); :} | A;\nt ::= /* none */\n| A;\nu ::= /* why */\nA;",
        "terminal A;\ns ::=\n    /* none */ {: f(); :}\n  | A\n  ;\n\nt ::=\n    /* none */\n  | A\n  ;\n\n"
        "u ::= /* why */\n    A\n  ;\n",
    ),
    (
        "rustlr",
        "s --> A {1}\n# two\ns --> A  A  {2} # A\ns --> {3} | t {4}\nt ==> A {5} |\nA s A {6} |\n{7}\n<==\n\nt --> {8}\n",
        "s --> A   {1}\n# two\ns --> A A {2} # A\ns --> {3} | t {4}\nt ==> A   {5} |\n    A s A {6} |\n    {7}\n  <==\n\nt --> {8}\n",
    ),
    (
        "rustlr",
        "  terminals A B  \nnonterminal s\ntopsym s\n\n\n s  -->  A:a   {  f(a)  }  |  B\ns ==> A A |\nB B\n<==",
        "terminals A B\nnonterminal s\ntopsym s\n\ns --> A:a {  f(a)  } | B\ns ==> A A |\n    B B\n  <==\n",
    ),
]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("name", "text", "expected"), CASES)
def test_layout(name, text, expected, newline):
    text, expected = text.replace("\n", newline), expected.replace("\n", newline)
    assert formatted(name, text) == expected
    assert formatted(name, expected) == expected


def test_a_range_takes_the_whole_rules_that_it_touches():
    document, _, [span] = fixture("bison", "%%\na:'a'\n\nb:'«b'|'»c'\n\nc:'c';")
    edits = format_edits(document, Span(*span))
    assert applied(document.text, edits) == "%%\na:'a'\n\nb : 'b' | 'c' ;\n\nc:'c';"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bison", "%%\ns:'a' ] ;"),
        ("cup", "terminal A;\ns::=A,;"),
        ("errok", "%%\ns:(;"),
        ("rustlr", "terminals  A\nleft A"),
    ],
)
def test_a_syntax_error_is_the_reason_to_refuse(name, text):
    with pytest.raises(FormatError, match="because of line 2: "):
        formatted(name, text)


@pytest.mark.parametrize("name", ["bison", "cup", "errok", "json", "lua", "minic", "rustlr"])
def test_the_bundled_grammars_settle_at_once(name):
    once = formatted(
        "errok", (files("errok_grammar") / f"languages/{name}.errok").read_text("utf-8")
    )
    assert formatted("errok", once) == once


def test_any_white_space_and_comments_settle_at_once():
    words = "%token A B %left '+' %% s : A [x] { f(); } | B '+' s %prec A | ; t : {\n} A u : A ; %type <v> u ;"
    gaps = [
        " ",
        " ",
        "   ",
        "\t",
        "\n",
        "\n  ",
        "\n\n\n",
        " /* c */ ",
        " // d\n",
        "\n /* e\n */\n",
        "\f\n",
    ]
    chance = random.Random(1)
    for _ in range(150):
        text = "".join(chance.choice(gaps) + word for word in re.findall(r"\{[^}]*\}|\S+", words))
        once = formatted("bison", text)
        assert formatted("bison", once) == once
        assert re.sub(r"[\s;]", "", once) == re.sub(r"[\s;]", "", text)


def test_bisons_report_of_its_own_examples_is_unchanged(tmp_path):
    examples = sorted(Path("/usr/share/doc/bison/examples").glob("**/*.y*"))
    if not examples:
        absent("Debian's bison examples are not installed")
    for example in examples:
        reports = []
        text = example.read_text("utf-8")
        for grammar in (text, formatted("bison", text)):
            (tmp_path / example.name).write_text(grammar, "utf-8")
            command = [
                require("bison"),
                "-Wnone",
                "--header",
                "-v",
                "--report-file=report",
                example.name,
            ]
            if example.parent.parent.name in ("d", "java"):
                command.remove("--header")
            subprocess.run(command, cwd=tmp_path, check=True)
            reports.append((tmp_path / "report").read_text("utf-8"))
        assert reports[0] == reports[1], example
        assert formatted("bison", grammar) == grammar, example


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_command_keeps_encoding_and_line_endings(errok_command, tmp_path, encoding):
    saved = {"a.y": "%%\r\ns:'a' /* é */\r\n|'b'\r\n".encode(encoding)}
    assert errok_command("format", "--check", "a.y", files=saved) == (1, "would format a.y\n", "")
    assert (tmp_path / "a.y").read_bytes() == saved["a.y"]
    assert errok_command("format", ".").status == 0
    expected = "%%\r\ns\r\n  : 'a' /* é */\r\n  | 'b'\r\n  ;\r\n"
    assert (tmp_path / "a.y").read_bytes() == expected.encode(encoding)
    assert errok_command("format", "--check", "a.y") == (0, "", "")


@pytest.mark.parametrize("ending", ["да".encode("cp866"), "あ".encode("cp932"), b"\x81\x85"])
def test_a_comment_in_another_code_page_keeps_its_last_byte(errok_command, tmp_path, ending):
    errok_command("format", "a.y", files={"a.y": b"%%\ns:; // " + ending + b" \n"})
    assert (tmp_path / "a.y").read_bytes() == b"%%\ns : ; // " + ending + b"\n"


def test_the_command_leaves_a_read_only_file(errok_command, tmp_path):
    (tmp_path / "a.y").write_text("%%\ns:;")
    (tmp_path / "a.y").chmod(0o444)
    status, _, err = errok_command("format", "a.y")
    assert (status, (tmp_path / "a.y").read_text()) == (2, "%%\ns:;")
    assert "read-only" in err


def test_the_command_leaves_a_broken_file_and_goes_on(errok_command, tmp_path):
    status, out, err = errok_command(
        "format", "a.y", "b.y", files={"a.y": "%%\ns:];", "b.y": "%%\ns:;"}
    )
    assert (status, out) == (1, "formatted b.y\n")
    assert "a.y: not formatted, because of line 2" in err
    assert (tmp_path / "a.y").read_text() == "%%\ns:];"
    assert errok_command("format", "c.json", files={"c.json": "[]"}).status == 2


def test_the_command_filters_standard_input(errok_command):
    assert errok_command("format", "--grammar", "bison", "-", stdin=b"%%\ns:;") == (
        0,
        "%%\ns : ;\n",
        "",
    )


@pytest.mark.parametrize("gap", ["\n\f", "\n\f\n", "\n \f"])
def test_a_page_break_between_rules_stays_single(gap):
    text = f"%%\ns\n  : t\n  ;{gap}t\n  : 'a'\n  ;\n"
    assert formatted("bison", text) == text
