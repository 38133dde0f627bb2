"""The built wheel, installed away from the checkout, checks and serves a grammar."""

import importlib.metadata
import os
import subprocess
import sys
import venv
from pathlib import Path

CHECKOUT = Path(__file__).parents[2]
AMBIGUOUS = "%token NUM\n%%\nsum : sum '+' sum | NUM ;\n"


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


async def test_the_wheel_works_outside_the_checkout(tmp_path, start_editor):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, CHECKOUT)
    [wheel] = tmp_path.glob("*.whl")
    venv.create(tmp_path / "env")
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    python = scripts / ("python.exe" if os.name == "nt" else "python")
    run(
        sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", wheel
    )

    # The dependencies are borrowed, which needs no network. The checkout's own `.pth` is not read.
    packages = Path(run(python, "-c", "import site; print(site.getsitepackages()[-1])").strip())
    borrowed = importlib.metadata.distribution("pygls").locate_file("")
    (packages / "dependencies.pth").write_text(str(borrowed))
    used = run(python, "-c", "import errok; print(errok.__file__)", cwd=tmp_path)
    assert Path(used.strip()).is_relative_to(packages)
    assert (packages / "errok" / "py.typed").exists()

    (tmp_path / "a.y").write_text(AMBIGUOUS)
    assert "shift-reduce" in run(scripts / "errok", "check", "a.y", cwd=tmp_path, encoding="utf-8")
    editor = await start_editor(command=[scripts / "errok", "serve", "--stdio"])
    editor.open("a.y")
    await editor.codes("a.y", "shift-reduce")
