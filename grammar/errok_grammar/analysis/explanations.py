"""One diagnostic for each group of conflicts: its cause, an example, both readings, the cure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from errok_grammar.analysis.causes import ConflictGroup, group_by_cause
from errok_grammar.analysis.conflicts import Clash, Kind, total
from errok_grammar.analysis.cures import precedence_fixes
from errok_grammar.analysis.derivations import sentence_text, tree_text
from errok_grammar.analysis.examples import Example, ExampleFinder
from errok_grammar.analysis.expectations import conflicts_in_words, expect_fixes
from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.spelling import DOT, counted
from errok_parser.diagnostics import Diagnostic, Related
from errok_parser.rules import END, ERROR
from errok_parser.tables.bitsets import lowest, members

MAX_GROUPS = 100
_MOST_RELATED = 12


def explain(machine: Machine, clashes: list[Clash], kinds: Sequence[Kind]) -> list[Diagnostic]:
    """Explains those of the grammar's conflicts that are of these kinds."""
    groups = group_by_cause(machine, [clash for clash in clashes if clash.kind in kinds])
    finder = ExampleFinder(machine)
    expect = expect_fixes(machine.grammar, clashes)
    found = []
    for group in groups[:MAX_GROUPS]:
        diagnostic = _explain_group(machine, group, example_of(finder, group))
        cures = precedence_fixes(machine, group, groups[:MAX_GROUPS])
        found.append(diagnostic._replace(fixes=cures + expect))
    if rest := groups[MAX_GROUPS:]:
        number = sum(clash.tallied.bit_count() for group in rest for clash in group.clashes)
        message = f"{counted(number, 'more conflict')} from here on; `errok report` lists them all"
        kind = rest[0].clashes[0].kind
        found.append(Diagnostic("warning", kind, message, *machine.place(rest[0].subject)))
    return found


def example_of(finder: ExampleFinder, group: ConflictGroup) -> Example:
    """For the subject's conflict that is nearest to the start, on a real token if there is one."""
    own = (clash for clash in group.clashes if group.subject in (clash.production, clash.rival))
    clash = min(own, key=lambda clash: finder.routes.distance[clash.state])
    real = clash.terminals & ~(1 << END | 1 << ERROR)
    return finder.example(clash, lowest(real or clash.terminals))


def _explain_group(machine: Machine, group: ConflictGroup, example: Example) -> Diagnostic:
    kind = group.clashes[0].kind
    terminals = 0
    for clash in group.clashes:
        terminals |= clash.terminals
    number = total(group.clashes, kind)
    what = conflicts_in_words(number, kind) if number > 1 else f"{kind.replace('-', '/')} conflict"
    cause, cure = _cause_and_cure(machine, group, example)
    return Diagnostic(
        "warning",
        kind,
        f"{what} on {machine.spelling.listing(members(terminals))}: {cause}",
        *machine.place(group.subject),
        related=tuple(_related(machine, group, example)),
        notes=(*_readings(machine, kind, example), cure),
    )


def _readings(machine: Machine, kind: Kind, example: Example) -> Iterator[str]:
    spelling = machine.spelling
    from_start = f"{spelling.sentence(example.prefix)} {DOT} {spelling.word(example.terminal)}"
    if example.finding == "ambiguous":
        sentence = sentence_text(example.derivations[0], spelling)
        yield f"ambiguous: `{sentence}` has two trees"
        if not sentence.startswith(from_start.strip()):
            yield f"example: `{from_start.strip()}`"
    else:
        yield f"example: `{from_start.strip()}`"
    verbs = ("reducing", "shifting") if kind == "shift-reduce" else ("one reading", "the other")
    for verb, derivation in zip(verbs, example.derivations, strict=False):
        yield f"{verb}: `{tree_text(derivation, spelling)}`"


def _related(machine: Machine, group: ConflictGroup, example: Example) -> Iterator[Related]:
    seen = set()
    for production, dot in example.items:
        complete = dot == len(machine.rules.productions[production].rhs)
        item = machine.spelling.item(production, dot)
        seen.add(place := machine.place(production))
        yield Related(f"{'reduce' if complete else 'shift in'} `{item}`", *place)
    others = {
        p for clash in group.clashes for p in (clash.production, clash.rival) if p is not None
    }
    for production in sorted(others):
        if len(seen) < _MOST_RELATED and (place := machine.place(production)) not in seen:
            seen.add(place)
            yield Related("also in conflict", *place)


def _cause_and_cure(machine: Machine, group: ConflictGroup, example: Example) -> tuple[str, str]:
    word, productions = machine.spelling.word, machine.rules.productions
    subject = productions[group.subject]
    name = f"`{word(subject.lhs)}`"
    one, other = (f"`{word(productions[production].lhs)}`" for production, _ in example.items)
    if example.finding == "merged":
        tool = machine.grammar.dialect
        way_out = "use `%define lr.type ielr`, or " if tool == "bison" else ""
        return (
            f"LALR merges two places where one token would tell {one} from {other}",
            f"{way_out}give one of the two places rules of its own",
        )
    match group.cause:
        case "cycle":
            return (
                f"{name} can consist of nothing but itself",
                "remove the alternative that closes the cycle, or make it hold a token",
            )
        case "action":
            return (
                "this action must run before the parser can tell which alternative it is in",
                "move the action past the tokens that decide, or give the alternatives one shared "
                "empty rule that holds it",
            )
        case "dangling":
            return (
                f"a dangling `{word(example.terminal)}` fits the inner and the outer construct",
                "shifting gives it to the inner one, which is usually meant; say so with "
                "precedence, or end the construct with a token of its own",
            )
        case "operator":
            return (
                f"no precedence says how the operators of `{word(subject.rhs[-1])}` group",
                _operator_cure(machine, group),
            )
        case "twins":
            text = f"`{machine.spelling.sentence(subject.rhs)}`"
            twins = f"{one} and {other} both match" if one != other else f"{one} twice matches"
            return (
                f"{twins} {text}",
                "use one rule for both and tell them apart later, or put what differs first",
            )
        case "list" if not subject.rhs:
            return (
                f"the parser must decide too early whether {name} is there",
                "write the alternative twice, with that part and without",
            )
        case "list":
            return (
                f"the parser cannot tell where {name} ends",
                "separate or close its items with a token, or let the rivals share one list",
            )
        case "empty":
            return (
                f"the parser must decide too early whether {name} is empty",
                f"write the alternatives that use {name} twice, with it and without, and drop its "
                "empty alternative",
            )
    is_shift = group.clashes[0].rival is None
    cause = f"whether {name} ends here" if is_shift else f"whether {one} or {other} ends here"
    if example.finding == "ambiguous":
        return f"nothing decides {cause}", "change the rules so that only one tree remains"
    return (
        f"one token cannot decide {cause}",
        "put off the decision: write the rule out where it is used, or share the common start",
    )


def _operator_cure(machine: Machine, group: ConflictGroup) -> str:
    if any(machine.precedence_token(clash.production) is None for clash in group.clashes):
        return (
            "an alternative takes its precedence from a token in it: write the operators out in "
            "it, or give each level a rule of its own"
        )
    directive = {"cup": "precedence left", "rustlr": "left"}.get(machine.grammar.dialect, "%left")
    return f"declare the operators with `{directive}` or its like, or give each level its own rule"
