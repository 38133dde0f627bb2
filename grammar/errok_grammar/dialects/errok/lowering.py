"""From the tree of one declaration or rule to the model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, cast

from errok_grammar.dialects import MAX_GROUP_DEPTH, Lowered
from errok_grammar.dialects.errok.directives import DIRECTIVES, read_operands
from errok_grammar.dialects.errok.operands import Operand, OperandKind, Operands, literal_symbol
from errok_grammar.literals import unquoted
from errok_grammar.model import (
    Alternative,
    Declaration,
    Group,
    Item,
    Name,
    Repeat,
    Rule,
    SymbolItem,
    symbols_of,
)
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Severity, Span
from errok_parser.tree import Element, Node, Token
from errok_parser.walk import children_of, span_of

_DEFINING = frozenset(("token", "skip", "delimited", "mode", "import", *ASSOCIATIVITIES))


class _Part(NamedTuple):
    kind: str  # its symbol, as languages/errok.errok spells it
    element: Element
    offset: int

    @property
    def span(self) -> Span:
        return span_of(self.element, self.offset)

    @property
    def name(self) -> Name:
        return Name(self.element.text if isinstance(self.element, Token) else "", self.span)


def lower(node: Node, offset: int, names: Sequence[str]) -> Lowered:
    lowering = _Lowering(names)
    unit = _Part(names[node.symbol], node, offset)
    declaration = lowering.declaration(unit) if unit.kind == "declaration" else None
    rule = lowering.rule(unit) if unit.kind == "rule" else None
    lowered = Lowered((declaration,) if declaration else (), (rule,) if rule else ())
    if node.damaged:
        return lowered
    if declaration and declaration.damaged and _may_define(declaration):
        # As after a syntax error, it is no news that some name is now undefined.
        return lowered._replace(faults=tuple(lowering.findings))
    return lowered._replace(findings=tuple(lowering.findings))


def _may_define(declaration: Declaration) -> bool:
    return declaration.kind in _DEFINING or f"%{declaration.kind}" not in DIRECTIVES


class _Lowering:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.findings: list[Diagnostic] = []
        self._messages: list[Span] = []  # in the current alternative and its groups

    def _parts(self, parent: _Part) -> list[_Part]:
        """A node's children, without the tokens that recovery made up or had to end."""
        if isinstance(parent.element, Token):
            return []
        return [
            _Part(self.names[element.symbol], element, offset)
            for _, element, offset in children_of(parent.element, parent.offset)
            if isinstance(element, Node) or not element.flaw
        ]

    def _report(self, message: str, span: Span, *fixes: Fix, severity: Severity = "error") -> None:
        self.findings.append(Diagnostic(severity, "bad-alternative", message, *span, fixes=fixes))

    def declaration(self, unit: _Part) -> Declaration | None:
        parts = self._parts(unit)
        if not parts or not parts[0].name.text.startswith("%"):
            return None
        directive = parts[0].name
        operands = Operands(directive, self._operands(parts[1:]))
        well_formed = read_operands(operands)
        self.findings += operands.findings
        return Declaration(
            directive.text[1:],
            directive.span,
            unit.span,
            tuple(operands.entries),
            tuple(operands.arguments),
            damaged=unit.element.damaged or not well_formed,
        )

    def _operands(self, parts: list[_Part]) -> list[Operand]:
        operands = []
        pending = parts[::-1]
        while pending:
            part = pending.pop()
            if part.kind == "place":
                names = [p.name for p in self._parts(part) if p.kind in ("NAME", "LITERAL")]
                if len(names) == 2:
                    operands.append(Operand("place", names[0], names[1], part.span.end))
            elif part.kind in ("token", "spelling"):
                pending += self._parts(part)[::-1]
            elif isinstance(part.element, Token):
                operands.append(Operand(cast(OperandKind, part.kind), part.name))
        return operands

    def rule(self, unit: _Part) -> Rule | None:
        parts = self._parts(unit)
        if not parts or parts[0].kind != "NAME":
            return None
        return Rule(
            parts[0].name,
            unit.span,
            self._alternatives(parts, 0),
            terminated=parts[-1].kind == "';'",
            damaged=unit.element.damaged,
        )

    def _alternatives(self, parts: list[_Part], depth: int) -> tuple[Alternative, ...]:
        return tuple(
            self._alternative(part, parts[max(index - 1, 0)].span, depth)
            for index, part in enumerate(parts)
            if part.kind == "alternative"
        )

    def _alternative(self, part: _Part, before: Span, depth: int) -> Alternative:
        parts = self._parts(part)
        lowered = [self._item(inner, depth) for inner in parts if inner.kind == "item"]
        items = tuple(item for item in lowered if item)
        alternative = Alternative(part.span if part.element.width else before, items)
        seen = set()
        for mark in parts:
            if mark.kind == "mark" and not mark.element.damaged:
                directive, *operands = self._parts(mark)
                if directive.kind == "ACTION":
                    self._refuse_action(mark)
                    continue
                if directive.kind in seen:
                    self._report(
                        f"this alternative already has a `{directive.name.text}`", mark.span
                    )
                seen.add(directive.kind)
                alternative = self._marked(alternative, directive.name, operands)
        if depth == 0:
            self._check_messages(alternative)
        return alternative

    def _refuse_action(self, action: _Part) -> None:
        start = action.span.start
        remove = Fix("remove the action", (Edit(*action.span, ""),))
        message = "an `.errok` grammar has no actions; a brace that it matches is written `'{'`"
        self._report(message, Span(start, start + 1), remove)

    def _check_messages(self, alternative: Alternative) -> None:
        if all(item.name.text != "error" for item in symbols_of(alternative)):
            for span in self._messages:
                message = "this message is never shown: its alternative has no `error`"
                self._report(message, span, severity="warning")
        self._messages.clear()

    def _marked(self, alternative: Alternative, mark: Name, operands: list[_Part]) -> Alternative:
        if mark.text == "%prec":
            return alternative._replace(prec=self._symbol(operands[0]))
        if mark.text == "%message":
            self._messages.append(mark.span)
            return alternative._replace(message=unquoted(self._symbol(operands[0]).text))
        if mark.text == "%empty":
            if alternative.items:
                remove = Fix("remove `%empty`", (Edit(*mark.span, ""),))
                self._report("`%empty` in an alternative that is not empty", mark.span, remove)
            return alternative._replace(empty=mark.span)
        if mark.text == "%yyerrok":
            return alternative._replace(errok=True)
        return alternative._replace(clearin=True)

    def _symbol(self, part: _Part) -> Name:
        return literal_symbol(part.name, self.findings) if part.kind == "LITERAL" else part.name

    def _item(self, part: _Part, depth: int) -> Item | None:
        parts = self._parts(part)
        labels = [inner for inner in parts if inner.kind == "label"]
        label = next((p.name for i in labels for p in self._parts(i) if p.kind == "NAME"), None)
        item = self._atom(parts[0], label, depth) if parts else None
        repetition = next((inner for inner in parts if inner.kind == "repetition"), None)
        if item is None or repetition is None or repetition.element.damaged:
            return item
        operator, *after = self._parts(repetition)
        if parts[-1] is not repetition:
            written = f"[{label.text}]" if label else ""
            start = repetition.offset
            edits = (Edit(start, start, written), Edit(parts[-1].offset, part.span.end, ""))
            fixes = [Fix("move the label", edits)] if len(labels) == 1 else []
            self._report(f"a label goes before `{operator.name.text}`", parts[-1].span, *fixes)
        separator = self._atom(after[0], None, depth) if after else None
        return Repeat(
            part.span, item, cast(Literal["?", "*", "+"], operator.name.text[0]), separator
        )

    def _atom(self, part: _Part, label: Name | None, depth: int) -> SymbolItem | Group | None:
        if part.kind in ("NAME", "LITERAL"):
            return SymbolItem(self._symbol(part), label)
        if part.kind != "group":
            return None
        if depth == MAX_GROUP_DEPTH:
            start = part.span.start
            self._report(f"groups nest more than {MAX_GROUP_DEPTH} deep", Span(start, start + 1))
            return None
        alternatives = self._alternatives(self._parts(part), depth + 1)
        return Group(part.span, alternatives, label) if alternatives else None
