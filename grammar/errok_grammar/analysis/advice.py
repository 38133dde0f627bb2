"""The words for a group of conflicts: why it arises, and what usually cures it.

No way of writing the same choices cures an ambiguity, so one that is proved gets other advice than
a decision that only comes too early.
"""

from __future__ import annotations

from typing import NamedTuple

from errok_grammar.analysis.causes import ConflictGroup
from errok_grammar.analysis.cures import tokens_without_precedence
from errok_grammar.analysis.examples import Example
from errok_grammar.analysis.machine import Machine


class Advice(NamedTuple):
    cause: str
    cure: str


def advise(machine: Machine, group: ConflictGroup, example: Example) -> Advice:
    word, productions = machine.spelling.word, machine.rules.productions
    subject = productions[group.subject]
    name = f"`{word(subject.lhs)}`"
    one, other = (f"`{word(productions[production].lhs)}`" for production, _ in example.items)
    if example.finding == "merged":
        way_out = "use `%define lr.type ielr`, or " if machine.grammar.dialect == "bison" else ""
        return Advice(
            f"LALR merges two places where one token would tell {one} from {other}",
            f"{way_out}give one of the two places rules of its own",
        )
    if advice := _for_known_shape(machine, group, example):
        return advice
    is_shift = group.clashes[0].rival is None
    doubt = f"whether {name if is_shift or one == other else f'{one} or {other}'} ends here"
    if example.finding != "ambiguous":
        return _for_early_decision(machine, group) or Advice(
            f"one token cannot decide {doubt}",
            f"put off the decision: write {name} out where it is used, or share the common start; "
            "or end it with a token of its own",
        )
    if group.cause == "action":
        doubt = "whether this action runs here"
    elif not subject.rhs:
        doubt = f"whether {name} is empty here"
    cure = "drop one of the two readings, or tell them apart with a token"
    if is_shift:
        cure += "; if one is always meant, say so with precedence"
    return Advice(f"nothing decides {doubt}", cure)


def _for_known_shape(machine: Machine, group: ConflictGroup, example: Example) -> Advice | None:
    spelling, productions = machine.spelling, machine.rules.productions
    culprit = productions[group.culprit]
    name = f"`{spelling.word(culprit.lhs)}`"
    match group.cause:
        case "cycle" if len(culprit.rhs) > 1 and culprit.lhs in culprit.rhs:
            item = next((symbol for symbol in culprit.rhs if symbol != culprit.lhs), culprit.lhs)
            return Advice(
                f"{name} repeats `{spelling.word(item)}`, which can be empty",
                "make each item of the list hold a token, and let only the whole list be empty",
            )
        case "cycle":
            return Advice(
                f"{name} can consist of nothing but itself",
                "remove the alternative that closes the cycle, or make it hold a token",
            )
        case "start":
            return Advice(
                f"the list {name} has two ways to match a single item",
                f"drop `{spelling.item(culprit.number)}`, which the other alternatives cover, or "
                "else the empty one",
            )
        case "row":
            return Advice(
                f"nothing says how a row of {name} groups",
                "give the items a rule of their own, and add them to the row one at a time",
            )
        case "dangling":
            return Advice(
                f"a dangling `{spelling.word(example.terminal)}` fits the inner and the outer "
                "construct",
                "shifting gives it to the inner one, which is usually meant; say so with "
                "precedence, or end the construct with a token of its own",
            )
        case "operator":
            return Advice(
                f"no precedence says how the operators of `{spelling.word(culprit.rhs[-1])}` group",
                _operator_cure(machine, group),
            )
        case "twins":
            one, other = (spelling.word(productions[number].lhs) for number, _ in example.items)
            text = f"`{spelling.sentence(culprit.rhs)}`"
            if one == other:
                return Advice(f"{name} matches {text} twice", "drop one of the two alternatives")
            return Advice(
                f"`{one}` and `{other}` both match {text}",
                "use one rule for both and tell them apart later, or put what differs first",
            )
        case "list" if culprit.rhs:
            return Advice(
                f"the parser cannot tell where {name} ends",
                "separate or close its items with a token, or let the rivals share one list",
            )
    return None


def _for_early_decision(machine: Machine, group: ConflictGroup) -> Advice | None:
    productions = machine.rules.productions
    symbol = productions[group.subject].lhs
    name = f"`{machine.spelling.word(symbol)}`"
    match group.cause:
        case "action":
            return Advice(
                "this action must run before the parser can tell which alternative it is in",
                "move the action past the tokens that decide, or give the alternatives one shared "
                "empty rule that holds it",
            )
        case "list":
            return Advice(
                f"the parser must decide too early whether {name} is there",
                "write the alternative twice, with that part and without",
            )
        case "empty":
            cure = (
                f"write the alternatives that use {name} twice, with it and without, and drop its "
                "empty alternative"
            )
            bodies = (productions[p].rhs for p in machine.automaton.alternatives[symbol])
            if any(rhs[1:][-1:] == (symbol,) for rhs in bodies):
                cure = (
                    f"make {name} left-recursive, so that it need not end before the next item; "
                    f"or {cure}"
                )
            return Advice(f"the parser must decide too early whether {name} is empty", cure)
    return None


def _operator_cure(machine: Machine, group: ConflictGroup) -> str:
    if any(machine.precedence_token(clash.production) is None for clash in group.clashes):
        return (
            "an alternative takes its precedence from a token in it: write the operators out in "
            "it, or give each level a rule of its own"
        )
    directive = {"cup": "precedence left", "rustlr": "left"}.get(machine.grammar.dialect, "%left")
    lacking = tokens_without_precedence(machine, group)
    which = machine.spelling.listing(lacking) if lacking else "the operators"
    return f"declare {which} with `{directive}` or its like, or give each level its own rule"
