"""The manual's set-ups, run as they stand in real Neovim and Emacs."""

import json
import subprocess
import tomllib

import pytest

from editors.setting import (
    EXTENSION,
    HERE,
    HOME,
    PATIENCE,
    environment,
    installed,
    new_project,
    snippet,
)
from errok_grammar.dialects import SUFFIXES
from support.outside_programs import absent, require

RULES = {"lines", "line", "sum", "term"}


def run(command, folder, **variables):
    done = subprocess.run(
        command,
        cwd=new_project(folder),
        env=environment(folder) | variables,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=5 * PATIENCE,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


class Neovim:
    def __init__(self, is_new, folder):
        self.is_new = is_new
        self.folder = folder
        self.program = installed(HOME / "nvim/env/bin/nvim") if is_new else require("nvim")

    def after_slip(self, file, line, slip, coloured=None):
        """Lines count from 0, and columns count bytes."""
        init = self.folder / "init.lua"
        init.write_text(snippet("Neovim 0.11" if self.is_new else "Neovim 0.7 to 0.10"))
        job = {"file": file, "line": line, "slip": slip, "patience": PATIENCE}
        job |= {"coloured": coloured} if coloured else {}
        script = "lua dofile(os.getenv('SCRIPT'))"
        command = [self.program, "--headless", "-n", "-i", "NONE", "-u", init, "-c", script]
        return run(command, self.folder, JOB=json.dumps(job), SCRIPT=str(HERE / "neovim.lua"))


@pytest.fixture(params=["0.11", "system"])
def neovim(request, tmp_path):
    return Neovim(request.param == "0.11", tmp_path)


def test_neovim_serves_a_broken_grammar(neovim):
    seen = neovim.after_slip("sums.y", 24, "  | sum '+' term    { $$ = $1 + $3;", coloured=(28, 4))
    assert [line for line, _ in seen["errors"]] == [24]
    assert set(seen["symbols"]) >= RULES
    if neovim.is_new:
        assert seen["token_type"] == "enumMember"


def test_neovim_serves_a_language_of_ones_own(neovim):
    slip = 'let label = ("😋" + width));'
    seen = neovim.after_slip("room.calc", 2, slip, coloured=(3, 20))
    [(line, column)] = seen["errors"]
    assert (line, slip.encode()[column : column + 1]) == (2, b")")
    assert seen["symbols"] == ["width", "label", "depth"]
    if neovim.is_new:
        assert seen["token_type"] == "number"


def test_neovim_shows_a_mistake_in_the_project_file(neovim):
    seen = neovim.after_slip("errok.toml", 2, "files = 3")
    assert [line for line, _ in seen["errors"]] == [2]


def test_emacs_serves_a_broken_grammar(tmp_path):
    emacs = [require("emacs"), "--batch"]
    if subprocess.run([*emacs, "--eval", "(require 'eglot)"], capture_output=True).returncode:
        absent("eglot is not installed")
    init = tmp_path / "init.el"
    init.write_text(snippet("Emacs"))
    seen = run([*emacs, "-l", init, "-l", HERE / "emacs.el"], tmp_path, PATIENCE=str(PATIENCE))
    assert seen["errors"] == ["terrm"]
    assert set(seen["symbols"]) >= RULES


def test_every_set_up_knows_every_suffix():
    languages = json.loads((EXTENSION / "package.json").read_text())["contributes"]["languages"]
    assert {s: each["id"] for each in languages for s in each.get("extensions", ())} == SUFFIXES
    [helix] = tomllib.loads(snippet("Helix"))["language"]
    for suffix in SUFFIXES:
        name = suffix.removeprefix(".")
        assert name in helix["file-types"]
        assert f'"{name}"' in snippet("Emacs")
        assert f"*{suffix}" in snippet("Neovim 0.7 to 0.10")
        assert f" {name} =" in snippet("Neovim 0.11") or f'["{name}"]' in snippet("Neovim 0.11")
