"""Lines that rustlr cannot read, and one finding for each slip where it would stop at the first.

Any word can be a symbol, so rustlr.errok takes nearly any line, and most slips show only here.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from errok_grammar.checks.near_names import nearest, respelling
from errok_grammar.dialects import Lowered
from errok_grammar.dialects.rustlr.directives import DIRECTIVES
from errok_grammar.model import Action, Name, Rule, names_in
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Severity, Span
from errok_parser.lexer.matcher import with_line_feeds
from errok_parser.tree import Node
from errok_parser.walk import span_of, text_of

if TYPE_CHECKING:
    from errok_grammar.pieces import Placed
    from errok_grammar.source import GrammarSource

_WRONG_ARROW = re.compile(r"[-=]*>|::?=|:|[→⟶]|--|==")
_ARROW = re.compile(r"-->|==>")
_LOCAL_CODES = ("syntax", "ignored-text")  # they rest on nothing outside their own lines
_WORD = re.compile(r"[^\s~]+|~")
_DECLARED = re.compile(r"(?:valterminal|valueterminal)\s+(\S+)")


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
    elif _ARROW.match(first):
        message = f"missing the rule's name before `{first[:3]}`"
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
    """Keeps the first syntax error of each slip, and the findings that none can have caused."""
    found = found + list(_unfinished(source))
    slips = [each for each in found if each.code == "syntax" and each.severity == "error"]
    found = [_naming_text(source, each) for each in _blaming_skipped_lines(source.text, found)]
    if not slips:
        return found
    pieces = source.pieces
    starts = [offset for _, offset in pieces]
    kept: list[Diagnostic] = []
    slipped: set[int] = set()
    last = -1
    for slip in sorted(slips, key=lambda each: each.start):
        index = bisect_right(starts, slip.start) - 1
        # Unreadable lines in a row are the body of a rule that lost its `==>`, or plain prose.
        between = pieces[last + 1 : index + 1]
        if not kept or any(piece.rule_names or piece.lowered.declarations for piece, _ in between):
            kept.append(slip)
        slipped.add(index)
        last = index
    doubtful = _maybe_declared(source, [pieces[index] for index in slipped if index >= 0])
    for each in found:
        if each.severity == "warning" and each.code in _LOCAL_CODES:
            kept.append(each)
        elif each.code == "undefined-symbol" and doubtful is not None:
            in_slip = bisect_right(starts, each.start) - 1 in slipped
            if not in_slip and source.text[each.start : each.end] not in doubtful:
                kept.append(each)
    return kept


def _maybe_declared(source: GrammarSource, slipped: list[Placed]) -> set[str] | None:
    """The names that these lines may have been meant to declare, or None if any may be."""
    names: set[str] = set()
    for piece, offset in slipped:
        words = _WORD.findall(source.text, offset, offset + piece.width)
        declares = any(each.kind in ("token", "nterm") for each in piece.lowered.declarations)
        if declares and source.row.uses.isdisjoint(piece.mentions):  # it has lost its name
            return None
        if not piece.rule_names:
            names.update(words)
    return names


def _blaming_skipped_lines(text: str, found: list[Diagnostic]) -> list[Diagnostic]:
    """Where a symbol is undefined because rustlr skips its declaration, that line is the error."""
    undefined = {text[e.start : e.end]: e for e in found if e.code == "undefined-symbol"}
    replaced: dict[Diagnostic, Diagnostic | None] = {}
    for each in found:
        skipped = each.code == "ignored-text" and _DECLARED.match(text, each.start, each.end)
        if skipped and (use := undefined.get(skipped[1])):
            related = (Related(f"so `{skipped[1]}` is not declared here", use.start, use.end),)
            replaced |= {each: each._replace(severity=use.severity, related=related), use: None}
    return [kept for each in found if (kept := replaced.get(each, each))]


def _naming_text(source: GrammarSource, finding: Diagnostic) -> Diagnostic:
    """A terminal that `lexterminal` has named goes by that name alone."""
    written = source.text[finding.start : finding.end]
    symbol = source.table.symbols.get(f'"{written}"')
    if finding.code != "undefined-symbol" or symbol is None:
        return finding
    edits = sorted(Edit(at.start, at.end, symbol.name) for at in _places(finding))
    fix = Fix(f"change to `{symbol.name}`", tuple(edits))
    message = f"`{written}` is the text of `{symbol.name}`; write that name here"
    return finding._replace(message=message, fixes=(fix,))


def _places(finding: Diagnostic) -> tuple[Diagnostic | Related, ...]:
    return (finding, *finding.related)


def _unfinished(source: GrammarSource) -> Iterator[Diagnostic]:
    """The slips in a rule that only the rest of the file can tell from what is meant."""
    text, symbols = source.text, source.table.symbols
    closers = [found.start() for found in re.finditer("<==", text)]
    for piece, offset in source.pieces:
        if all(rule.terminated for rule in piece.lowered.rules) and piece.uses <= symbols.keys():
            continue
        for rule in piece.rules(offset):
            unknown = next((name for name in names_in(rule) if name.text not in symbols), None)
            if not rule.terminated:
                index = bisect_right(closers, rule.span.end - 1)
                gets_by = (
                    not unknown and index < len(closers) and _hides(text, rule, closers[index])
                )
                yield _missing_closer(text, rule, unknown, "warning" if gets_by else "error")
            elif unknown and text.count("}", *rule.span) > text.count("{", *rule.span):
                start = unknown.span.start
                fix = Fix("insert `{`", (Edit(start, start, "{"),))
                message = "missing `{` before this action"
                yield Diagnostic("error", "syntax", message, *unknown.span, fixes=(fix,))
            elif unknown and unknown.text.startswith("#"):
                message = 'only the last `#` of a line starts a comment, and only if no `"` follows'
                yield Diagnostic("error", "syntax", message, *unknown.span)


def _hides(text: str, rule: Rule, closer: int) -> bool:
    """Whether rustlr, reading an open rule on to the next `<==`, finds no arrow among its symbols.

    It starts at the first `-->` if there is one, and an action may take the rest in.
    """
    short = text.find("-->", rule.span.start, closer)
    if short < 0:
        return any(isinstance(item, Action) for item in rule.alternatives[-1].items)
    stray = _ARROW.search(text, short + len("-->"), closer)
    return not stray or text.find("{", short, stray.start()) >= 0


def _missing_closer(text: str, rule: Rule, unknown: Name | None, severity: Severity) -> Diagnostic:
    start, end = rule.span
    arrow = text.find("==>", start)
    if unknown:  # what follows the rule was read as more of it
        line = max(with_line_feeds(text).rfind("\n", arrow, unknown.span.start), arrow + 3)
        end = start + len(text[start:line].rstrip())
    return Diagnostic(
        severity,
        "syntax",
        "missing `<==` after this rule",
        end - 1,
        end,
        (Related("to close this", arrow, arrow + 3),),
        (Fix("insert `<==`", (Edit(end, end, "\n<=="),)),),
    )
