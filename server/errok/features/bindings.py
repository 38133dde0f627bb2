"""The names of a document, bound as `%scope`, `%bind` and `%use` say.

Each stretch of the tree is resolved on its own and kept with the tree. A new version of the text
only joins what the stretches leave open.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from typing import TYPE_CHECKING

from errok.features.digests import ENTER, LEAVE, TOKEN, Places, Reader, Step, marks_in
from errok.features.names import name_of, names_in
from errok.features.scopes import (
    BIND,
    BIND_AFTER,
    CLOSE,
    OPEN,
    STRAY,
    USE,
    Batch,
    Key,
    Mark,
    resolve,
)
from errok_grammar.roles import BindRole, Roles
from errok_parser.rules import ERROR
from errok_parser.tree import Element, Node, Token
from errok_parser.walk import span_of

if TYPE_CHECKING:
    from errok.document import Document


class Bindings:
    def __init__(self, root: Node, roles: Roles) -> None:
        has_names = roles.binds or roles.uses
        self.batches = list(marks_in(root, _MarkReader(roles).reader())) if has_names else []
        self._residue: list[Mark] = []
        self._firsts: list[int] = []  # where each batch's share of the residue starts
        for batch, _ in self.batches:
            self._firsts.append(len(self._residue))
            self._residue += batch.residue
        self._targets = resolve(self._residue)

    def outer_kinds(self, number: int) -> list[str | None]:
        """For each mark in a batch's residue, the kind of its binding."""
        first = self._firsts[number]
        targets = self._targets[first : first + len(self.batches[number][0].residue)]
        return [None if target is None else self._residue[target].kind for target in targets]

    def unbound(self) -> list[Mark]:
        """A use of each name that nothing binds, placed in the file."""
        return [
            mark.shifted(base)
            for number, (batch, base) in enumerate(self.batches)
            for mark, kind in zip(batch.residue, self.outer_kinds(number), strict=True)
            if kind is None and mark.event == USE
        ]

    def names_of(self, number: int) -> Iterator[tuple[Mark, Mark | None]]:
        """Each name in a batch with its binding, both placed in the file."""
        batch, base = self.batches[number]
        for mark, link in zip(batch.marks, batch.links, strict=True):
            if mark.event >= BIND:
                binding = (
                    batch.marks[link].shifted(base) if link >= 0 else self._outer(number, link)
                )
                yield mark.shifted(base), binding

    def names(self, name: str) -> Iterator[tuple[Mark, Mark | None]]:
        """Each place where the folded `name` is written, with its binding."""
        for number, (batch, _) in enumerate(self.batches):
            if any(mark.key[1] == name for mark in batch.marks):
                yield from (pair for pair in self.names_of(number) if pair[0].key[1] == name)

    def name_at(self, offset: int) -> tuple[Mark, Mark | None] | None:
        """The name that holds `offset`, or else the one that ends there."""
        found = [
            (mark, binding)
            for number, (batch, base) in enumerate(self.batches)
            if any(m.start <= offset - base <= m.end and m.event >= BIND for m in batch.marks)
            for mark, binding in self.names_of(number)
            if mark.start <= offset <= mark.end
        ]
        return max(found, key=lambda pair: pair[0].start, default=None)

    def bound_beside(self, start: int) -> set[str]:
        """The names bound in the same scope and namespace as the binding at `start`."""
        scopes: list[set[Key]] = [set()]
        own, namespace = scopes[0], ""
        for batch, base in self.batches:
            for mark in batch.marks:
                if mark.event == OPEN:
                    scopes.append(set())
                elif mark.event == CLOSE:
                    scopes.pop()
                elif mark.event < USE:
                    scopes[-1].add(mark.key)
                    if base + mark.start == start:
                        own, namespace = scopes[-1], mark.key[0]
        return {name for space, name in own if space == namespace}

    def visible_after(self, anchor: int) -> dict[Key, Mark]:
        """The bindings in scope just after the token that ends at `anchor`."""
        scopes: list[dict[Key, Mark]] = [{}]
        around: list[dict[Key, Mark]] | None = None
        for batch, base in self.batches:
            for mark in batch.marks if anchor - base in batch.scoped else batch.residue:
                if mark.event <= CLOSE and around is None and base + mark.end > anchor:
                    around = scopes.copy()
                if mark.event == OPEN:
                    scopes.append({})
                elif mark.event == CLOSE:
                    scopes.pop()
                elif mark.event == BIND:
                    scopes[-1].setdefault(mark.key, mark.shifted(base))
                elif mark.event == BIND_AFTER and base + mark.complete <= anchor:
                    scopes[-1][mark.key] = mark.shifted(base)
        return {key: mark for scope in around or scopes for key, mark in scope.items()}

    def _outer(self, number: int, link: int) -> Mark | None:
        target = self._targets[self._firsts[number] + ~link]
        if target is None:
            return None
        _, base = self.batches[bisect_right(self._firsts, target) - 1]
        return self._residue[target].shifted(base)


