"""errok.toml: what it names, and where its mistakes are marked."""

import pytest

from errok.project import Projects

LANGUAGE = '[[language]]\ngrammar = "json"\nfiles = ["*.x"]\n'


def project_of(folder, text):
    (folder / "errok.toml").write_bytes(text.encode() if isinstance(text, str) else text)
    return Projects().around(str(folder / "deep" / "a.x"))


# The text between « and » is what must be marked.
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LANGUAGE + LANGUAGE + 'recovery = «"bisson"»', "did you mean `bison`?"),
        (LANGUAGE + '\n[[language]] # two\ngrammar = "lua"\n«file» = ["*"]', "mean `files`?"),
        (LANGUAGE + '«[[language]]»\ngrammar = "lua"', "needs `files`"),
        ('[[language]]\nfiles = ["a"]\ngrammar = «"no.errok"»', "`no.errok`: no such file"),
        ('[[language]]\nfiles = ["a"]\ngrammar = «"jsn"»', "did you mean `json`?"),
        ('[[language]]\ngrammar = "lua"\nfiles = «"*.x"»', "`files` must be a list"),
        ('[[language]]\ngrammar = "lua"\nfiles = [\n "a]", # ]\n «3»,\n]', "each entry of `files`"),
        ("language = [{grammar = 'lua', files = []}, {files = [], grammar = «1»}]", "a string"),
        (LANGUAGE.replace('"*.x"', '«"*.{x,y}"»'), "one pattern for each"),
        (LANGUAGE.replace('"*.x"', '"a..b/*", «"../src/*.x"»'), "out of the folder"),
        (LANGUAGE.replace('"*.x"', r"'\#*', «'src\*.x'»"), "with `/`"),
        ('«[language]»\ngrammar = "lua"', "`[[language]]`"),
        ("[[«languages»]]\nx = '''\n[a]\n'''", "did you mean `language`?"),
        ("check.«colour» = true", "expected `disable` or `expect`"),
        ('[check]\ndisable = ["syntax", «"unused-tokens"»]', "did you mean `unused-token`?"),
        ('[check.expect]\n"a.cup" = «-1»', "negative"),
        ('[check.expect]\n"a.cup" = «true»', "whole number"),
        ("[check.expect]\n«a».cup = 1", "in quotes"),
        ("[check]\r\ndisable = «x»", "invalid value"),
        ("[check]\rdisable = [«“»syntax”]", "curly quote"),
        ("[check]\ndisable«\u00a0»= []", "non-breaking space"),
        ("[check]\n«<<<<<<<» HEAD\n", "merge conflict marker"),
        ("[check]\ndisable = [«»\n\n", "invalid value"),
        ("«»a = " + "[" * 5000, "nested"),
        ("«»" + "#" * 100_000, "too large"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_mistake_is_marked_in_place(tmp_path, text, words):
    [found] = project_of(tmp_path, text.replace("«", "").replace("»", "")).diagnostics
    assert (found.start, found.end) == (text.index("«"), text.index("»") - 1)
    assert words in found.message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_the_file_may_be_saved_in_any_way(tmp_path, encoding, ending):
    project = project_of(tmp_path, ("# café\n" + LANGUAGE).replace("\n", ending).encode(encoding))
    assert not project.diagnostics
    assert project.entry_for(str(tmp_path / "a.x")).grammar == "json"


@pytest.mark.parametrize(
    ("patterns", "named", "not_named"),
    [
        ('"*.x"', ["a.x", "b/c/a.x", "A.X"], ["a.xx", "x"]),
        ('"café"', ["cafe\u0301", "b/café"], ["cafe"]),
        ('"src/*.x"', ["src/a.x"], ["src/b/a.x", "b/src/a.x"]),
        ('"./*.x"', ["a.x"], ["b/a.x"]),
        ('"src/**/*.x", "!old.x"', ["src/a.x", "src/b/c/a.x"], ["a.x", "src/b/old.x"]),
        ('"[z-a]/", "!", "*.x"', ["a.x"], ["z/a"]),
    ],
)
def test_patterns_name_files(tmp_path, patterns, named, not_named):
    project = project_of(tmp_path, LANGUAGE.replace('"*.x"', patterns))
    assert [name for name in named + not_named if project.entry_for(str(tmp_path / name))] == named


def test_a_wide_pattern_spares_the_grammar_and_the_project_file(tmp_path):
    project = project_of(tmp_path, '[[language]]\ngrammar = "g.errok"\nfiles = ["*"]')
    names = ["g.errok", "errok.toml", "sample"]
    assert [name for name in names if project.entry_for(str(tmp_path / name))] == ["sample"]
    assert [found.message for found in project.diagnostics] == [
        "cannot read `g.errok`: no such file"
    ]


def test_only_the_nearest_file_counts(tmp_path):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep" / "errok.toml").write_text("")
    assert project_of(tmp_path, LANGUAGE).languages == ()
