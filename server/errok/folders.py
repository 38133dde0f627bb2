"""The files in a folder, less what git ignores.

Git itself is never run, since a repository's settings can make it run other programs. Links to
folders are not followed.
"""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from pathspec import GitIgnoreSpec

from errok.files import UnreadableError, read_text

# Beside `a.y`, Emacs keeps a lock called `.#a.y`, and macOS a file of attributes called `._a.y`.
_SIDECARS = (".#", "._")


class _Ignores(NamedTuple):
    folder: str  # absolute; the rules are relative to it
    rules: GitIgnoreSpec


def files_in(
    folder: str,
    wanted: Callable[[str], object],
    on_error: Callable[[OSError], None] | None = None,
    most_seen: float = math.inf,
) -> Iterator[str]:
    """The `wanted` paths, which start with `folder` as given, in sorted order.

    Most files are not wanted, and that is far quicker to tell than whether they are ignored.
    """
    ignores_of = {folder: _ignores_above(os.path.abspath(folder))}
    for current, folders, names in os.walk(folder, onerror=on_error):
        absolute, given = os.path.join(os.path.abspath(current), ""), os.path.join(current, "")
        ignores = ignores_of.pop(current)
        if ".git" in folders or ".git" in names:
            ignores = _repository_ignores(absolute)
        if ".gitignore" in names:
            ignores = ignores + _read_ignores(absolute, ".gitignore")
        for name in sorted(name for name in names if wanted(given + name)):
            if not name.startswith(_SIDECARS) and not _is_ignored(absolute + name, ignores):
                yield given + name
        most_seen -= len(names)
        if most_seen <= 0:
            return
        folders[:] = sorted(
            name
            for name in folders
            if name != ".git" and not _is_ignored(absolute + name + os.sep, ignores)
        )
        ignores_of.update((given + name, ignores) for name in folders)


def ignore_rules(lines: Iterable[str]) -> GitIgnoreSpec:
    """As in git, a malformed pattern matches nothing."""
    patterns: list[Any] = []
    for line in lines:
        with suppress(Exception):  # pathspec lets the errors of `re` through, as well as its own
            patterns += GitIgnoreSpec.from_lines([line]).patterns
    return GitIgnoreSpec(patterns)


def _ignores_above(folder: str) -> list[_Ignores]:
    """The rules of the repository around a folder. One that they ignore was asked for anyway."""
    parents = [folder]
    while not os.path.lexists(os.path.join(parents[-1], ".git")):
        if os.path.dirname(parents[-1]) == parents[-1]:
            return []
        parents.append(os.path.dirname(parents[-1]))
    ignores = _repository_ignores(parents[-1])
    for parent in reversed(parents[1:]):
        ignores += _read_ignores(parent, ".gitignore")
    return [] if _is_ignored(os.path.join(folder, ""), ignores) else ignores


def _repository_ignores(root: str) -> list[_Ignores]:
    settings = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    personal = _read_ignores(root, os.path.join(settings, "git", "ignore"))
    return personal + _read_ignores(root, os.path.join(".git", "info", "exclude"))


def _read_ignores(folder: str, name: str) -> list[_Ignores]:
    try:
        return [_Ignores(folder, ignore_rules(read_text(os.path.join(folder, name)).splitlines()))]
    except UnreadableError:
        return []


def _is_ignored(path: str, ignores: list[_Ignores]) -> bool:
    """The innermost rules that mention a path decide. A folder's path ends with a separator."""
    for folder, rules in reversed(ignores):
        verdict = rules.check_file(path[len(os.path.join(folder, "")) :]).include
        if verdict is not None:
            return verdict
    return False
