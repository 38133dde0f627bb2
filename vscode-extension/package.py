"""Builds the extension's package, with the server inside: `python package.py OUTPUT.vsix`.

One package serves every platform, so only pure-Python wheels go in. It is put together in a
temporary folder, which leaves the checkout as it was.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

EXTENSION = Path(__file__).resolve().parent
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
PORTABLE = ["--only-binary=:all:", "--platform=any", "--implementation=py", "--python-version=3.11"]
VSCE = EXTENSION / "node_modules/@vscode/vsce/vsce"


def run(*command: str | Path, cwd: Path = EXTENSION) -> None:
    subprocess.run(command, cwd=cwd, check=True)


def bundle_server(bundled: Path, wheels: Path) -> None:
    """Fill a folder that Python runs as the `errok` command."""
    run(*PIP, "wheel", "--no-deps", "--wheel-dir", wheels, EXTENSION.parent)
    run(*PIP, "install", "--no-compile", *PORTABLE, "--target", bundled, *wheels.glob("*.whl"))
    shutil.copy(bundled / "errok/__main__.py", bundled)
    # These hold paths of the machine that builds.
    shutil.rmtree(bundled / "bin")
    for record in bundled.glob("*.dist-info/direct_url.json"):
        record.unlink()


def package(output: Path) -> None:
    output.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder, "extension")
        shutil.copytree(EXTENSION / "languages", stage / "languages")
        for name in ("package.json", "README.md"):
            shutil.copy(EXTENSION / name, stage)
        run("node", "build.mjs", stage / "dist")
        bundle_server(stage / "bundled", Path(folder, "wheels"))
        flags = ["--no-dependencies", "--allow-missing-repository", "--skip-license"]
        run("node", VSCE, "package", *flags, "--out", output, cwd=stage)


if __name__ == "__main__":
    package(Path(sys.argv[1]).resolve())
