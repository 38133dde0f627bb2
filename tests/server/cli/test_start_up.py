"""Start-up is most of the time that a small check takes, so it loads only what it uses."""

import subprocess
import sys

import pytest

LIST_MODULES = "import sys; from errok.cli import main; main(); print(*sys.modules)"
UNNEEDED = {
    *("asyncio", "dataclasses", "logging", "pathlib", "shutil", "tomllib"),
    *("lsprotocol", "pathspec", "pygls", "wcwidth"),
    *("errok.features", "errok.tree", "errok_grammar.analysis.explanations"),
    *("errok_parser.recovery.resilient", "errok_parser.trace"),
}


def modules_after(program, *arguments):
    output = subprocess.check_output([sys.executable, "-c", program, *arguments], text=True)
    return set(output.splitlines()[-1].split())


@pytest.mark.parametrize("name", ["sound.y", "sound.errok"])
def test_checking_a_sound_grammar_loads_nothing_that_it_does_not_use(name, tmp_path):
    (tmp_path / name).write_text("%%\nlist: %empty | list 'a' ';' | list error ';' ;\n")
    by_python = modules_after("import sys; print(*sys.modules)")
    loaded = modules_after(LIST_MODULES, "check", tmp_path / name) - by_python
    assert "errok_grammar.analysis.conflicts" in loaded
    assert not loaded & UNNEEDED
