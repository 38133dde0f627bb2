"""Places that no `error` production covers, where one slip ends the parse."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from errok_grammar.analysis.conflicts import find_clashes
from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.routes import ExhaustedError, Level
from errok_grammar.analysis.samples import Samples, Sequel, Text
from errok_grammar.analysis.statements import ends_statements, lists_statements
from errok_grammar.model import Alternative, Name, SymbolItem
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span
from errok_parser.rules import ERROR

_MOST_STATES_FOR_A_FIX = 1500  # a fix is checked by building the automaton again


class _Gap(NamedTuple):
    text: Text
    stray: int
    symbol: int  # the rule to blame
    sequel: Sequel | None  # if that is a list


def gaps(samples: Samples) -> Iterator[Diagnostic]:
    """Only the first: one `error` production far enough out closes them all."""
    machine = samples.machine
    if gap := _gap_in_list(samples) or _gap_outside_lists(samples):
        text, stray, symbol, sequel = gap
        name = machine.spelling.word(symbol)
        pieces = [rule for rule in machine.grammar.rules if rule.name.text == name]
        first = machine.automaton.alternatives[symbol][0]
        yield Diagnostic(
            "info",
            "recovery-gap",
            f"a mistake in `{name}` can end the parse, as no `error` alternative covers it",
            *(pieces[0].name.span if pieces else machine.place(first)),
            fixes=_error_alternative(machine, sequel) if sequel else (),
            notes=(
                f"example: in `{samples.written(text)}` the parser gives up at the stray "
                f"`{samples.written((stray,))}`",
            ),
        )


def _gap_in_list(samples: Samples) -> _Gap | None:
    for state, before, levels in _exposed_places(samples):
        for sequel in samples.sequels(levels):
            after = (*sequel.closing, *sequel.item, *sequel.ending)
            if lists_statements(samples.machine, sequel):
                for stray in _fatal_strays(samples, state, before, after):
                    return _Gap((*before, stray, *after), stray, sequel.symbol, sequel)
    return None


def _gap_outside_lists(samples: Samples) -> _Gap | None:
    """As in the heading of a program. A language without statements has little to lose."""
    machine = samples.machine
    if not any(ends_statements(machine, token) for token in range(machine.rules.terminal_count)):
        return None
    for state, before, levels in _exposed_places(samples):
        after = samples.rest_of(levels)
        if not after or not samples.written(before):
            continue
        # CUP gives up just before a list that may be empty, which no `error` in it can help.
        if samples.run((*before, ERROR)).errors[:1] == [len(before)]:
            symbol = samples.productions[levels[0].production].lhs
            for stray in _fatal_strays(samples, state, before, after):
                return _Gap((*before, stray, *after), stray, symbol, None)
    return None


def _exposed_places(samples: Samples) -> Iterator[tuple[int, Text, list[Level]]]:
    """Inside a rule, with no state on the stack that shifts `error`. The nearest come first."""
    machine, routes = samples.machine, samples.routes
    exposed = set() if samples.shifts_error(0) else {0}
    for state in sorted(routes.distance, key=lambda state: (routes.distance[state], state))[1:]:
        if routes.previous[state] not in exposed or samples.shifts_error(state):
            continue
        exposed.add(state)
        before = samples.text_to(state)
        production, dot = machine.automaton.kernels[state][0]
        if before and dot < len(machine.rules.productions[production].rhs):
            inner, *outer = samples.levels(state, (production, dot))
            yield state, before, [inner._replace(dot=dot - 1), *outer]


def _fatal_strays(samples: Samples, state: int, before: Text, after: Text) -> Iterator[int]:
    for stray in samples.strays(state):
        outcome = samples.run((*before, stray, *after))
        is_abort = not outcome.finished and not outcome.loop
        if is_abort and outcome.errors == [len(before)] and samples.is_valid(before + after):
            yield stray


def _error_alternative(machine: Machine, sequel: Sequel) -> tuple[Fix, ...]:
    """Offered if it closes every gap in a list, and brings no conflict."""
    grammar, names = machine.grammar, machine.spelling.names
    name = names[sequel.symbol]
    rule = next((rule for rule in grammar.rules if rule.name.text == name), None)
    if rule is None or len(machine.automaton.kernels) > _MOST_STATES_FOR_A_FIX:
        return ()
    words = [grammar.error_token, names[sequel.item[-1]]]
    if sequel.symbol in machine.sets.nullable:
        words.insert(0, name)
    end = next(a.span.end for a in reversed(rule.alternatives) if a.items)
    nowhere = Span(end, end)
    added = Alternative(nowhere, tuple(SymbolItem(Name(word, nowhere)) for word in words))
    rules = (*grammar.rules, rule._replace(alternatives=(added,)))
    mended = Machine(grammar._replace(rules=rules))
    if len(find_clashes(mended)) > len(find_clashes(machine)):
        return ()
    with suppress(ExhaustedError):
        if not _gap_in_list(Samples(mended)):
            text = " ".join(words)
            return (Fix(f"add the alternative `{text}`", (Edit(end, end, f" | {text}"),)),)
    return ()
