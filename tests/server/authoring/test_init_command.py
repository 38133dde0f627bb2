import json
from pathlib import Path

import pytest

from errok.cli import main


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize(("arguments", "name"), [([], "mylang"), (["toy-2"], "toy-2")])
def test_a_new_language_works(arguments, name, capsys):
    assert main(["init", *arguments]) == 0
    assert set(contents()) == {f"{name}.errok", f"sample.{name}", f"{name}.cases", "errok.toml"}
    assert main(["test"]) == main(["format", "--check", f"{name}.errok"]) == 0
    capsys.readouterr()
    assert main(["check", "--format", "json", "."]) == 0
    assert [file["diagnostics"] for file in json.loads(capsys.readouterr().out)["files"]] == [
        [],
        [],
    ]
    assert main(["outline", f"sample.{name}"]) == 0
    assert "area" in capsys.readouterr().out


@pytest.mark.parametrize("taken", ["toy.errok", "sample.toy", "toy.cases"])
def test_nothing_is_written_if_a_file_is_in_the_way(taken, capsys):
    Path(taken).write_text("mine")
    assert main(["init", "toy"]) == 2
    assert contents() == {taken: b"mine"}
    assert taken in capsys.readouterr().err


def test_a_project_file_is_kept_and_its_new_lines_are_shown(capsys):
    Path("errok.toml").write_text("# mine")
    assert main(["init", "toy"]) == 0
    assert contents()["errok.toml"] == b"# mine"
    assert 'grammar = "toy.errok"' in capsys.readouterr().out


@pytest.mark.parametrize("name", ["../toy", "a b", "", "y", "Errok", "cases", "toml", 'a"b'])
def test_a_name_that_cannot_be_a_suffix_is_refused(name):
    assert main(["init", name]) == 2
    assert contents() == {}
