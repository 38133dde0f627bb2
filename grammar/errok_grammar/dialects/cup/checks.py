"""What CUP refuses or ignores beyond the checks that all dialects share."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from errok_grammar.checks.declarations import redeclared
from errok_grammar.dialects.undeclared import undeclared_nonterminals
from errok_grammar.model import Declaration, Name, Rule, symbols_of
from errok_grammar.symbols import ASSOCIATIVITIES, SymbolTable
from errok_parser.diagnostics import Diagnostic, Related, Span

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

MAX_ALTERNATIVE_LENGTH = 200  # CUP's own limit, on symbols and actions together

_CODE_KINDS = ("action code", "parser code", "init with", "scan with")
_ONLY_ONCE = ("package", "class", "start")
# The sections of a file in CUP's order, as messages call them, and the kinds that each holds.
_SECTIONS = {
    "`package`": ("package",),
    "the imports": ("java import",),
    "`class`": ("class",),
    "the code sections": _CODE_KINDS,
    "the declarations of symbols": ("token", "nterm"),
    "the precedences": ("left", "right", "nonassoc"),
    "`start with`": ("start",),
    "the rules": ("rule",),
}
_RANKS = {kind: rank for rank, kinds in enumerate(_SECTIONS.values()) for kind in kinds}


def check_rule(rule: Rule, table: SymbolTable) -> Iterator[Diagnostic]:
    for alternative in rule.alternatives:
        if len(alternative.items) > MAX_ALTERNATIVE_LENGTH:
            message = f"CUP takes at most {MAX_ALTERNATIVE_LENGTH} symbols and actions in a row"
            yield Diagnostic("error", "bad-alternative", message, *alternative.span)
        labels: dict[str, Name] = {}
        for label in (item.label for item in symbols_of(alternative) if item.label):
            if labels.setdefault(label.text, label) is not label:
                message = f"label `{label.text}` is already taken, so the parser will not compile"
                yield redeclared("warning", message, label.span, labels[label.text].span)
        if alternative.prec:
            yield from _ranked_nonterminal(alternative.prec, table)


def _ranked_nonterminal(name: Name, table: SymbolTable) -> Iterator[Diagnostic]:
    symbol = table.symbols.get(name.text)
    if symbol and not symbol.terminal and name.text in table.declared:
        message = f"CUP ignores this: `{name.text}` is a nonterminal, and has no precedence"
        yield Diagnostic("warning", "ignored-text", message, *name.span)


def check_declarations(
    declarations: Sequence[Declaration], table: SymbolTable
) -> Iterator[Diagnostic]:
    first: dict[str, Declaration] = {}
    for declaration in declarations:
        kind = declaration.kind
        earlier = first.setdefault(kind, declaration)
        if earlier is not declaration and kind in _ONLY_ONCE:
            message = f"a file has only one {list(_SECTIONS)[_RANKS[kind]]}"
            yield redeclared("error", message, declaration.keyword, earlier.keyword)
        elif earlier is not declaration and kind in _CODE_KINDS:
            message = f"CUP ignores every `{kind}` but the first"
            related = (Related("the first is here", *earlier.keyword),)
            yield Diagnostic("warning", "ignored-text", message, *declaration.keyword, related)
        for name in (entry.name for entry in declaration.entries):
            if kind in ASSOCIATIVITIES:
                yield from _ranked_nonterminal(name, table)
            elif kind == "token" and name.text in ("error", "EOF"):
                message = f"CUP declares the terminal `{name.text}` itself"
                yield Diagnostic("error", "reserved-name", message, *name.span)


def check_file(source: GrammarSource) -> Iterator[Diagnostic]:
    yield from _misplaced(source)
    table = source.table
    refused = table.defined - table.declared
    kept = [name for name in table.defined & table.declared if not table.symbols[name].terminal]
    starts = [e.name for each in source.declarations if each.kind == "start" for e in each.entries]
    if refused and (kept or starts) and len(table.declared) > 1:
        # CUP drops the rule with a warning, and then refuses any other mention of its name.
        mentioned = {entry.name.text for each in source.declarations for entry in each.entries}
        refused &= mentioned.union(*(piece.uses for piece, _ in source.pieces))
    yield from undeclared_nonterminals(source, refused)
    tokens_with_rules = [name for name in starts if name.text in table.defined & table.declared]
    for name in tokens_with_rules:
        if table.symbols[name.text].terminal:
            message = f"the start symbol `{name.text}` is a token"
            yield Diagnostic("error", "bad-start", message, *name.span)
    if table.defined and not (kept or starts or refused):
        message = "no nonterminal has a rule"
        yield Diagnostic("error", "no-rules", message, *source.rules[0].name.span)


def _misplaced(source: GrammarSource) -> Iterator[Diagnostic]:
    """The fewest parts that must move for the others to be in CUP's order."""
    ranks = [
        _RANKS[piece.lowered.declarations[0].kind if piece.lowered.declarations else "rule"]
        for piece, _ in source.pieces
    ]
    if ranks == sorted(ranks):
        return
    in_order = _longest_rising(ranks)
    titles = list(_SECTIONS)
    reported = -2
    for index in sorted(set(range(len(ranks))).difference(in_order)):
        # Neighbours from one section moved together, and are one mistake.
        follows, reported = reported == index - 1 and ranks[reported] == ranks[index], index
        if follows:
            continue
        place = bisect_left(in_order, index)
        late = place and ranks[in_order[place - 1]] > ranks[index]
        other = in_order[place - 1 if late else place]
        message = f"{titles[ranks[index]]} must come {'before' if late else 'after'} "
        span = _head_of(source, index)
        yield Diagnostic("error", "misplaced", message + titles[ranks[other]], *span)


def _longest_rising(ranks: list[int]) -> list[int]:
    """The indexes of a longest subsequence that never falls."""
    lengths = [0] * len(_SECTIONS)  # of the best one that ends in each rank
    lasts = [-1] * len(_SECTIONS)
    before: list[int] = []
    for index, rank in enumerate(ranks):
        best = max(range(rank, -1, -1), key=lengths.__getitem__)
        before.append(lasts[best])
        lengths[rank], lasts[rank] = lengths[best] + 1, index
    found = [lasts[max(range(len(lengths) - 1, -1, -1), key=lengths.__getitem__)]]
    while before[found[-1]] >= 0:
        found.append(before[found[-1]])
    return found[::-1]


def _head_of(source: GrammarSource, index: int) -> Span:
    piece, offset = source.pieces[index]
    declarations = piece.declarations(offset)
    return declarations[0].keyword if declarations else piece.rules(offset)[0].name.span


def graded(source: GrammarSource, found: list[Diagnostic]) -> list[Diagnostic]:
    """Unlike Bison, CUP refuses a second declaration and takes a second precedence."""
    if not any(each.code == "redeclared" for each in found):
        return found
    kinds = {e.name.span.start: each.kind for each in source.declarations for e in each.entries}
    return [
        each._replace(severity="warning" if kinds[each.start] in ASSOCIATIVITIES else "error")
        if each.code == "redeclared" and each.start in kinds
        else each
        for each in found
    ]
