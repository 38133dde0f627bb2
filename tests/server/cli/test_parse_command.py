import re
from pathlib import Path

import pytest

PLAIN = "%token YY ZZ\n%%\nslist: stmt ';' | slist stmt ';' | error ';' ;\nstmt: ZZ ;\n"
SUMS = "%token N /[0-9]+/\n%skip /\\s+/\n%skip NOTE /#.*/\n%%\nsum: '(' N ++ '+' ')' ;\n"


@pytest.fixture
def parse(errok_command):
    def run(grammar, text, *options):
        files = {"plain.y": PLAIN, "sums.errok": SUMS, "input": text}
        return errok_command("parse", "--grammar", grammar, *options, "input", files=files)

    return run


def texts(tree):
    return tree["text"] if "text" in tree else "".join(map(texts, tree["children"]))


def test_the_tree_as_text(parse):
    outcome = parse("sums.errok", "(1 + # two\n 2)\n")
    assert outcome.status == 0
    assert outcome.out.splitlines() == [
        "sum",
        "  '('",
        '  N "1"',
        "  '+'",
        '  NOTE "# two"',
        '  N "2"',
        "  ')'",
    ]


def test_a_made_up_token_is_marked_and_the_error_follows(parse):
    outcome = parse("sums.errok", "(1 + 2")
    assert outcome.status == 1
    assert "  ')' (missing)\n\nerror[syntax]" in outcome.out


def test_the_trace_of_a_grammar_without_a_lexer(parse):
    outcome = parse("plain.y", "yy ;", "--recovery", "bison", "--trace")
    assert outcome.out.splitlines()[:15] == [
        "at   stack              lookahead    action",
        "1:1  0                  YY yy      ! syntax error",
        "1:1  0                  YY yy      ! shift error, go to 1",
        "1:1  0  error 1         YY yy      ! discard YY",
        "1:4  0  error 1         ';'        ! pop error",
        "1:4  0                  ';'        ! shift error, go to 1",
        "1:4  0  error 1         ';'          shift, go to 5",
        "1:5  0  error 1  ';' 5  $end         reduce slist: error ';', go to 3",
        "1:5  0  slist 3         $end         accept",
        "",
        "slist",
        "  error",
        '    YY "yy"',
        "  ';'",
        "",
    ]


@pytest.mark.parametrize("recovery", ["resilient", "bison", "cup", "rustlr", "panic"])
def test_json_holds_all_the_text(parse, recovery):
    text = " zz ;\r\nyy é ; zz ;\n"
    outcome = parse("plain.y", text, "--recovery", recovery, "--format", "json")
    (file,) = outcome.files
    assert (outcome.status, list(file)) == (1, ["path", "diagnostics", "finished", "tree"])
    assert (file["diagnostics"][0]["line"], file["diagnostics"][0]["column"]) == (2, 1)
    assert file["finished"] == (recovery != "panic")
    assert texts(file["tree"]) == text


def test_json_with_a_trace(parse):
    (file,) = parse("plain.y", "\n zz;", "--trace", "--format", "json").files
    assert file["trace"][0] == {
        "kind": "shift",
        "stack": "0",
        "lookahead": "ZZ zz",
        "action": "shift, go to 2",
        "line": 2,
        "column": 2,
    }


def test_an_error_node_is_called_error_in_every_dialect(errok_command):
    files = {"g.grammar": "terminals a E\nnonterminal S\ntopsym S\nerrsym E\nS --> E a\n"}
    options = "--grammar", "g.grammar", "--recovery", "rustlr", "--format", "json"
    (file,) = errok_command("parse", *options, "-", files=files, stdin=b"?a").files
    assert [child["symbol"] for child in file["tree"]["children"]] == ["error", "a"]


def test_sync_reaches_cup_recovery(parse):
    def errors(sync):
        options = "--recovery", "cup", "--sync", sync, "--format", "json"
        return len(parse("plain.y", "yy ; yy ; zz ;", *options).files[0]["diagnostics"])

    assert (errors("1"), errors("3")) == (2, 1)


@pytest.mark.parametrize("option", ["--sync=0", "--sync=-1", "--sync=x", "--recovery=yacc"])
def test_a_bad_option_is_a_usage_error(parse, option):
    with pytest.raises(SystemExit, match="2"):
        parse("plain.y", "zz ;", option)


def test_the_project_file_chooses_the_recovery(errok_command):
    project = '[[language]]\ngrammar = "plain.y"\nfiles = ["*.zz"]\nrecovery = "cup"\n'
    files = {"errok.toml": project, "plain.y": PLAIN, "a.zz": "zz"}
    assert not errok_command("parse", "--format=json", "a.zz", files=files).files[0]["finished"]


def test_several_files_are_titled_and_a_missing_one_does_not_stop_them(errok_command):
    outcome = errok_command(
        "parse", "a.json", "no.json", "b.json", files={"a.json": "1", "b.json": "2"}
    )
    assert outcome.status == 2
    assert outcome.out.startswith("a.json\n")
    assert "\nb.json\n" in outcome.out
    assert "no.json" in outcome.err


def test_control_characters_are_shown_and_not_sent(parse):
    outcome = parse("sums.errok", "(1 \x1b\x9b 2)", "--recovery", "cup", "--trace")
    assert all(line.isprintable() for line in outcome.out.split("\n"))


@pytest.mark.parametrize("options", [("--format", "json"), ("--trace",)])
def test_output_grows_linearly_with_depth(parse, options):
    small, large = (len(parse("json", "[" * n + "]" * n, *options).out) for n in (1000, 4000))
    assert large < 4.2 * small


def test_the_manuals_example(errok_command):
    manual = (Path(__file__).parents[3] / "docs" / "classic-recovery.md").read_text("utf-8")
    grammar = re.search(r"```yacc\n(.*?)```", manual, re.S)[1]
    text, command, output = re.search(
        r"\$ echo '(.*?)' \| errok (.*?)\n(.*?)```", manual, re.S
    ).groups()
    stdin = f"{text}\n".encode()
    outcome = errok_command(*command.split(), files={"statements.y": grammar}, stdin=stdin)
    assert outcome.out.rstrip() == output.rstrip()
