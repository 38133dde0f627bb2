"""A rule, lowered to the model, with the faults that show without a symbol table."""

from __future__ import annotations

from itertools import islice

from errok_grammar.dialects import Lowered
from errok_grammar.dialects.bison.directives import (
    IN_ALTERNATIVES,
    deprecation,
    kind_of,
    unknown_directive,
)
from errok_grammar.dialects.bison.host_code import inside, scan_action
from errok_grammar.dialects.bison.leaves import END, Leaf, Leaves
from errok_grammar.dialects.bison.references import bad_references
from errok_grammar.model import Action, Alternative, Item, Name, Rule, SymbolItem
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span

# The words under which `Lowered.marks` keeps what only the whole file can judge.
TYPED_ACTION = "typed action"
TAGGED_VALUE = "tagged value"
MERGE = "merge"
SECOND_MERGE = "second merge"
GLR_ONLY = "glr only"

# For one rule. Explaining each takes a look at its whole alternative.
MAX_BAD_REFERENCES = 100

_SYMBOLS = frozenset(("NAME", "CHARACTER", "STRING"))
_ENDS_ALTERNATIVE = frozenset(("|", ";", END.kind))


def lower_rule(leaves: Leaves, damaged: bool) -> Lowered:
    return _RuleLowering(leaves).lower(damaged)


