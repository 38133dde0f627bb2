import io
import json
import sys
from typing import NamedTuple

import pytest


@pytest.fixture
async def start_editor(tmp_path):
    """`await start_editor(capabilities, options)` gives an `Editor` on the test's folder."""
    from support.editor import Editor

    editors = []

    async def start(*args, **kwargs):
        editors.append(Editor(tmp_path))
        await editors[-1].start(*args, **kwargs)
        return editors[-1]

    yield start
    for editor in editors:
        await editor.stop()


@pytest.fixture
async def editor(start_editor):
    return await start_editor()


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def files(self):
        return json.loads(self.out)["files"]


@pytest.fixture
def errok_command(tmp_path, monkeypatch, capsys):
    """`errok_command("check", "a.y", files={"a.y": text})` runs in the test's folder."""
    from errok.cli import main

    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)

    def run(*arguments, files=None, stdin=b""):
        for name, content in (files or {}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return Outcome(main(arguments), *capsys.readouterr())

    return run
