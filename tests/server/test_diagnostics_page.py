"""The codes in the source, in `errok.codes` and in docs/diagnostics.md are the same."""

import ast
import re
from pathlib import Path

from errok.codes import CODES

ROOT = Path(__file__).parents[2]
SOURCES = [path for top in ("parser", "grammar", "server") for path in (ROOT / top).rglob("*.py")]
TREES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in SOURCES}
SEVERITIES = {"error", "warning", "info", "hint"}


def literal(node):
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def test_every_code_has_one_section():
    page = (ROOT / "docs" / "diagnostics.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^### `(.+)`\n\n\S", page, re.MULTILINE)) == sorted(CODES)


def test_every_code_that_is_given_is_listed():
    """A code is the second argument of `Diagnostic`, or of any call that starts with a severity."""
    given = set()
    for node in (node for tree in TREES.values() for node in ast.walk(tree)):
        if isinstance(node, ast.Call) and len(node.args) > 2:
            is_diagnostic = getattr(node.func, "id", "") == "Diagnostic"
            if is_diagnostic or literal(node.args[0]) in SEVERITIES:
                given.add(literal(node.args[1]))
    assert len(given) > 10
    assert given - {None} <= set(CODES)


def test_every_listed_code_is_in_use():
    trees = (tree for path, tree in TREES.items() if path.name != "codes.py")
    assert set(CODES) <= {literal(node) for tree in trees for node in ast.walk(tree)}
