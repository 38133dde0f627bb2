from pathlib import Path

import pytest

from errok.cli import main

HEADER = '# Kept as it is.\ngrammar = "words.errok"\n'
GRAMMAR = """
%token WORD /[a-z]+/ RULE /===|--- tree/
%outline key line[WORD]
%%
file : line* ;
line : WORD ';' | RULE | '(' line* ')' ;
"""


@pytest.fixture
def cases(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("words.errok").write_text(GRAMMAR)
    return Path("words.cases")


def test_update_fills_in_a_new_case_which_then_passes(cases, capsys):
    cases.write_text(HEADER + "=== one\na;\n\n\n=== two\nb;\n--- outline\n")
    assert main(["test", "--update"]) == 0
    assert cases.read_text() == (
        f"{HEADER}\n=== one\na;\n--- tree\n(file (line WORD=\"a\" ';'))\n"
        "\n=== two\nb;\n--- outline\nkey b\n"
    )
    assert main(["test"]) == 0
    assert capsys.readouterr().out == "2 updated, 0 unchanged\n2 passed, 0 failed\n"


def test_a_failure_shows_its_place_and_a_diff_and_changes_nothing(cases, capsys):
    text = HEADER + "=== wrong\na;\n--- outline\nkey b\n=== right\nc;\n"
    cases.write_text(text)
    assert main(["test", str(cases)]) == 1
    printed = capsys.readouterr().out
    assert printed.startswith("failed words.cases:3: wrong\n")
    assert printed.endswith("-key b\n+key a\n\n1 passed, 1 failed\n")
    assert cases.read_text() == text


def test_a_diagnostic_that_is_not_expected_fails(cases):
    cases.write_text(HEADER + "=== broken\na\n")
    assert main(["test"]) == 1


def test_a_tree_may_be_laid_out_in_any_way(cases):
    text = HEADER + "=== one\n(a;)\n--- tree\n( file(line '('\n  (line WORD=\"a\" ';') ')'\n) )\n"
    cases.write_text(text)
    assert main(["test"]) == main(["test", "--update"]) == 0
    assert cases.read_text() == text


def test_longer_markers_let_an_input_hold_short_ones(cases):
    cases.write_text(HEADER + "===== one\n===\n--- tree\n")
    main(["test", "--update"])
    assert cases.read_text().endswith(
        '----- tree\n(file (line RULE="===") (line RULE="--- tree"))\n'
    )
    assert main(["test"]) == 0


def test_update_keeps_the_encoding_and_the_line_endings(cases):
    cases.write_bytes((HEADER + "\n=== é\na;\n").replace("\n", "\r\n").encode("utf-16"))
    main(["test", "--update"])
    text = cases.read_bytes().decode("utf-16")
    assert "=== é\r\na;\r\n--- tree\r\n" in text
    assert "\n" not in text.replace("\r\n", "")


def test_the_recovery_is_the_files_own(cases):
    cases.write_text(HEADER + 'recovery = "bison"\n=== gives up\na\nb;\n--- outline\n')
    main(["test", "--update"])
    assert "key b" not in cases.read_text()


def test_a_deep_tree(cases):
    cases.write_text(HEADER + "=== deep\n" + "(" * 1500 + ")" * 1500)
    assert main(["test", "--update"]) == main(["test"]) == 0


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (HEADER, "no cases"),
        ("=== one\n", "name the language"),
        ("grammar: words\n=== one\n", "not TOML"),
        (HEADER + "colour = 1\n=== one\n", "unknown setting `colour`"),
        (HEADER + "recovery = 1\n=== one\n", "`recovery` must be"),
        (HEADER + "=== one\n--- tree\n--- tree\n", "words.cases:5"),
        (HEADER + "=== one\n--- tree\n--- errors\n", "words.cases:5"),
        ('grammar = "absent.errok"\n=== one\n', "absent.errok: no such file"),
    ],
)
def test_a_faulty_case_file_is_one_line_and_the_others_still_run(cases, capsys, text, complaint):
    cases.write_text(text)
    Path("z.cases").write_text('grammar = "json"\n=== one\n1\n')
    assert main(["test"]) == 2
    printed = capsys.readouterr()
    assert printed.out == "1 passed, 0 failed\n"
    assert complaint in printed.err
    assert printed.err.count("\n") == 1


@pytest.mark.parametrize("arguments", [[], ["absent.cases"]])
def test_nothing_to_run_is_no_success(cases, arguments):
    assert main(["test", *arguments]) == 2


def test_standard_input_is_a_case_file_too(errok_command):
    text = b'grammar = "json"\n\n=== nothing\n[\n--- diagnostics\n'
    assert errok_command("test", "-", stdin=text).status == 1
    updated = errok_command("test", "--update", "-", stdin=text)
    assert updated.err == "1 updated, 0 unchanged\n"
    assert errok_command("test", "-", stdin=updated.out.encode()) == (0, "1 passed, 0 failed\n", "")
