"""Words for what a classic strategy reported. Each error is placed on its offending token."""

from __future__ import annotations

from typing import TYPE_CHECKING

from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span
from errok_parser.recovery.classic.strategy import Report, Stop
from errok_parser.rules import END
from errok_parser.trace import spelled
from errok_parser.tree import Token
from errok_parser.vocabulary import MAX_LISTED, either, quoted

if TYPE_CHECKING:
    from errok_parser.parser import Parser


def diagnostics_of(
    parser: Parser, recovery: str, reports: list[Report], stop: Stop | None
) -> tuple[Diagnostic, ...]:
    found = [_diagnostic(parser, report) for report in reports]
    if stop is None:
        return tuple(found)
    span = _span(stop.token, stop.offset)
    if stop.loop:
        rule = spelled(stop.loop, parser.definition.rules.names)
        message = f"`{recovery}` recovery would loop forever here, through the rule `{rule}`"
        cure = "it calls `yyerrok` before a token is consumed: do so after one, such as `';'`"
        notes = (cure,) if stop.loop.errok and recovery == "bison" else ()
        found.append(Diagnostic("error", "recovery-loop", message, *span, notes=notes))
    elif stop.at_limit:
        message = f"{stop.reason}, so the rest is not parsed"
        found.append(Diagnostic("error", "limit", message, *span))
    elif found:
        note = f"`{recovery}` recovery gives up after this: {stop.reason}"
        found[-1] = found[-1]._replace(notes=(note,))
    return tuple(found)


def _diagnostic(parser: Parser, report: Report) -> Diagnostic:
    span = _span(report.token, report.offset)
    found = _named(report.token)
    if report.repair is None:
        message = f"unexpected {found}"
        if report.expected:
            choices = parser.vocabulary.expectation(report.state, report.expected)
            message += f", expected {either(choices)}" if len(choices) <= MAX_LISTED else ""
        return Diagnostic("error", "syntax", report.message or message, *span)
    if report.repair.wanted is None:
        fix = Fix(f"remove {found}", (Edit(*span, ""),))
        return Diagnostic("error", "syntax", f"{found} is not necessary", *span, fixes=(fix,))
    wanted = parser.describe(report.repair.wanted)
    place = "before" if report.repair.found is None else "in place of"
    return Diagnostic("error", "syntax", f"{wanted} expected {place} {found}", *span)


def _span(token: Token, offset: int) -> Span:
    return Span(offset + token.pad, offset + token.width)


def _named(token: Token) -> str:
    if token.symbol == END:
        return "end of file"
    return "line break" if token.text in ("\n", "\r", "\r\n") else quoted(token.text)
