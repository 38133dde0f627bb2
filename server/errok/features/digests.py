"""Reads a tree once, and after an edit only the parts that were rebuilt.

A tree is cut into *parts*: the root, and nodes wider than `PART_WIDTH`. A feature's `Reader`
turns the steps through one part into marks, whose offsets count from the part's start. They are
kept in the part's `memo`, and so are reused with it. Error nodes are read like any other, also
where they lie in a token's trivia.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from errok_grammar.roles import Place
from errok_parser.rules import ERROR
from errok_parser.tree import Element, Node

# Every request meets each part, and an edit reads one again, with up to 16 narrower children.
PART_WIDTH = 512

ENTER, LEAVE, TOKEN, TRIVIA, _VISIT = range(5)

# What happens, to which element, where, in which rule, and under which label. A node's offset
# includes its trivia; a token's is that of its text.
Step: TypeAlias = tuple[int, Element, int, int, str | None]

Marks = TypeVar("Marks")
Role = TypeVar("Role")


class Reader(NamedTuple, Generic[Marks]):
    name: str  # its key in a memo
    read: Callable[[list[Step]], Marks]
    rules: Container[int]  # the nodes that it wants to enter and leave
    tokens: bool = False  # it wants tokens and trivia too
    parents: Container[int] = ()  # it also wants to enter and leave the children of these


class Part(NamedTuple):
    """A node, with the rule and the label that its children inherit if it is hidden."""

    node: Node
    rule: int = ERROR
    label: str | None = None


class Stretch(NamedTuple, Generic[Marks]):
    """The marks up to an inner part, which starts at `offset`, or up to the end."""

    marks: Marks
    inner: Part | None
    offset: int


class Places(Generic[Role]):
    """Roles, looked up by where an element stands."""

    def __init__(self, roles: list[tuple[Place, Role]]) -> None:
        self.rules = frozenset(place.rule for place, _ in roles)
        self._labelled: dict[tuple[int, str], Role | None] = {
            (place.rule, label): None for place, _ in roles for label in place.excepted
        }
        self._labelled |= {(place.rule, place.label): role for place, role in roles}
        self._named = {(place.rule, place.symbol): role for place, role in roles}

    def role_of(self, rule: int, label: str | None, symbol: int) -> Role | None:
        if rule not in self.rules:
            return None
        if label is not None and (rule, label) in self._labelled:
            return self._labelled[rule, label]
        return self._named.get((rule, symbol))


def stretches_of(part: Part, reader: Reader[Marks]) -> list[Stretch[Marks]]:
    memo = part.node.memo
    if memo is None:
        memo = part.node.memo = {}
    key = (reader.name, part.rule, part.label)
    if key not in memo:
        memo[key] = _read(part, reader)
    stretches: list[Stretch[Marks]] = memo[key]
    return stretches


def marks_in(root: Node, reader: Reader[Marks]) -> Iterator[tuple[Marks, int]]:
    """The marks of the whole tree in file order, each batch with the offset that it counts from.

    Every reader's batches are cut at the same places.
    """
    pending = [(iter(stretches_of(Part(root), reader)), 0)]
    while pending:
        stretches, base = pending[-1]
        for marks, inner, offset in stretches:
            yield marks, base
            if inner:
                pending.append((iter(stretches_of(inner, reader)), base + offset))
                break
        else:
            pending.pop()


def _is_part(node: Node) -> bool:
    """Of a chain of nodes that are each hardly wider than the next, only a few need be parts."""
    return node.width // PART_WIDTH > max(child.width for child in node.children) // PART_WIDTH


def _read(part: Part, reader: Reader[Marks]) -> list[Stretch[Marks]]:
    """Walk one part. This loop meets every element of a file, so it is kept flat."""
    stretches: list[Stretch[Marks]] = []
    steps: list[Step] = []
    wanted, wants_tokens, parents = reader.rules, reader.tokens, reader.parents
    pending: list[Step] = [(_VISIT, part.node, 0, part.rule, part.label)]
    while pending:
        step = pending.pop()
        event, element, offset, rule, label = step
        if event != _VISIT:
            steps.append(step)
        elif isinstance(element, Node):
            production = element.production
            if element is not part.node:
                if (element.symbol in wanted or rule in parents) and not production.hidden:
                    steps.append((ENTER, element, offset, rule, label))
                    pending.append((LEAVE, element, offset, rule, label))
                if element.width > PART_WIDTH and _is_part(element):
                    inner = Part(element, rule, label) if production.hidden else Part(element)
                    stretches.append(Stretch(reader.read(steps), inner, offset))
                    steps = []
                    continue
            if not production.hidden:
                rule, label = element.symbol, None
            labels = () if production.repeats else production.labels
            children = element.children
            offset += element.width
            for index in range(len(children) - 1, -1, -1):
                child = children[index]
                offset -= child.width
                own = labels[index] if labels else None
                pending.append((_VISIT, child, offset, rule, label if own is None else own))
        elif wants_tokens or element.damaged:
            offset += element.pad
            if wants_tokens:
                pending.append((TOKEN, element, offset, rule, label))
            for piece in reversed(element.trivia):
                offset -= piece.width
                if isinstance(piece, Node):
                    pending.append((_VISIT, piece, offset, ERROR, None))
                elif wants_tokens:
                    pending.append((TRIVIA, piece, offset + piece.pad, rule, None))
    stretches.append(Stretch(reader.read(steps), None, 0))
    return stretches
