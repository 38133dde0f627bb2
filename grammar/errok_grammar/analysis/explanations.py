"""One diagnostic for each group of conflicts: its cause, an example, both readings, the cure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce

from errok_grammar.analysis.advice import advise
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
from errok_parser.tables.actions import winning_reductions
from errok_parser.tables.bitsets import lowest, members
from errok_parser.tables.table import Item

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
    cause, cure = advise(machine, group, example)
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
    for verb, item, derivation in zip(verbs, example.items, example.derivations, strict=False):
        mark = " (chosen)" if _is_chosen(machine, example, item) else ""
        yield f"{verb}{mark}: `{tree_text(derivation, spelling)}`"


def _is_chosen(machine: Machine, example: Example, item: Item) -> bool:
    """Whether the table settles the conflict for this item. A GLR parser follows them all."""
    state = reduce(machine.automaton.after, example.prefix, 0)
    choices, (production, dot) = machine.choices[state], item
    is_shift = dot < len(machine.rules.productions[production].rhs)
    won = choices.shifts if is_shift else winning_reductions(choices)[production]
    return not machine.grammar.glr and won >> example.terminal & 1 == 1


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
