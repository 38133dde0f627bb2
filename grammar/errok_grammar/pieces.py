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


class Row:
    """The pieces under a node, and what they add up to. Offsets count from the node's start.

    Each chunk of a list keeps its row, so after an edit most pieces are not visited at all.
    """

    __slots__ = (
        "damage",
        "declaring",
        "implied_tokens",
        "pieces",
        "remarkable",
        "rule_names",
        "starts",
        "uses",
    )

    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self.starts: list[int] = []
        self.declaring: list[Placed] = []  # the pieces that have declarations
        self.remarkable: list[Placed] = []  # those that have findings, faults or marks
        # Each damaged unit, and each damaged element outside the units.
        self.damage: list[tuple[Element, int]] = []
        self.rule_names: list[str] = []
        self.implied_tokens: list[str] = []
        self.uses: set[str] = set()

    def add_piece(self, piece: Piece, node: Node, at: int) -> None:
        lowered = piece.lowered
        self.pieces.append(piece)
        self.starts.append(at)
        if lowered.declarations:
            self.declaring.append((piece, at))
        if lowered.findings or lowered.faults or lowered.marks:
            self.remarkable.append((piece, at))
        if piece.damaged:
            self.damage.append((node, at))
        self.rule_names += piece.rule_names
        self.implied_tokens += piece.implied_tokens
        self.uses |= piece.uses

    def add_row(self, row: Row, at: int) -> None:
        self.pieces += row.pieces
        self.starts += [start + at for start in row.starts]
        self.declaring += [(piece, start + at) for piece, start in row.declaring]
        self.remarkable += [(piece, start + at) for piece, start in row.remarkable]
        self.damage += [(element, start + at) for element, start in row.damage]
        self.rule_names += row.rule_names
        self.implied_tokens += row.implied_tokens
        self.uses |= row.uses


def row_of(top: Node, dialect: Dialect, names: Sequence[str], offset: int = 0) -> Row:
    """It recurses only into the chunks of lists, which nest as deep as a logarithm."""
    row, at = Row(), 0
    pending = list(top.children[::-1])
    while pending:
        element = pending.pop()
        if not isinstance(element, Node):
            if element.damaged:
                row.damage.append((element, at))
        elif names[element.symbol] in dialect.units:
            memo = _memo_of(element)
            if Piece not in memo:
                lowered = dialect.lower(element, offset + at, names)
                memo[Piece] = Piece(dialect, element, offset + at, lowered)
            row.add_piece(memo[Piece], element, at)
        elif element.rank:
            memo = _memo_of(element)
            if Row not in memo:
                memo[Row] = row_of(element, dialect, names, offset + at)
            row.add_row(memo[Row], at)
        else:
            if element.symbol == ERROR:
                row.damage.append((element, at))
            pending += element.children[::-1]
            continue
        at += element.width
    return row


def _memo_of(node: Node) -> dict[Any, Any]:
    if node.memo is None:
        node.memo = {}
    return node.memo


def with_spans(model: Model, move: Callable[[Span], Span]) -> Model:
    """A copy of any part of the model, with `move` applied to each span.

    The recursion is bounded by `dialects.MAX_GROUP_DEPTH`.
    """
    parts = []
    for part in model:
        if part and isinstance(part, tuple):
            part = move(part) if type(part) is Span else with_spans(part, move)
        parts.append(part)
    return tuple.__new__(type(model), parts)


def _shifted(model: Model, by: int) -> Model:
    if not by:
        return model
    return with_spans(model, lambda span: tuple.__new__(Span, (span[0] + by, span[1] + by)))
