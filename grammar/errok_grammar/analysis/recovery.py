"""Pitfalls of `error` productions. Each is reported only with an input that was seen to show it.

The inputs are run under the recovery of the grammar's own tool. An `.errok` grammar's own recovery
neither swallows nor aborts, so it is tried only for loops, which `--recovery bison` would meet.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from errok_grammar.analysis.gaps import gaps
from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.routes import ExhaustedError
from errok_grammar.analysis.samples import Samples
from errok_grammar.analysis.swallows import swallowers
from errok_grammar.dialects.bison.host_code import bare_code
from errok_grammar.model import Action, Alternative, DialectName
from errok_parser.diagnostics import Diagnostic
from errok_parser.limits import LimitError

# Host code that may stop the parser or change its lookahead, so that no loop can be claimed.
_TAKES_OVER = re.compile(
    r"\b(YYABORT|YYACCEPT|YYNOMEM|yylex|yyclearin|return|goto|throw|exit|abort|longjmp)\b"
    r"|\byychar\b(?<!, yychar)(?<!,yychar)"  # an argument is most likely just printed
)


def takes_over(alternative: Alternative) -> bool:
    actions = [item for item in alternative.items if isinstance(item, Action)]
    is_at_stake = alternative.errok or any(action.errok for action in actions)
    return is_at_stake and any(_TAKES_OVER.search(bare_code(a.code)) for a in actions)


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


def _loops(samples: Samples) -> Iterator[Diagnostic]:
    machine, seen = samples.machine, set()
    for state in samples.states_shifting_error():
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


# rustlr's parser never gives up, and only Bison's has `yyerrok`.
_LINTS: dict[DialectName, tuple[Callable[[Samples], Iterator[Diagnostic]], ...]] = {
    "bison": (_loops, swallowers, gaps),
    "cup": (swallowers, gaps),
    "rustlr": (swallowers,),
    "errok": (_loops,),
}
