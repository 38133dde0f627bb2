"""Holds the conflicts against what the grammar says to expect.

In Bison and `.errok` a count must be met exactly, and to give one kind's count is to expect none of
the other. For CUP and rustlr, `errok.toml` gives one upper bound on both, as `cup -expect` does.
"""

from __future__ import annotations

from collections.abc import Iterator

from errok_grammar.analysis.conflicts import KINDS, Clash, Kind, total
from errok_grammar.analysis.machine import Machine, define_named
from errok_grammar.analysis.spelling import counted
from errok_grammar.model import Declaration, Grammar
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span

_DIRECTIVES: dict[Kind, str] = {"shift-reduce": "expect", "reduce-reduce": "expect-rr"}


def conflicts_in_words(number: int, kind: Kind) -> str:
    return counted(number, f"{kind.replace('-', '/')} conflict")


def check(machine: Machine, clashes: list[Clash]) -> tuple[list[Diagnostic], list[Kind]]:
    """The errors, and the kinds of conflict that are there and not expected."""
    grammar = machine.grammar
    totals = {kind: total(clashes, kind) for kind in KINDS}
    present = [kind for kind in KINDS if totals[kind]]
    if grammar.dialect in ("cup", "rustlr"):
        return [], present if sum(totals.values()) > (grammar.expect or 0) else []
    errors = list(_check_alternatives(machine, clashes))
    declared = {
        "shift-reduce": grammar.expect,
        "reduce-reduce": grammar.expect_rr if _has_expect_rr(grammar) else None,
    }
    if set(declared.values()) == {None}:
        return errors, present
    missed = [kind for kind in KINDS if totals[kind] != (declared[kind] or 0)]
    for kind in missed:
        expected, own = declared[kind] or 0, _declaration(grammar, kind)
        place = own if declared[kind] is not None else None
        place = place or _declaration(grammar, KINDS[kind == KINDS[0]])
        errors.append(
            Diagnostic(
                "error",
                kind,
                f"{conflicts_in_words(totals[kind], kind)} found, {expected:,} expected",
                *(place.span if place else grammar.rules[0].name.span),
                fixes=expect_fixes(grammar, clashes),
                notes=() if declared[kind] is not None else (_why_none(grammar, kind),),
            )
        )
    return errors, [kind for kind in missed if totals[kind]]


def _has_expect_rr(grammar: Grammar) -> bool:
    return grammar.glr or grammar.dialect == "errok"


def _why_none(grammar: Grammar, kind: Kind) -> str:
    if kind == "reduce-reduce" and not _has_expect_rr(grammar):
        return "`%expect` allows no reduce/reduce conflict, and `%expect-rr` needs `%glr-parser`"
    return f"without `%{_DIRECTIVES[kind]}`, none is expected"


def _declaration(grammar: Grammar, kind: Kind) -> Declaration | None:
    return next((d for d in reversed(grammar.declarations) if d.kind == _DIRECTIVES[kind]), None)


def expect_fixes(grammar: Grammar, clashes: list[Clash]) -> tuple[Fix, ...]:
    """The fix that makes all conflicts expected, where the dialect can say so."""
    if grammar.dialect in ("cup", "rustlr"):
        return ()
    if total(clashes, "reduce-reduce") and not _has_expect_rr(grammar):
        return ()
    lines, added, edits = [], "", []
    for kind in KINDS if _has_expect_rr(grammar) else KINDS[:1]:
        number, declaration = total(clashes, kind), _declaration(grammar, kind)
        line = f"%{_DIRECTIVES[kind]} {number}"
        if declaration and declaration.arguments and declaration.span != declaration.keyword:
            if declaration.arguments[0].text == str(number):
                continue
            edits.append(Edit(*declaration.arguments[0].span, str(number)))
        elif number or declaration:
            added += f"\n{line}"
        else:
            continue
        lines.append(f"`{line}`")
    if added:
        edits.append(after_declarations(grammar, grammar.declarations, added))
    return (Fix(f"declare {' and '.join(lines)}", tuple(sorted(edits))),) if edits else ()


def after_declarations(grammar: Grammar, among: tuple[Declaration, ...], lines: str) -> Edit:
    """Puts lines, each led by a line break, after the last of these that precedes the rules."""
    own_rules = (rule for rule in grammar.rules if rule.span != rule.name.span)
    limit = next((rule.span.start for rule in own_rules), None)
    ends = [d.span.end for d in among if limit is None or d.span.end <= limit]
    return Edit(max(ends), max(ends), lines) if ends else Edit(0, 0, lines[1:] + "\n")


def _check_alternatives(machine: Machine, clashes: list[Clash]) -> Iterator[Diagnostic]:
    """An `%expect` inside an alternative counts the conflicts of that alternative's reduction."""
    parts: dict[Span, list[int]] = {}
    for production, origin in machine.bnf.origins.items():
        if origin.alternative.expect is not None or origin.alternative.expect_rr is not None:
            parts.setdefault(origin.alternative.span, []).append(production)
    if not parts:
        return
    found = _counts_by_production(machine, clashes)
    useful = set(machine.usefulness.useful)
    for productions in parts.values():
        alternative = machine.bnf.origins[productions[0]].alternative
        expected = (alternative.expect or 0, alternative.expect_rr or 0)
        # Before a mid-rule action the directive speaks of that action's own empty rule.
        counts = [found.get(production, (0, 0)) for production in productions]
        if expected in counts or productions[-1] not in useful:
            continue
        for kind, number, wanted in zip(KINDS, counts[-1], expected, strict=True):
            if number != wanted:
                words = conflicts_in_words(number, kind)
                message = f"{words} found in this alternative, {wanted:,} expected"
                yield Diagnostic("error", kind, message, *machine.place(productions[-1]))


def _counts_by_production(machine: Machine, clashes: list[Clash]) -> dict[int, tuple[int, int]]:
    found: dict[int, tuple[int, int]] = {}
    for state in {clash.state for clash in clashes}:
        choices = machine.choices[state]
        for production, terminals in choices.reductions.items():
            shifts, reductions = found.get(production, (0, 0))
            others = (theirs for p, theirs in choices.reductions.items() if p != production)
            found[production] = (
                shifts + (terminals & choices.shifts).bit_count(),
                reductions + sum((terminals & theirs).bit_count() for theirs in others),
            )
    return found


def unchecked_note(grammar: Grammar) -> Diagnostic:
    declaration, table_type = define_named(grammar, "lr.type"), grammar.table_type
    return Diagnostic(
        "info",
        "conflicts-unchecked",
        f"conflicts were not checked: errok cannot build this grammar's `{table_type}` table",
        *(declaration.span if declaration else grammar.rules[0].name.span),
    )
