"""Lines that rustlr cannot read, and one finding for each slip where it would stop at the first.

Any word can be a symbol, so rustlr.errok takes nearly any line, and most slips show only here.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from errok_grammar.checks.spelling import nearest, respelling
from errok_grammar.dialects import Lowered
from errok_grammar.dialects.rustlr.directives import DIRECTIVES
from errok_grammar.model import Action, Alternative, Rule, symbols_of
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span
from errok_parser.tree import Node
from errok_parser.walk import span_of, text_of

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_WRONG_ARROW = re.compile(r"[-=]*>|::?=|:|[→⟶]|--|==")
_ARROW = re.compile(r"-->|==>")


def lower(node: Node, offset: int, names: Sequence[str]) -> Lowered:
    """A line that has neither a directive nor an arrow."""
    start = span_of(node, offset).start
    words = list(re.finditer(r"\S+", text_of(node)[start - offset :]))
    if not words:
        return Lowered()
    first = words[0][0]
    span = Span(start, start + len(first))
    message = f"`{first}` is not a directive, and this line has no `-->`"
    fixes: tuple[Fix, ...] = ()
    if first.startswith("|"):
        message = "a `-->` rule ends with its line; for several lines use `==>` and `<==`"
    elif first.startswith("<=="):
        message = "this `<==` ends no `==>` rule"
    elif first.startswith("#"):
        message = 'an indented comment cannot hold `"` or a second `#`'
    elif len(words) > 1 and _WRONG_ARROW.fullmatch(words[1][0]):
        span = Span(*words[1].span()).shifted(start)
        message, fixes = f"expected `-->`, found `{words[1][0]}`", (respelling(span, "-->"),)
    elif meant := nearest(first, DIRECTIVES):
        message = f"`{first}` is not a directive; did you mean `{meant}`?"
        fixes = (respelling(span, meant),)
    return Lowered(findings=(Diagnostic("error", "syntax", message, *span, fixes=fixes),))


def one_for_each_slip(source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
    """An unreadable line may be a declaration, so while one stands no symbol is judged."""
    found = found + list(_unfinished(source))
    slips = [each for each in found if each.code == "syntax" and each.severity == "error"]
    if not slips:
        return found
    starts = [offset for _, offset in source.pieces]
    kept = []
    last = -2
    for slip in sorted(slips, key=lambda each: each.start):
        index = bisect_right(starts, slip.start) - 1
        # Unreadable lines in a row are the body of a rule that lost its `==>`, or plain prose.
        between = source.pieces[max(last + 1, 0) : index + 1]
        if last == -2 or any(
            piece.rule_names or piece.lowered.declarations for piece, _ in between
        ):
            kept.append(slip)
        last = index
    return kept + [each for each in found if each.code in ("ignored-text", "unclosed-action")]


def _unfinished(source: GrammarSource) -> Iterator[Diagnostic]:
    """The slips in a rule that only the rest of the file can tell from what is meant."""
    text, symbols = source.text, source.table.symbols
    for piece, offset in source.pieces:
        for lowered in piece.lowered.rules:
            undefined = any(name not in symbols for name in piece.uses)
            if lowered.damaged or (lowered.terminated and not undefined):
                continue
            rule = piece.rules(offset)[0]
            if not rule.terminated:
                yield _missing_closer(text, rule)
                continue
            for alternative in rule.alternatives:
                names = [item.name for item in symbols_of(alternative)]
                unknown = [name for name in names if name.text not in symbols]
                if unknown and _ends_in_brace(text, alternative):
                    message = "missing `{` before this action"
                    start = unknown[0].span.start
                    fix = Fix("insert `{`", (Edit(start, start, "{"),))
                    yield Diagnostic("error", "syntax", message, *unknown[0].span, fixes=(fix,))
                elif unknown and unknown[0].text.startswith("#"):
                    message = "only a line's last `#` starts a comment, and only if no `\"` follows"
                    yield Diagnostic("error", "syntax", message, *unknown[0].span)


def _ends_in_brace(text: str, alternative: Alternative) -> bool:
    written = text[alternative.span.start : alternative.span.end]
    return written.count("}") > written.count("{")


def _missing_closer(text: str, rule: Rule) -> Diagnostic:
    """rustlr reads on to the next `<==`, and gets by if an action takes all that in."""
    start, end = rule.span
    arrow = text.find("==>", start)
    closer = text.find("<==", end)
    joined = text[arrow + 3 : closer]
    if "-->" in joined:
        joined = joined.partition("-->")[2]
        stray = _ARROW.search(joined)
        gets_by = not stray or "{" in joined[: stray.start()]
    else:
        gets_by = any(isinstance(item, Action) for item in rule.alternatives[-1].items)
    return Diagnostic(
        "warning" if gets_by and closer >= 0 else "error",
        "syntax",
        "missing `<==` after this rule",
        end - 1,
        end,
        (Related("to close this", arrow, arrow + 3),),
        (Fix("insert `<==`", (Edit(end, end, "\r\n<==" if "\r\n" in text else "\n<=="),)),),
    )
