"""Inner `error` productions that throw away correct statements while they wait for a token."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from errok_grammar.analysis.routes import ExhaustedError, Level
from errok_grammar.analysis.samples import Samples, Sequel, Text
from errok_grammar.analysis.statements import (
    ends_statements,
    is_closer,
    lists_statements,
    spans_statements,
)
from errok_parser.diagnostics import Diagnostic, Related
from errok_parser.rules import ERROR
from errok_parser.tables.table import Item

_CONTEXTS_TRIED = 4  # for each `error` production, and more for one that ends in `error`
_OPEN_CONTEXTS_TRIED = 24
_MOST_RELATED = 12


class _Case(NamedTuple):
    awaited: int
    is_missing: bool  # else the awaited token is there, beyond the statement
    text: Text
    lost: Text


def swallowers(samples: Samples) -> Iterator[Diagnostic]:
    """One finding for each token that is waited for."""
    machine = samples.machine
    found: dict[int, dict[int, _Case]] = {}
    with suppress(ExhaustedError):
        for production, case in _cases(samples):
            found.setdefault(case.awaited, {})[production] = case
    for token, cases in found.items():
        first, *others = sorted(cases)
        case, word = cases[first], machine.spelling.word(token)
        yield Diagnostic(
            "info",
            "recovery-swallows",
            f"if `{word}` is missing, recovery here skips later statements in search of one"
            if case.is_missing
            else f"recovery here skips later statements in search of `{word}`",
            *machine.place(first),
            related=tuple(
                Related("it does so here too", *machine.place(p)) for p in others[:_MOST_RELATED]
            ),
            notes=(
                f"example: in `{samples.written(case.text)}` the correct "
                f"`{samples.written(case.lost)}` is thrown away",
                "recover at the end of the statement instead",
            ),
        )


def _cases(samples: Samples) -> Iterator[tuple[int, _Case]]:
    """At most one for each production, with the production."""
    left: dict[Item, int] = {}
    for state in samples.states_shifting_error():
        for item in samples.routes.expecting(state, ERROR, samples.allowance):
            production, dot = item
            # What such a production waits for depends on where it stands.
            is_open = dot + 1 == len(samples.productions[production].rhs)
            left[item] = left.get(item, _OPEN_CONTEXTS_TRIED if is_open else _CONTEXTS_TRIED) - 1
            if left[item] >= 0 and (case := _case_at(samples, state, item)):
                left[item] = 0
                yield production, case


def _case_at(samples: Samples, state: int, item: Item) -> _Case | None:
    before, levels = samples.text_to(state), samples.levels(state, item)
    rest = samples.rest_of(levels)
    if before is None or not rest or ends_statements(samples.machine, rest[0]):
        return None
    awaited = rest[0]
    for is_missing, sequel in _ways_on(samples, state, levels, rest):
        # Skipping stops at the awaited token, even inside a statement.
        lost = tuple(takewhile(lambda token: token != awaited, sequel.item))
        if sequel.item[-1] == awaited or len(lost) < min(2, len(sequel.item)):
            continue
        after = (*sequel.closing, *sequel.item, *sequel.ending)
        # The parser shifts `error` like any token, which tells whether the rest is correct.
        whole = (*before, ERROR, awaited, *after) if is_missing else (*before, *after)
        # Where what follows would fit in the place of `error`, it takes a stray token to get there.
        for start in (before, (*before, samples.strays(state)[0])):
            outcome = samples.run((*start, *after))
            if outcome.errors[:1] == [len(before)]:
                at = len(start) + len(sequel.closing)
                is_lost = set(range(at, at + len(lost))) <= set(outcome.discarded)
                if is_lost and not outcome.loop and samples.is_valid(whole):
                    return _Case(awaited, is_missing, (*start, *after), lost)
                break
    return None


def _ends_its_rule(samples: Samples, levels: Sequence[Level]) -> bool:
    """Whether only tokens follow the awaited one, as in a call and not in the head of a loop."""
    production, dot, _, _ = next(level for level in levels if samples.rest_of((level,)))
    later = samples.productions[production].rhs[dot + 2 :]
    count = samples.machine.rules.terminal_count
    return not samples.text_of(symbol for symbol in later if symbol >= count)


def _ways_on(
    samples: Samples, state: int, levels: Sequence[Level], rest: Text
) -> Iterator[tuple[bool, Sequel]]:
    """Ways from the slip through a later statement, each with whether it lacks the awaited token.

    Every `error` waits for something. That counts if the production names it, or if it is the
    bracket that closes a group around it.
    """
    machine, (production, dot, _, _) = samples.machine, levels[0]
    is_named = bool(samples.rest_of(levels[:1]))
    is_bracket = is_closer(machine, rest[0])
    if not (is_named or (is_bracket and _ends_its_rule(samples, levels))):
        return
    is_group = is_named and is_bracket and dot > 0
    for sequel in samples.sequels(levels):
        lacking = sequel._replace(closing=sequel.closing[1:])
        if not sequel.closing:
            if lists_statements(machine, sequel):
                break  # the `error` is a statement's own
        elif (lists_statements if is_group else spans_statements)(machine, lacking):
            yield True, lacking
    if is_named and dot > 0:
        # As in `'{' error '}'`, the statements may also lie between the slip and the token.
        for sequel in samples.lists_at(state, rest):
            is_own = sequel.symbol == samples.productions[production].lhs
            if not is_own and spans_statements(machine, sequel):
                yield False, sequel