class _RuleLowering:
    def __init__(self, leaves: Leaves) -> None:
        self.leaves = leaves
        self.marks: list[tuple[str, Name]] = []

    def lower(self, damaged: bool) -> Lowered:
        leaves = self.leaves
        head = leaves.left.pop()
        label = self._label()
        alternatives = []
        terminated = False
        while (separator := leaves.left.pop()) is not END:
            terminated = separator.kind == ";"
            if not terminated:
                alternatives.append(self._alternative(separator))
        if not head.text:
            return Lowered(faults=tuple(leaves.faults))
        name = Name("error" if head.text == "YYerror" else head.text, head.span)
        rule = Rule(name, leaves.span, tuple(alternatives), label, terminated, damaged)
        findings = (*leaves.findings, *islice(bad_references(rule), MAX_BAD_REFERENCES))
        return Lowered((), (rule,), findings, tuple(leaves.faults), tuple(self.marks))

    def _label(self) -> Name | None:
        left = self.leaves.left
        if left[-1].kind != "[":
            return None
        _, name, _ = left.pop(), left.pop(), left.pop()
        return Name(name.text, name.span) if name.text else None

    def _alternative(self, separator: Leaf) -> Alternative:
        leaves, left = self.leaves, self.leaves.left
        items: list[Item] = []
        directives: dict[str, tuple[Leaf, Leaf | None]] = {}
        span = self._span_of_alternative() or separator.span
        while left[-1].kind not in _ENDS_ALTERNATIVE:
            leaf = left.pop()
            if leaf.kind in _SYMBOLS:
                label = self._label() if left[-1].kind == "[" else None
                if leaf.text:
                    items.append(SymbolItem(leaves.symbol(leaf), label))
            elif leaf.kind in ("CODE", "TAG", "PREDICATE"):
                items += self._action(leaf)
            else:
                self._directive(leaf, directives)
        alternative = Alternative(span, tuple(items))
        self._check_typed_actions(items)
        last = items[-1] if items else None
        if isinstance(last, Action) and (last.errok or last.clearin):
            alternative = alternative._replace(errok=last.errok, clearin=last.clearin)
        return self._with_directives(alternative, directives) if directives else alternative

    def _span_of_alternative(self) -> Span | None:
        first = last = None
        for leaf in reversed(self.leaves.left):
            if leaf.kind in _ENDS_ALTERNATIVE:
                break
            if leaf.text:
                first, last = first or leaf, leaf
        return Span(first.span.start, last.span.end) if first and last else None

    def _action(self, leaf: Leaf) -> list[Action]:
        leaves, tag = self.leaves, None
        if leaf.kind == "TAG":
            tag, leaf = leaves.tag(leaf) if leaf.text else None, leaves.left.pop()
        label = self._label()
        if not leaf.text:
            return []
        references, strays, calls, unclosed = scan_action(leaf.text, leaf.span.start)
        if leaf.sound:
            leaves.faults += unclosed
        for span in strays:
            message = f"this `{leaf.text[span.start - leaf.span.start]}` refers to nothing"
            leaves.findings.append(Diagnostic("warning", "ignored-text", message, *span))
        if "$<" in leaf.text:
            self.marks += [(TAGGED_VALUE, each.tag) for each in references if each.tag][:1]
        predicate = leaf.kind == "PREDICATE"
        errok, clearin = "yyerrok" in calls, "yyclearin" in calls
        return [
            Action(leaf.span, inside(leaf.text), references, tag, label, predicate, errok, clearin)
        ]

    def _check_typed_actions(self, items: list[Item]) -> None:
        for item in items:
            if isinstance(item, Action) and item.tag:
                if item is items[-1]:
                    message = "only a mid-rule action can have a type"
                    warning = Diagnostic("warning", "ignored-text", message, *item.tag.span)
                    self.leaves.findings.append(warning)
                else:
                    self.marks.append((TYPED_ACTION, item.tag))

    def _directive(self, leaf: Leaf, directives: dict[str, tuple[Leaf, Leaf | None]]) -> None:
        leaves = self.leaves
        if leaf.kind == "UNKNOWN_DIRECTIVE":
            if leaf.sound:
                leaves.faults.append(unknown_directive(leaf.text, leaf.span, IN_ALTERNATIVES))
            return
        operand = None if leaf.kind == "%empty" else leaves.left.pop()
        if not leaf.text or (operand and not operand.text):
            return
        kind = kind_of(leaf.text)
        leaves.findings += deprecation(leaf.text, leaf.span)
        if kind in ("dprec", "merge", "expect-rr"):
            self.marks.append((GLR_ONLY, Name(leaf.text, leaf.span)))
        if kind not in directives or leaf.kind == "EXPECTS":
            directives[kind] = leaf, operand
        elif kind == "merge" and operand:
            self.marks.append((SECOND_MERGE, leaves.tag(operand)._replace(span=leaf.span)))
        else:
            span = Span(leaf.span.start, (operand or leaf).span.end)
            leaves.findings.append(
                Diagnostic(
                    "error",
                    "bad-alternative",
                    f"an alternative can have only one `{leaf.text}`",
                    *span,
                    (Related("the first is here", *directives[kind][0].span),),
                    (Fix(f"remove this `{leaf.text}`", (Edit(*span, ""),)),),
                )
            )

    def _with_directives(
        self, alternative: Alternative, directives: dict[str, tuple[Leaf, Leaf | None]]
    ) -> Alternative:
        leaves, items = self.leaves, alternative.items
        for kind, (leaf, operand) in directives.items():
            if operand is None:
                alternative = alternative._replace(empty=leaf.span)
                if len(items) > 1 or (items and isinstance(items[0], SymbolItem)):
                    fix = Fix("remove `%empty`", (Edit(*leaf.span, ""),))
                    message = "`%empty` in an alternative that is not empty"
                    leaves.error("bad-alternative", message, leaf.span, fix)
            elif kind == "prec":
                alternative = alternative._replace(prec=leaves.symbol(operand))
            elif kind == "merge":
                self.marks.append((MERGE, leaves.tag(operand)))
            elif kind == "dprec":
                if not leaves.number(operand):
                    leaves.error("bad-alternative", "`%dprec` takes a number above 0", operand.span)
            elif kind == "expect":
                alternative = alternative._replace(expect=leaves.number(operand))
            else:
                alternative = alternative._replace(expect_rr=leaves.number(operand))
        return alternative
