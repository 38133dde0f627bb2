"""All that a user can reach is in the manual, so that nothing becomes public by accident."""

import json
import re
from pathlib import Path

import pytest

import errok
from errok.cli import main
from errok.languages import RECOVERIES
from errok_grammar.loading import BUNDLED

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def listed(topic):
    """The names in one row of the table of what is public."""
    [row] = [line for line in page("stability").splitlines() if line.startswith(f"| {topic}")]
    return set(re.findall(r"`([^` ]+)`", row.split("|")[2]))


def help_of(capsys, *command):
    with pytest.raises(SystemExit):
        main([*command, "--help"])
    return capsys.readouterr().out


def test_commands_and_their_flags(capsys):
    commands = re.findall(r"^    (\w+) ", help_of(capsys), re.MULTILINE)
    assert listed("Commands") == {*commands, "--version", "errok"}
    for command in commands:
        [usage] = re.findall(rf"errok {command} \[.*", page("commands"))
        flags = set(re.findall(r"\[(--[\w-]+)", help_of(capsys, command)))
        assert flags == set(re.findall(r"\[(--[\w-]+)", usage)), command


def test_languages_and_recovery_methods():
    assert listed("Bundled languages") == set(BUNDLED)
    assert listed("Recovery methods") == set(RECOVERIES)


def test_python_names_and_their_attributes():
    assert listed("Python") == set(dir(errok))
    language = errok.load("json")
    document = language.parse('{"a": [1}')
    [mistake] = document.diagnostics
    token = next(each for each in document.tree.walk() if isinstance(each, errok.Token))
    samples = [language, document, document.tree.children[0], token, mistake, *document.outline]
    for sample in samples:
        name = type(sample).__name__
        [row] = re.findall(rf"^\| `{name}` \|(.*)", page("python"), re.MULTILINE)
        public = {each for each in dir(sample) if each[0] != "_"} - set(dir(tuple))
        assert public == set(re.findall(r"`(\w+)[`(]", row)) - set(errok.__all__), name


def test_the_servers_own_requests():
    sources = (path.read_text("utf-8") for path in (ROOT / "server/errok/lsp").rglob("*.py"))
    served = {name for text in sources for name in re.findall(r'"(errok/\w+)"', text)}
    assert listed("Its own requests") == served


def test_the_extensions_commands_and_settings():
    offered = json.loads((ROOT / "vscode-extension/package.json").read_text("utf-8"))["contributes"]
    assert listed("The extension's commands") == {each["command"] for each in offered["commands"]}
    assert listed("The extension's settings") == set(offered["configuration"]["properties"])
