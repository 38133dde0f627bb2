"""Edits that add a definition or take a declared symbol away."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import compress
from operator import attrgetter
from typing import TYPE_CHECKING

from errok_grammar.model import Declaration, Entry, Name, Repeat, SymbolItem
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Edit, Fix, Span
from errok_parser.walk import first_token

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_BLANK_REST = re.compile(r"[ \t]*(?:\r\n?|\n|\Z)")
# What may follow a rule or a declaration on its line, and so stays there.
_COMMENTED_REST = re.compile(
    r"[ \t;]*(?:/\*(?:(?!\*/)[^\r\n])*\*/[ \t]*)?(?://[^\r\n]*)?(?![^\r\n])"
)
_COMMA_AFTER = re.compile(r"[ \t]*,?[ \t]*")


class Additions:
    """Where new tokens and rules go in one text."""

    def __init__(self, source: GrammarSource) -> None:
        self._source = source

    def definitions_of(self, name: Name) -> list[Fix]:
        """A token's declaration and a rule; the first is what the name's letter case suggests."""
        dialect = self._source.dialect
        fixes = []
        if dialect.token_template:
            line = dialect.token_template.format(name=name.text)
            fixes.append(Fix(f"declare token `{name.text}`", (self.declaration(line),)))
        end = self._end_of_rule(name.span.start)
        if dialect.rule_template and end is not None and not self._must_be_token(name):
            fixes.append(Fix(f"create rule `{name.text}`", self._new_rule(name.text, end)))
        return fixes if name.text.isupper() else fixes[::-1]

    def _new_rule(self, name: str, end: int) -> tuple[Edit, ...]:
        """Its body is a token that stands nowhere else, as an empty one could add conflicts."""
        source, dialect = self._source, self._source.dialect
        token = f"TODO_{name}"
        while token in source.table.symbols or token in source.row.uses:
            token += "_"
        rule = self._after(end, "\n\n" + dialect.rule_template.format(name=name, token=token))
        if not dialect.nonterminal_template:
            return (rule,)
        lines = (
            dialect.token_template.format(name=token),
            dialect.nonterminal_template.format(name=name),
        )
        return self.declaration("\n".join(lines)), rule

    def _must_be_token(self, name: Name) -> bool:
        """It is punctuation, has a precedence, lends one, or is the separator of a rustlr list."""
        if name.text in self._ranked or not re.search(r"[\w$]", name.text):
            return True
        rule = self._source.rule_at(name.span.start)
        alternatives = rule.alternatives if rule else ()
        tokens = [each.prec for each in alternatives]
        if self._source.dialect.name == "rustlr":
            items = (item for each in alternatives for item in each.items)
            separators = (item.separator for item in items if isinstance(item, Repeat))
            tokens += [each.name for each in separators if isinstance(each, SymbolItem)]
        return name in tokens

    @cached_property
    def _ranked(self) -> set[str]:
        ranks = (each for each in self._source.declarations if each.kind in ASSOCIATIVITIES)
        return {entry.name.text for each in ranks for entry in each.entries}

    def declaration(self, line: str) -> Edit:
        """Adds a line among the declarations."""
        anchor = self._last_token_declaration
        if anchor:
            return self._after(anchor.span.end, "\n" + line)
        first = first_token(self._source.parse.root)
        start = first.pad if first else 0
        return Edit(start, start, line + "\n")

    @cached_property
    def _last_token_declaration(self) -> Declaration | None:
        """Among those before the first rule; failing that, any last declaration there."""
        row = self._source.row
        rule_starts = compress(row.starts, map(attrgetter("rule_names"), row.pieces))
        end = next(rule_starts, len(self._source.text))
        candidates = [
            each
            for each in self._source.declarations
            if each.span.start < end and not each.damaged and not each.among_rules
        ]
        tokens = [each for each in candidates if each.kind == "token"]
        return next(reversed(tokens or candidates), None)

    def _end_of_rule(self, offset: int) -> int | None:
        """The end of the rule around `offset`, or else of the last one."""
        row = self._source.row
        for index in (bisect_right(row.starts, offset) - 1, *reversed(range(len(row.pieces)))):
            if row.pieces[index].rule_names:
                return row.starts[index] + row.pieces[index].width
        return None

    def _after(self, end: int, lines: str) -> Edit:
        rest = _COMMENTED_REST.match(self._source.text, end)
        place = rest.end() if rest else end
        return Edit(place, place, lines if rest else lines + "\n")


def entry_removal(text: str, name: str, places: list[tuple[Declaration, Entry]]) -> Fix:
    """Takes a symbol out of the declarations that list it, and any that is then empty."""
    spans = sorted({_removed(text, declaration, entry) for declaration, entry in places})
    edits: list[Edit] = []
    for start, end in spans:
        if edits and start <= edits[-1].end:
            start, end = edits[-1].start, max(end, edits.pop().end)
        edits.append(Edit(start, end, ""))
    return Fix(f"remove `{name}`", tuple(edits))


def _removed(text: str, declaration: Declaration, entry: Entry) -> Span:
    entries, (start, end) = declaration.entries, entry.span
    # Entries may share a span, as the aliases of one token do.
    first = bisect_left(entries, start, key=lambda each: each.span.start)
    last = bisect_right(entries, start, key=lambda each: each.span.start)
    before, after = entries[max(first - 1, 0) : first], entries[last : last + 1]
    if not (before or after or any(each.kind == "tag" for each in declaration.arguments)):
        return with_blanks(text, declaration.span)
    if entry.tag and all(each.tag != entry.tag for each in before + after):
        opener = text.rfind("<", declaration.span.start, entry.tag.span.start + 1)
        start = opener if 0 <= opener < start else start
    if before and not after and not text[before[0].span.end : start].strip(" \t\r\n,"):
        return Span(before[0].span.end, end)
    comma = _COMMA_AFTER.match(text, end)
    return with_blanks(text, Span(start, comma.end() if comma and "," in comma[0] else end))


def with_blanks(text: str, span: Span) -> Span:
    """What to delete with `span`: its lines if it fills them, or else the blanks on one side."""
    start = span.start
    while start and text[start - 1] in " \t":
        start -= 1
    rest = _BLANK_REST.match(text, span.end)
    if rest:
        alone = start == 0 or text[start - 1] in "\r\n"
        return Span(start, rest.end() if alone else span.end)
    end = span.end
    while text[end] in " \t":
        end += 1
    return Span(span.start, end)
