"""Which binding each name refers to, given the scopes, bindings and uses of a text in order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

# A `BIND` is visible in its whole scope, and a `BIND_AFTER` from where it stands in the sequence.
# A `STRAY` is a word that recovery skipped: probably a use, but too doubtful to report.
OPEN, CLOSE, BIND, BIND_AFTER, USE, STRAY = range(6)

Key: TypeAlias = tuple[str, str]  # a namespace and a name


class Mark(NamedTuple):
    event: int
    start: int
    end: int
    key: Key = ("", "")
    name: str = ""  # as written; in the key, its letter case may be folded
    kind: str = ""  # of a binding
    origin: int = 0  # where a binding's construct starts
    complete: int = 0  # and where it is complete

    def shifted(self, by: int) -> Mark:
        event, start, end, key, name, kind, origin, complete = self
        return Mark(event, start + by, end + by, key, name, kind, origin + by, complete + by)


def resolve(marks: Sequence[Mark]) -> list[int | None]:
    """For each mark, the index of the binding that it stands for. The scopes must be balanced.

    Several `BIND`s of one name in one scope are one binding, which is the first of them.
    """
    hoisted: dict[int, dict[Key, int]] = {}
    opened = [-1]
    targets: list[int | None] = [None] * len(marks)
    for index, mark in enumerate(marks):
        if mark.event == OPEN:
            opened.append(index)
        elif mark.event == CLOSE:
            opened.pop()
        elif mark.event == BIND:
            targets[index] = hoisted.setdefault(opened[-1], {}).setdefault(mark.key, index)

    visible = {key: [index] for key, index in hoisted.get(-1, {}).items()}
    bound: list[list[Key]] = [[]]
    for index, mark in enumerate(marks):
        event = mark.event
        if event >= USE:
            if candidates := visible.get(mark.key):
                targets[index] = candidates[-1]
        elif event == BIND_AFTER:
            targets[index] = index
            visible.setdefault(mark.key, []).append(index)
            bound[-1].append(mark.key)
        elif event == OPEN:
            own = hoisted.get(index, {})
            for key, binding in own.items():
                visible.setdefault(key, []).append(binding)
            bound.append(list(own))
        elif event == CLOSE:
            for key in bound.pop():
                visible[key].pop()
    return targets


class Batch:
    """A stretch of marks, resolved as far as it can be on its own.

    `residue` is all that the rest of the file needs to see: no scope that both opens and closes
    here, and no repeated use. `links[i]` is the index of mark i's binding in `marks`, or else the
    complement of the index of the mark in `residue` that shares its fate.
    """

    __slots__ = ("bound", "links", "marks", "residue", "scoped", "strays")

    def __init__(self, marks: list[Mark]) -> None:
        self.marks = marks
        self.residue: list[Mark] = []
        self.links: list[int] = []
        self.bound = {mark.key for mark in marks if mark.event in (BIND, BIND_AFTER)}
        self.strays = {mark.key[1] for mark in marks if mark.event == STRAY}
        edges = [mark.end for mark in marks if mark.event <= CLOSE]
        self.scoped = range(min(edges), max(edges)) if edges else range(0)  # where scopes change
        closers = _closers(marks)
        uses: dict[Key, int] = {}
        while (first := len(self.links)) < len(marks):
            if first in closers:
                scope = marks[first : closers[first] + 1]
                for mark, target in zip(scope, resolve(scope), strict=True):
                    if target is not None:
                        self.links.append(first + target)
                    elif mark.event >= USE:
                        self._leave(mark, uses)
                    else:
                        self.links.append(len(self.links))
            else:
                self._leave(marks[first], uses)

    def _leave(self, mark: Mark, uses: dict[Key, int]) -> None:
        if mark.event >= USE and mark.key in uses:
            self.links.append(uses[mark.key])
            return
        self.links.append(~len(self.residue))
        self.residue.append(mark)
        if mark.event >= USE:
            uses[mark.key] = self.links[-1]
        elif mark.event == BIND_AFTER:
            uses.pop(mark.key, None)
        elif mark.event != BIND:
            uses.clear()


def _closers(marks: list[Mark]) -> dict[int, int]:
    """The index of each `CLOSE`, by that of its `OPEN`."""
    closers: dict[int, int] = {}
    opened: list[int] = []
    for index, mark in enumerate(marks):
        if mark.event == OPEN:
            opened.append(index)
        elif mark.event == CLOSE and opened:
            closers[opened.pop()] = index
    return closers
