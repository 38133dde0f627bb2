"""A directive and its operands, lowered to a `Declaration`."""

from __future__ import annotations

import re

from errok_grammar.dialects import Lowered
from errok_grammar.dialects.bison.directives import (
    DECLARATIONS,
    deprecation,
    kind_of,
    unknown_directive,
)
from errok_grammar.dialects.bison.host_code import inside, unclosed_in
from errok_grammar.dialects.bison.leaves import END, Leaf, Leaves
from errok_grammar.model import Argument, Declaration, Entry, Name
from errok_parser.diagnostics import Span

_LISTS_SYMBOLS = ("DECLARES_TOKENS", "%nterm", "RANKS", "%type", "%start", "ATTACHES_CODE")
_C_NAME = re.compile(r"(?<![A-Za-z0-9_])[A-Za-z_]")


def lower_declaration(leaves: Leaves, damaged: bool, among_rules: bool) -> Lowered:
    head = leaves.left[-1]
    if not head.text:
        return Lowered()
    if head.kind == "UNKNOWN_DIRECTIVE":
        unknown = unknown_directive(head.text, head.span, DECLARATIONS)
        return Lowered(faults=(unknown,) if head.sound else ())
    if head.kind == "PROLOGUE":
        kind, keyword = "prologue", Span(head.span.start, head.span.start + 2)
    else:
        kind, keyword = kind_of(leaves.left.pop().text), head.span
        equals = leaves.take("=")
        whole = Span(keyword.start, equals.span.end) if equals else keyword
        leaves.findings += deprecation(head.text, whole, bool(equals))

    entries: list[Entry] = []
    arguments: list[Argument] = []
    tag = None
    while (leaf := leaves.left.pop()) is not END:
        if not leaf.text or leaf.kind == ";":
            continue
        if leaf.kind == "TAG":
            name = leaves.tag(leaf, wildcards=head.kind == "ATTACHES_CODE")
            if head.kind == "ATTACHES_CODE":
                arguments.append(Argument("tag", *name))
            else:
                tag = name
        elif head.kind in _LISTS_SYMBOLS and leaf.kind in ("NAME", "CHARACTER", "STRING"):
            entries.append(_entry(leaves, leaf, tag, head.kind))
        elif leaf.kind != "TRANSLATED":
            arguments.append(_argument(leaves, leaf))
    if head.kind == "TAKES_CODES":
        for argument in arguments:
            if not _C_NAME.search(argument.text):
                leaves.error("bad-declaration", "this parameter has no name", argument.span)
    declaration = Declaration(
        kind,
        keyword,
        leaves.span,
        tuple(entries),
        tuple(arguments),
        damaged,
        among_rules=among_rules,
    )
    return Lowered((declaration,), (), tuple(leaves.findings), tuple(leaves.faults))


def _entry(leaves: Leaves, leaf: Leaf, tag: Name | None, directive: str) -> Entry:
    name = leaves.symbol(leaf)
    number = leaves.take("NUMBER")
    alias = leaves.take("STRING", "TRANSLATED") if directive == "DECLARES_TOKENS" else None
    return Entry(
        name,
        Span(leaf.span.start, (alias or number or leaf).span.end),
        tag,
        leaves.symbol(alias) if alias else None,
        leaves.number(number) if number else None,
    )


def _argument(leaves: Leaves, leaf: Leaf) -> Argument:
    if leaf.kind in ("CODE", "PROLOGUE"):
        if leaf.sound:
            leaves.faults += unclosed_in(leaf.text, leaf.span.start)
        return Argument("code", inside(leaf.text), leaf.span)
    if leaf.kind == "STRING":
        return Argument("string", leaves.string(leaf), leaf.span)
    if leaf.kind == "NUMBER":
        return Argument("number", str(leaves.number(leaf)), leaf.span)
    return Argument("word", leaf.text, leaf.span)
