"""Sorts conflicts into groups that share a cause, so that one change of the grammar cures each."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from errok_grammar.analysis.conflicts import Clash
from errok_grammar.analysis.machine import Machine
from errok_grammar.model import Action
from errok_parser.rules import Production

Cause = Literal["cycle", "action", "dangling", "operator", "twins", "list", "empty", "other"]


class ConflictGroup(NamedTuple):
    cause: Cause
    subject: int  # the production to blame, which is one side of the first clash
    clashes: list[Clash]


def group_by_cause(machine: Machine, clashes: list[Clash]) -> list[ConflictGroup]:
    """In the order of their subjects."""
    groups: dict[object, ConflictGroup] = {}
    for clash in sorted(clashes, key=lambda clash: (clash.production, clash.rival or 0)):
        left = clash.terminals
        for cause, subject, terminals in _causes(machine, clash):
            if part := left & terminals:
                left &= ~part
                key = (clash.kind, cause, _owner(machine, clash, cause, subject))
                group = groups.setdefault(key, ConflictGroup(cause, subject, []))
                group.clashes.append(clash._replace(terminals=part, tallied=clash.tallied & part))
            if not left:
                break
    return sorted(groups.values(), key=lambda group: group.subject)


def _owner(machine: Machine, clash: Clash, cause: Cause, subject: int) -> object:
    """What the conflicts of one group have in common, besides their cause."""
    productions = machine.rules.productions
    if cause == "action":
        return machine.bnf.origins[subject].rule.name.text
    if cause == "operator":
        return productions[subject].rhs[-1]
    if cause == "other" and clash.rival is not None:
        return frozenset((productions[clash.production].lhs, productions[clash.rival].lhs))
    return productions[subject].lhs


def _causes(machine: Machine, clash: Clash) -> Iterator[tuple[Cause, int, int]]:
    """Each cause that fits, the likeliest first, with its subject and the terminals it explains."""
    productions, generated = machine.rules.productions, machine.bnf.generated
    sides = [productions[p] for p in (clash.production, clash.rival) if p is not None]
    for side in sides:
        if _is_cyclic(machine, side):
            yield "cycle", side.number, -1
    for side in sides:
        if isinstance(generated.get(side.lhs), Action):
            yield "action", side.number, -1
    if clash.rival is None:
        yield "dangling", clash.production, _dangling_terminals(machine, clash.state, sides[0])
        yield "operator", clash.production, _operator_terminals(machine, clash.state, sides[0])
    elif sides[0].rhs == sides[1].rhs and sides[0].rhs:
        yield "twins", clash.production, -1
    for side in sides:
        if side.lhs in generated:
            yield "list", side.number, -1
    for side in sides:
        if not side.rhs:
            yield "empty", side.number, -1
    yield "other", clash.production, -1


def _is_cyclic(machine: Machine, production: Production) -> bool:
    sets, lhs = machine.sets, production.lhs
    solid = [symbol for symbol in production.rhs if symbol not in sets.nullable]
    if len(solid) > 1:
        return False
    return any(s == lhs or sets.alone[s] >> lhs & 1 for s in solid or production.rhs)


def _dangling_terminals(machine: Machine, state: int, reduction: Production) -> int:
    """Those that start an optional tail of a construct which can end in another of its kind."""
    sets, nested = machine.sets, machine.automaton.accessing[state]
    terminals = 0
    for number, dot in machine.automaton.kernels[state]:
        longer = machine.rules.productions[number]
        if dot < 2 or dot == len(longer.rhs):
            continue
        if reduction.rhs:
            fits = dot == len(reduction.rhs) and sets.last[nested] >> reduction.lhs & 1 == 1
        else:
            fits = longer.rhs[dot:] == (reduction.lhs,) and sets.last[nested] >> longer.lhs & 1 == 1
        if fits:
            terminals |= sets.starting(longer.rhs[dot:])[0]
    return terminals


def _operator_terminals(machine: Machine, state: int, reduction: Production) -> int:
    """Those that can extend the operand on which an operation of the same kind ends."""
    sets, rhs = machine.sets, reduction.rhs
    if len(rhs) < 2 or rhs == (rhs[0], rhs[0]):
        return 0
    operations = sets.alone[rhs[-1]] | 1 << rhs[-1]
    if not operations >> reduction.lhs & 1:
        return 0
    terminals = 0
    for number, dot in machine.automaton.kernels[state]:
        other = machine.rules.productions[number]
        if dot == 1 and operations >> other.lhs & 1:
            terminals |= sets.starting(other.rhs[1:])[0]
    return terminals