def folded(roles: Roles, name: str) -> str:
    """The form in which names are compared."""
    return name.casefold() if roles.caseless else name


def predefined_keys(roles: Roles) -> set[Key]:
    return {(namespace, folded(roles, name)) for namespace, name in roles.predefined}


def bindings_of(document: Document) -> Bindings:
    if Bindings not in document.memo:
        document.memo[Bindings] = Bindings(document.parse.root, document.engine.roles)
    bindings: Bindings = document.memo[Bindings]
    return bindings


class _MarkReader:
    def __init__(self, roles: Roles) -> None:
        self._roles = roles
        self._hoisted = Places([(role.place, role) for role in roles.binds if not role.after])
        self._ordered = Places([(role.place, role) for role in roles.binds if role.after])
        self._uses = Places([(role.place, role) for role in roles.uses])

    def reader(self) -> Reader[Batch]:
        rules = self._roles.scopes | self._hoisted.rules | self._ordered.rules
        return Reader("bindings", self._read, rules, True, self._uses.rules)

    def _read(self, steps: list[Step]) -> Batch:
        marks: list[Mark] = []
        scopes = self._roles.scopes
        for event, element, offset, rule, label in steps:
            if event == ENTER and isinstance(element, Node):
                marks += self._use(element, offset, rule, label)
                marks += self._binds(BIND, element, offset, self._hoisted)
                if element.symbol in scopes:
                    marks.append(Mark(OPEN, offset, offset + _opening(element)))
            elif event == LEAVE and isinstance(element, Node):
                if element.symbol in scopes:
                    end = offset + element.width
                    marks.append(Mark(CLOSE, end, end + _goes_on(element)))
                marks += self._binds(BIND_AFTER, element, offset, self._ordered)
            elif event == TOKEN and isinstance(element, Token):
                if rule != ERROR:
                    marks += self._use(element, offset - element.pad, rule, label)
                elif element.symbol not in self._roles.token_kinds:
                    end = offset + len(element.text)
                    marks.append(
                        Mark(
                            STRAY,
                            offset,
                            end,
                            ("", folded(self._roles, element.text)),
                            element.text,
                        )
                    )
        return Batch(marks)

    def _use(self, element: Element, offset: int, rule: int, label: str | None) -> list[Mark]:
        role = self._uses.role_of(rule, label, element.symbol)
        if role is None or (name := name_of(element, offset)) is None:
            return []
        return [Mark(USE, *name.span, (role.namespace, folded(self._roles, name.text)), name.text)]

    def _binds(self, event: int, node: Node, offset: int, places: Places[BindRole]) -> list[Mark]:
        if node.symbol not in places.rules:
            return []
        origin, end = span_of(node, offset)
        complete = end + _is_unfinished(node)
        return [
            Mark(
                event,
                *name.span,
                (role.namespace, folded(self._roles, name.text)),
                name.text,
                role.kind,
                origin,
                complete,
            )
            for name, role in names_in(node, offset, places)
        ]


def _opening(node: Node) -> int:
    """How far into a scope its inside starts: past its own first token, if it has one."""
    first = node.children[0] if node.children else None
    return first.width if isinstance(first, Token) else 0


def _is_unfinished(node: Node) -> bool:
    """Whether recovery made up its last token."""
    last: Element = node
    while isinstance(last, Node) and last.damaged and last.children:
        last = last.children[-1]
    return last.damaged and not last.width


def _goes_on(node: Node) -> int:
    """1 if what is typed just after this scope may join it, as it ends in a list or is unclosed."""
    last: Element = node
    # A scope's closer lies near its top, and a chain of right recursion may be very long.
    for _ in range(8):
        if isinstance(last, Token):
            return not last.text
        if not last.children or last.production.hidden or last.children[0].symbol == last.symbol:
            break
        last = last.children[-1]
    return 1
