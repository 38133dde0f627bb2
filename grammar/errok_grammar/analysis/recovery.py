"""Pitfalls of `error` productions. Each is reported only with an input that was seen to show it.

The inputs are run under the recovery of the grammar's own tool. An `.errok` grammar's own recovery
neither swallows nor aborts, so it is tried only for loops, which `--recovery bison` would meet.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from errok_grammar.analysis.conflicts import find_clashes
from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.routes import ExhaustedError
from errok_grammar.analysis.samples import Samples, Sequel, Text
from errok_grammar.model import Action, Alternative, DialectName, Name, SymbolItem
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span
from errok_parser.limits import LimitError
from errok_parser.rules import ERROR
from errok_parser.tables.table import Item

# Host code that may stop the parser or change its lookahead, so that no loop can be claimed.
_TAKES_OVER = re.compile(
    r"\b(YYABORT|YYACCEPT|YYNOMEM|yychar|yylex|yyclearin|return|goto|throw|exit|abort|longjmp)\b"
)
# What ends a statement, by spelling and by common names.
_TERMINATOR = re.compile(r"""(?i)(['"]?)(;|\\n|(\w+_)?(semi(colon)?|eol|nl|newline))\1""")

_CONTEXTS_TRIED = 4  # for each `error` production
_MOST_RELATED = 12
_MOST_STATES_FOR_A_FIX = 1500  # a fix is checked by building the automaton again


def takes_over(alternative: Alternative) -> bool:
    actions = [item for item in alternative.items if isinstance(item, Action)]
    is_at_stake = alternative.errok or any(action.errok for action in actions)
    return is_at_stake and any(_TAKES_OVER.search(action.code) for action in actions)


def lint(machine: Machine) -> list[Diagnostic]:
    grammar = machine.grammar
    lints = _LINTS[grammar.dialect]
    if not any(production.errok for production in machine.rules.productions):
        lints = tuple(each for each in lints if each is not _loops)
    if grammar.imported:
        return []
    found: list[Diagnostic] = []
    with suppress(LimitError):
        samples = Samples(machine)
        for each in lints:
            samples.renew_allowance()
            with suppress(ExhaustedError):
                found.extend(each(samples))
    return found


def _states_shifting_error(samples: Samples) -> list[int]:
    """The nearest to the start first."""
    machine, distance = samples.machine, samples.routes.distance
    return sorted(
        (s for s in distance if _shifts_error(machine, s)), key=lambda s: (distance[s], s)
    )


def _shifts_error(machine: Machine, state: int) -> bool:
    choices = machine.choices.get(state)
    return bool((choices.shifts if choices else machine.automaton.shiftable[state]) >> ERROR & 1)


def _loops(samples: Samples) -> Iterator[Diagnostic]:
    machine, seen = samples.machine, set()
    for state in _states_shifting_error(samples):
        if (before := samples.text_to(state)) is None:
            continue
        for stray in samples.strays(state):
            blamed = samples.run((*before, stray)).loop
            if not blamed or not blamed.errok or blamed.clearin or blamed.number in seen:
                continue
            seen.add(blamed.number)
            if not takes_over(machine.bnf.origins[blamed.number].alternative):
                yield Diagnostic(
                    "warning",
                    "recovery-loop",
                    "`yyerrok` runs before any token is consumed, so the parser can loop forever",
                    *machine.place(blamed.number),
                    notes=(
                        f"example: on `{samples.written((*before, stray))}` it finds the same "
                        "error again and again",
                        "call `yyerrok` after a token that follows `error`",
                    ),
                )


def _swallowers(samples: Samples) -> Iterator[Diagnostic]:
    """One finding for each token that is waited for."""
    machine = samples.machine
    tries: dict[Item, int] = {}
    found: dict[int, dict[int, tuple[Text, Text]]] = {}
    with suppress(ExhaustedError):
        for state in _states_shifting_error(samples):
            for item in samples.routes.expecting(state, ERROR, samples.allowance):
                production, dot = item
                awaited = machine.rules.productions[production].rhs[dot + 1 : dot + 2]
                if not awaited or awaited[0] >= machine.rules.terminal_count:
                    continue
                tries[item] = tries.get(item, 0) + 1
                if tries[item] > _CONTEXTS_TRIED or _ends_statements(machine, awaited[0]):
                    continue
                if shown := _swallowed(samples, state, item):
                    tries[item] = _CONTEXTS_TRIED
                    found.setdefault(awaited[0], {})[production] = shown
    for token, cases in found.items():
        first, *others = sorted(cases)
        text, lost = cases[first]
        word = machine.spelling.word(token)
        yield Diagnostic(
            "info",
            "recovery-swallows",
            f"if `{word}` is missing, recovery here skips later statements in search of one",
            *machine.place(first),
            related=tuple(
                Related("it does so here too", *machine.place(p)) for p in others[:_MOST_RELATED]
            ),
            notes=(
                f"example: in `{samples.written(text)}` the correct "
                f"`{samples.written(lost)}` is thrown away",
                "recover at the end of the statement instead",
            ),
        )


def _swallowed(samples: Samples, state: int, item: Item) -> tuple[Text, Text] | None:
    """An input that lacks the token after this `error`, and a later statement that is lost."""
    before = samples.text_to(state)
    if before is None:
        return None
    for sequel in samples.sequels(samples.levels(state, item)):
        closing = sequel.closing[1:]
        if not _spans_statements(samples.machine, sequel._replace(closing=closing)):
            continue
        text = (*before, *closing, *sequel.item, *sequel.ending)
        statement = range(len(before) + len(closing), len(text) - len(sequel.ending))
        # The parser shifts `error` like any token, which tells whether the rest is correct.
        whole = (*before, ERROR, *sequel.closing, *sequel.item, *sequel.ending)
        outcome = samples.run(text)
        if outcome.errors[:1] != [len(before)] or sequel.closing[0] in sequel.item:
            continue
        if set(statement) <= set(outcome.dropped) and samples.is_valid(whole):
            return text, sequel.item
    return None


def _spans_statements(machine: Machine, sequel: Sequel) -> bool:
    """Whether a statement ends between the rest of one list item and the next item.

    A token of any name will do, if it ends both items of a list that can end the input.
    """
    _, closing, item, ending = sequel
    if closing and closing[-1] == item[-1] and len(item) > 1 and not ending:
        return True
    return any(_ends_statements(machine, token) for token in (*closing[-1:], item[0]))


def _ends_statements(machine: Machine, token: int) -> bool:
    name = machine.rules.names[token]
    symbol = machine.grammar.symbols.get(name)
    return any(_TERMINATOR.fullmatch(word) for word in (name, (symbol and symbol.alias) or ""))


def _gaps(samples: Samples) -> Iterator[Diagnostic]:
    """Only the first: one `error` production far enough out closes them all."""
    machine = samples.machine
    if gap := _first_gap(samples):
        text, stray, sequel = gap
        name = machine.spelling.word(sequel.symbol)
        pieces = [rule for rule in machine.grammar.rules if rule.name.text == name]
        first = machine.automaton.alternatives[sequel.symbol][0]
        yield Diagnostic(
            "info",
            "recovery-gap",
            f"a mistake in `{name}` can end the parse, as no `error` alternative covers it",
            *(pieces[0].name.span if pieces else machine.place(first)),
            fixes=_error_alternative(machine, sequel),
            notes=(
                f"example: in `{samples.written(text)}` the parser gives up at the stray "
                f"`{samples.written((stray,))}`",
            ),
        )


def _first_gap(samples: Samples) -> tuple[Text, int, Sequel] | None:
    """A slip in an item of a list, with no state on the stack that shifts `error`."""
    machine, routes = samples.machine, samples.routes
    exposed = set() if _shifts_error(machine, 0) else {0}
    for state in sorted(routes.distance, key=lambda state: (routes.distance[state], state))[1:]:
        if routes.previous[state] not in exposed or _shifts_error(machine, state):
            continue
        exposed.add(state)
        before = samples.text_to(state)
        production, dot = machine.automaton.kernels[state][0]
        if not before or dot == len(machine.rules.productions[production].rhs):
            continue
        inner, *outer = samples.levels(state, (production, dot))
        for sequel in samples.sequels([inner._replace(dot=dot - 1), *outer]):
            after = (*sequel.closing, *sequel.item, *sequel.ending)
            if not _spans_statements(machine, sequel):
                continue
            for stray in samples.strays(state):
                outcome = samples.run((*before, stray, *after))
                is_abort = not outcome.finished and not outcome.loop
                if (
                    is_abort
                    and outcome.errors == [len(before)]
                    and samples.is_valid(before + after)
                ):
                    return (*before, stray, *after), stray, sequel
    return None


def _error_alternative(machine: Machine, sequel: Sequel) -> tuple[Fix, ...]:
    """Offered if it closes every gap and brings no conflict."""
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
        if not _first_gap(Samples(mended)):
            text = " ".join(words)
            return (Fix(f"add the alternative `{text}`", (Edit(end, end, f" | {text}"),)),)
    return ()


# rustlr's parser never gives up, and only Bison's has `yyerrok`.
_LINTS: dict[DialectName, tuple[Callable[[Samples], Iterator[Diagnostic]], ...]] = {
    "bison": (_loops, _swallowers, _gaps),
    "cup": (_swallowers, _gaps),
    "rustlr": (_swallowers,),
    "errok": (_loops,),
}
