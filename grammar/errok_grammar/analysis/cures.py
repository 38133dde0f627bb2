"""The precedence declarations that would settle a group of conflicts, as a quick fix."""

from __future__ import annotations

from functools import reduce
from itertools import groupby
from operator import or_
from typing import NamedTuple

from errok_grammar.analysis.causes import ConflictGroup
from errok_grammar.analysis.expectations import after_declarations
from errok_grammar.analysis.machine import Machine
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.diagnostics import Edit, Fix
from errok_parser.rules import END, ERROR, Associativity
from errok_parser.tables.bitsets import members

# How most languages rank their operators, loosest first, by spelling and by common names.
_CUSTOM: tuple[tuple[Associativity, str], ...] = (
    ("left", ", comma"),
    ("right", "= := += -= *= /= assign"),
    ("right", "? : question colon"),
    ("left", "|| or"),
    ("left", "&& and"),
    ("right", "not"),
    ("left", "|"),
    ("left", "&"),
    ("left", "== != <> eq ne neq"),
    ("left", "< > <= >= lt gt le ge"),
    ("left", "<< >> shl shr"),
    ("left", ""),  # any other
    ("left", "+ - plus minus add sub"),
    ("left", "* / % times star mul mult div divide slash mod"),
    ("right", "! ~ uminus neg unary"),
    ("right", "^ ** pow power"),
    ("left", "( [ . -> ++ -- lparen lbracket dot"),
)
_RANKS = {word: rank for rank, (_, words) in enumerate(_CUSTOM) for word in words.split(" ")}
_SIGNS = {"+", "-", "*", "&", "++", "--", "plus", "minus", "sub", "star"}
_CAST_ENDS = {")", "rparen"}
_MOST_TOKENS = 100
_RUSTLR_SPACING = 10


class _Level(NamedTuple):
    rank: int  # in `_CUSTOM`
    associativity: Associativity
    tokens: list[int]


def precedence_fixes(
    machine: Machine, group: ConflictGroup, groups: list[ConflictGroup]
) -> tuple[Fix, ...]:
    """None unless each conflict of `group`, which is one of `groups`, would then be settled."""
    if group.cause not in ("operator", "dangling") or not _can_declare(machine):
        return ()
    lacking = tokens_without_precedence(machine, group)
    if not lacking or len(lacking) > _MOST_TOKENS:
        return ()
    # Ranked as operators, `if` and `else` would settle a dangling `else` too, and the wrong way.
    levels: list[_Level] = []
    unranked = set(lacking)
    related = groups if group.cause == "operator" else [group]
    for dangling in (each for each in related if each.cause == "dangling"):
        tokens = tokens_without_precedence(machine, dangling)
        if unranked.intersection(tokens):
            fresh = [t for t in tokens if all(t not in level.tokens for level in levels)]
            levels.append(_shifting_level(dangling, fresh))
            unranked.difference_update(tokens)
    following = reduce(or_, (clash.terminals for clash in group.clashes))
    ranked = sorted(
        (_rank(machine, token) if following >> token & 1 else _opener_rank(machine, token), token)
        for token in unranked
    )
    for rank, kin in groupby(ranked, key=lambda pair: pair[0]):
        levels.append(_Level(rank, _CUSTOM[rank][0], [token for _, token in kin]))
    declared = sorted(token for level in levels for token in level.tokens)
    title = f"declare the precedence of {machine.spelling.listing(declared)}"
    return (Fix(title, _declare(machine, sorted(levels))),)


def _shifting_level(dangling: ConflictGroup, tokens: list[int]) -> _Level:
    """The shift must win: by associativity, or by going past the side that has a level."""
    rules_lack = any(all(not c.terminals >> t & 1 for c in dangling.clashes) for t in tokens)
    return _Level(-1 if rules_lack else len(_CUSTOM), "right", tokens)


def _can_declare(machine: Machine) -> bool:
    kinds = {declaration.kind for declaration in machine.grammar.declarations}
    return not kinds & {"no-default-prec", "import"}


def tokens_without_precedence(machine: Machine, group: ConflictGroup) -> list[int]:
    """Empty if some conflict would stay open whatever these were given."""
    rules = machine.rules
    declared = sum(1 << terminal for terminal in rules.precedence)
    lacking = 0
    for clash in group.clashes:
        lacking |= clash.terminals & ~declared
        if rules.productions[clash.production].precedence:
            if clash.terminals & declared:
                return []
        elif rules.resolution != "cup" or group.cause == "operator":
            token = machine.precedence_token(clash.production)
            if token is None or token in rules.precedence:
                return []
            lacking |= 1 << token
    return [] if lacking & (1 << END | 1 << ERROR) else members(lacking)


def _opener_rank(machine: Machine, token: int) -> int:
    """Of a token that never follows an operand. A sign binds tightly; `fun x . e` takes it all."""
    words = _words(machine, token)
    if (_SIGNS | _CAST_ENDS).intersection(words):
        return _RANKS["!"]
    rank = _rank(machine, token)
    return _RANKS["="] if rank in (_RANKS[""], _RANKS["."]) else rank


def _rank(machine: Machine, token: int) -> int:
    return next((_RANKS[word] for word in _words(machine, token) if word in _RANKS), _RANKS[""])


def _words(machine: Machine, token: int) -> list[str]:
    name = machine.rules.names[token]
    symbol = machine.grammar.symbols.get(name)
    alias = symbol.alias if symbol and symbol.alias else ""
    words = (alias[1:-1], name.strip("'\"").lower(), name.rpartition("_")[2].lower())
    return [word for word in words if word]


def _declare(machine: Machine, levels: list[_Level]) -> tuple[Edit, ...]:
    """Each level goes below the first declared one that binds tighter by custom."""
    grammar, numbers = machine.grammar, machine.bnf.numbers
    first_rule = grammar.rules[0].span.start
    existing = [
        (max(_rank(machine, numbers.get(entry.name.text, END)) for entry in d.entries), d)
        for d in grammar.declarations
        if d.kind in ASSOCIATIVITIES and d.entries and d.span.end <= first_rule
    ]
    before: dict[int, str] = {}
    after = ""
    highest = max((p.level for p in machine.rules.precedence.values()), default=0)
    for index, level in enumerate(levels, 1):
        tighter = next((d for rank, d in existing if rank > level.rank), None)
        if tighter is None:
            after += "\n" + _line(machine, level, highest + index * _RUSTLR_SPACING)
        else:
            number = max(1, (tighter.entries[0].number or 0) - len(levels) + index - 1)
            start = tighter.span.start
            before[start] = before.get(start, "") + _line(machine, level, number) + "\n"
    edits = [Edit(start, start, text) for start, text in before.items()]
    if after:
        kinds = (*ASSOCIATIVITIES, "token", *(() if grammar.dialect == "bison" else ("nterm",)))
        among = tuple(d for d in grammar.declarations if d.kind in kinds)
        edits.append(after_declarations(grammar, among or grammar.declarations, after))
    return tuple(sorted(edits))


def _line(machine: Machine, level: _Level, number: int) -> str:
    """Only rustlr numbers its levels; the others go by the order of the lines."""
    names = [machine.spelling.names[token] for token in level.tokens]
    if machine.grammar.dialect == "cup":
        return f"precedence {level.associativity} {', '.join(names)};"
    if machine.grammar.dialect == "rustlr":
        return "\n".join(f"{level.associativity} {name} {number}" for name in names)
    return f"%{level.associativity} {' '.join(names)}"
