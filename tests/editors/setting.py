"""What the editors' tests share: the installed editors, the manual's snippets and a project."""

import os
import re
import shutil
import sys
from pathlib import Path

from support.outside_programs import absent

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
EXTENSION = ROOT / "vscode-extension"
HOME = Path(os.environ.get("ERROK_EDITORS") or Path.home() / ".cache/errok-editors")

# Seconds to wait for anything. Only a failing test waits this long.
PATIENCE = int(os.environ.get("ERROK_PATIENCE", 120))


def installed(path):
    """A path that `make editors` creates."""
    if not path.exists():
        absent(f"{path} is not installed: run `make editors`")
    return path


def snippet(heading):
    """The first block of code under a heading of the manual."""
    manual = (ROOT / "docs/editors.md").read_text(encoding="utf-8")
    return re.search(rf"(?ms)^#+ {re.escape(heading)}$.*?^```\w+\n(.*?)^```", manual)[1]


def new_project(folder):
    return shutil.copytree(HERE / "project", folder / "project")


def environment(folder):
    """That of a new user, whose home is `folder` and whose PATH has the `errok` command."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    return inherited | {"HOME": str(folder), "PATH": path, "LC_ALL": "C.UTF-8"}
