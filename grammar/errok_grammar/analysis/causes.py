"""Sorts conflicts into groups that share a cause, so that one change of the grammar cures each."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from errok_grammar.analysis.conflicts import Clash
from errok_grammar.analysis.machine import Machine
from errok_grammar.model import Action
from errok_parser.rules import Production

Cause = Literal[
    "cycle",  # a rule can derive just itself, as a list of items that can be empty does
    "action",  # a mid-rule action
    "start",  # `list: %empty | item | list item`
    "row",  # `list: list list`
    "dangling",
    "operator",
    "twins",  # two alternatives with the same symbols
    "list",  # a helper for `? * +` or a group
    "empty",
    "other",
]


class _Fit(NamedTuple):
    cause: Cause
    subject: int
    culprit: int
    terminals: int = -1  # those that it explains


class ConflictGroup(NamedTuple):
    cause: Cause
    subject: int  # the production to mark, which is one side of the first clash
    culprit: int  # the production to change, which is most often the same
    clashes: list[Clash]


def group_by_cause(machine: Machine, clashes: list[Clash]) -> list[ConflictGroup]:
    """In the order of their subjects."""
    groups: dict[object, ConflictGroup] = {}
    shapes = _ListShapes(machine)
    for clash in sorted(clashes, key=lambda clash: (clash.production, clash.rival or 0)):
        left = clash.terminals
        for cause, subject, culprit, terminals in _causes(machine, shapes, clash):
            if part := left & terminals:
                left &= ~part
                key = (clash.kind, cause, _owner(machine, clash, cause, culprit))
                group = groups.setdefault(key, ConflictGroup(cause, subject, culprit, []))
                group.clashes.append(clash._replace(terminals=part, tallied=clash.tallied & part))
            if not left:
                break
    return sorted(groups.values(), key=lambda group: group.subject)


def _owner(machine: Machine, clash: Clash, cause: Cause, culprit: int) -> object:
    """What the conflicts of one group have in common, besides their cause."""
    productions = machine.rules.productions
    if cause == "action":
        return machine.bnf.origins[culprit].rule.name.text
    if cause == "operator":
        return productions[culprit].rhs[-1]
    if cause == "other" and clash.rival is not None:
        return frozenset((productions[clash.production].lhs, productions[clash.rival].lhs))
    return productions[culprit].lhs


class _ListShapes:
    """The faulty lists of a grammar, found once for all its conflicts."""

    def __init__(self, machine: Machine) -> None:
        productions = [machine.rules.productions[p] for p in machine.usefulness.useful]
        self.cyclic = {each.number for each in productions if _is_cyclic(machine, each)}
        # By nonterminal, the step of a list that takes it for an item, although it can be empty.
        self.hollow: dict[int, int] = {}
        # By list, the alternative that says again what its step does after the empty one.
        self.second_starts: dict[int, Production] = {}
        bodies = {(each.lhs, each.rhs): each for each in productions if each.rhs}
        for number, lhs, rhs, *_ in productions:
            if len(rhs) < 2 or lhs not in (rhs[0], rhs[-1]):
                continue
            item = rhs[1:] if rhs[0] == lhs else rhs[:-1]
            if number in self.cyclic:
                self.hollow.update(dict.fromkeys(item, number))
            elif (lhs, item) in bodies:
                self.second_starts[lhs] = bodies[lhs, item]


def _causes(machine: Machine, shapes: _ListShapes, clash: Clash) -> Iterator[_Fit]:
    """Each cause that fits, the likeliest first."""
    productions, generated = machine.rules.productions, machine.bnf.generated
    sides = [productions[p] for p in (clash.production, clash.rival) if p is not None]
    first = clash.production
    for side in sides:
        if side.number in shapes.cyclic:
            yield _Fit("cycle", side.number, side.number)
    for side in sides:
        if isinstance(generated.get(side.lhs), Action):
            yield _Fit("action", side.number, side.number)
    for side in (side for side in sides if not side.rhs):
        step = shapes.hollow.get(side.lhs)
        if step is not None and _is_under_way(machine, clash.state, productions[step]):
            yield _Fit("cycle", side.number, step)
        if start := shapes.second_starts.get(side.lhs):
            terminals = -1 if start in sides else machine.sets.starting(start.rhs)[0]
            yield _Fit("start", side.number, start.number, terminals)
    if clash.rival is None:
        if sides[0].rhs == (sides[0].lhs, sides[0].lhs):
            yield _Fit("row", first, first)
        yield _Fit("dangling", first, first, _dangling_terminals(machine, clash.state, sides[0]))
        yield _Fit("operator", first, first, _operator_terminals(machine, clash.state, sides[0]))
    elif sides[0].rhs == sides[1].rhs and sides[0].rhs:
        yield _Fit("twins", first, first)
    for side in sides:
        if side.lhs in generated:
            yield _Fit("list", side.number, side.number)
    for side in sides:
        if not side.rhs:
            yield _Fit("empty", side.number, side.number)
    yield _Fit("other", first, first)


def _is_under_way(machine: Machine, state: int, production: Production) -> bool:
    kernel, gotos = machine.automaton.kernels[state], machine.automaton.gotos[state]
    return production.lhs in gotos or any(number == production.number for number, _ in kernel)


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
