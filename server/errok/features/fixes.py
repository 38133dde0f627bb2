"""The quick fixes for a place. Nearly all come with their diagnostics."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from errok.features.grammar.cup_repairs import cup_repair
from errok.features.grammar.values import values_of
from errok.features.undefined import respelling_of
from errok.lines import LINE_BREAK, line_break_of
from errok_grammar.checks.fixes import Additions, entry_removal, with_blanks
from errok_grammar.source import GrammarSource
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span

if TYPE_CHECKING:
    from errok.document import Document

# Some fixes take a pass over the file, and a selection may hold a thousand diagnostics.
_MOST_DIAGNOSTICS = 50


def fixes_in(
    document: Document, diagnostics: Iterable[Diagnostic], span: Span
) -> list[tuple[Diagnostic, Fix]]:
    """Those of the diagnostics that meet `span`, or else of those on its lines."""
    lines = document.lines
    whole = Span(lines.start_of(lines.line_of(span.start)), lines.end_of(lines.line_of(span.end)))
    near = [diagnostic for diagnostic in diagnostics if _meets(diagnostic, whole)]
    near = sorted(near, key=lambda diagnostic: not _meets(diagnostic, span))[:_MOST_DIAGNOSTICS]
    found = [(diagnostic, fix) for diagnostic in near for fix in _fixes_of(document, diagnostic)]
    found = [pair for pair in found if _meets(pair[0], span)] or found
    newline = line_break_of(document.text)
    return [(diagnostic, with_newline(fix, newline)) for diagnostic, fix in found]


def with_newline(fix: Fix, newline: str) -> Fix:
    """Those who make fixes need not know how the file ends its lines."""
    edits = (edit._replace(text=LINE_BREAK.sub(newline, edit.text)) for edit in fix.edits)
    return fix._replace(edits=tuple(edits))


def _meets(diagnostic: Diagnostic, span: Span) -> bool:
    """An undefined name is reported once, and can be fixed from any place where it is used."""
    places = [(diagnostic.start, diagnostic.end)]
    if diagnostic.code == "undefined-symbol":
        places += [(other.start, other.end) for other in diagnostic.related]
    return any(start <= span.end and span.start <= end for start, end in places)


def _fixes_of(document: Document, diagnostic: Diagnostic) -> tuple[Fix, ...]:
    source, fixes = document.source, diagnostic.fixes
    if diagnostic.code == "useless-rule" and diagnostic.severity != "error" and source:
        return _rule_removal(source, diagnostic.start) or fixes
    if diagnostic.code == "syntax" and source and source.dialect.name == "cup":
        repair = cup_repair(document, source, diagnostic)
        return (repair,) if repair else fixes
    if diagnostic.code == "undefined-symbol" and source is None:
        return fixes or respelling_of(document, diagnostic)
    if diagnostic.code == "undefined-symbol" and source and source.dialect.name == "bison":
        name = source.text[diagnostic.start : diagnostic.end]
        if tag := _type_needed(source, name):
            return tuple(_with_type(source, fix, name, tag) for fix in fixes)
    return fixes


def _type_needed(source: GrammarSource, name: str) -> str | None:
    """Bison refuses a `$2` whose symbol has no type, if others have one. This is a guess at it."""
    if any(e.tag and e.name.text == name for each in source.declarations for e in each.entries):
        return None
    symbols = source.table.symbols
    users = [
        symbols[rule.name.text]
        for rule in source.rules_mentioning([name])
        for reference, slot, _ in values_of(source, rule)
        if slot.name.text == name and reference.sigil == "$" and not reference.tag
    ]
    # A value is most often handed on to the rule that uses it.
    types = [each.type for each in users if each.type]
    types = types or [each.type for each in symbols.values() if each.type]
    return Counter(types).most_common(1)[0][0] if users and types else None


def _with_type(source: GrammarSource, fix: Fix, name: str, tag: str) -> Fix:
    title, additions = f"{fix.title} of type `<{tag}>`", Additions(source)
    if fix.title.startswith("declare token"):
        return Fix(title, (additions.declaration(f"%token <{tag}> {name}"),))
    if fix.title.startswith("create rule"):
        return Fix(title, (additions.declaration(f"%type <{tag}> {name}"), *fix.edits))
    return fix


def _rule_removal(source: GrammarSource, offset: int) -> tuple[Fix, ...]:
    """Takes away every piece of a rule that no other uses, and its declarations with it."""
    rule = source.rule_at(offset)
    if rule is None or rule.name.span.start != offset:
        return ()
    name, text = rule.name.text, source.text
    pieces = source.rules_mentioning([name])
    places = [
        (each, e) for each in source.declarations for e in each.entries if e.name.text == name
    ]
    if any(piece.name.text != name for piece in pieces) or any(
        # One of several descriptions would leave its words behind.
        each.kind == "start" or (each.kind == "describe" and len(each.entries) > 1)
        for each, _ in places
    ):
        return ()
    spans = [with_blanks(text, piece.span) for piece in pieces]
    spans += [Span(edit.start, edit.end) for edit in entry_removal(text, name, places).edits]
    edits, done = [], 0
    for start, end in sorted(spans):
        edits.append(Edit(max(start, done), end, ""))  # neighbours may claim the same blanks
        done = end
    return (Fix(f"remove the rule `{name}`", tuple(edits)),)
