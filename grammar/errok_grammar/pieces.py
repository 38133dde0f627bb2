"""A grammar file as a row of pieces: its top-level nodes, each lowered once and kept on the node.

A piece keeps the spans that it had when it was lowered. So a fresh parse needs no shifting, and
after an edit only what is asked for is moved.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from errok_grammar.dialects import Dialect, Lowered
from errok_grammar.model import Declaration, Rule, is_literal, names_in
from errok_grammar.symbols import SymbolTable
from errok_parser.diagnostics import Diagnostic, Span
from errok_parser.rules import ERROR
from errok_parser.tree import Element, Node

Model = TypeVar("Model", bound=tuple[Any, ...])


class Piece:
    """What one unit says. Methods take the offset at which its node now starts."""

    __slots__ = (
        "checked_against",
        "damaged",
        "implied_tokens",
        "lowered",
        "mentions",
        "origin",
        "rule_findings",
        "rule_names",
        "uses",
        "width",
    )

    def __init__(self, dialect: Dialect, node: Node, offset: int, lowered: Lowered) -> None:
        self.lowered = lowered
        self.origin = offset
        self.width = node.width
        self.damaged = node.damaged or bool(lowered.faults)
        rules = lowered.rules
        self.rule_names = tuple(rule.name.text for rule in rules)
        used = dict.fromkeys(name.text for rule in rules for name in names_in(rule))
        self.uses = frozenset(used)
        listed = [entry.name.text for each in lowered.declarations for entry in each.entries]
        self.mentions = (*listed, *self.rule_names, *used)
        implied = [name for name in used if is_literal(name) or name in dialect.builtin_tokens]
        if dialect.prec_declares:
            implied += [each.prec.text for rule in rules for each in rule.alternatives if each.prec]
        self.implied_tokens = tuple(implied)
        # The verdict of `Dialect.check_rule`, and the table that it holds for.
        self.rule_findings: tuple[Diagnostic, ...] = ()
        self.checked_against: SymbolTable | None = None

    def declarations(self, offset: int) -> tuple[Declaration, ...]:
        return _shifted(self.lowered.declarations, offset - self.origin)

    def rules(self, offset: int) -> tuple[Rule, ...]:
        return _shifted(self.lowered.rules, offset - self.origin)

    def placed(self, findings: Sequence[Diagnostic], offset: int) -> list[Diagnostic]:
        return [finding.shifted(offset - self.origin) for finding in findings]


Placed = tuple[Piece, int]


def pieces_of(
    root: Node, dialect: Dialect, names: Sequence[str]
) -> tuple[list[Placed], list[tuple[Element, int]]]:
    """The pieces in file order, and each damaged unit or damaged element outside the units.

    This runs on every keystroke and meets every unit, so it makes no call for one that is known.
    """
    units = {symbol for symbol, name in enumerate(names) if name in dialect.units}
    pieces: list[Placed] = []
    damage: list[tuple[Element, int]] = []
    pending: list[Element] = [root]
    offset = 0
    while pending:
        element = pending.pop()
        if isinstance(element, Node):
            if element.symbol in units:
                if element.memo is None:
                    element.memo = {}
                piece = element.memo.get(Piece)
                if piece is None:
                    lowered = dialect.lower(element, offset, names)
                    piece = element.memo[Piece] = Piece(dialect, element, offset, lowered)
                pieces.append((piece, offset))
                damaged = piece.damaged
            else:
                if element.symbol == ERROR:
                    damage.append((element, offset))
                pending += element.children[::-1]
                continue
        else:
            damaged = element.damaged
        if damaged:
            damage.append((element, offset))
        offset += element.width
    return pieces, damage


def with_spans(model: Model, move: Callable[[Span], Span]) -> Model:
    """A copy of any part of the model, with `move` applied to each span.

    The recursion is bounded by `dialects.MAX_GROUP_DEPTH`.
    """
    parts = [
        move(part)
        if type(part) is Span
        else with_spans(part, move)
        if part and isinstance(part, tuple)
        else part
        for part in model
    ]
    return tuple.__new__(type(model), parts)


def _shifted(model: Model, by: int) -> Model:
    if not by:
        return model
    return with_spans(model, lambda span: tuple.__new__(Span, (span[0] + by, span[1] + by)))
