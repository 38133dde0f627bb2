"""A grammar as the engine sees it: numbered symbols and plain productions."""

from __future__ import annotations

from typing import Literal, NamedTuple

# The first three terminals of every grammar.
END = 0
ERROR = 1
INVALID = 2  # text that no token matches; no production holds it
RESERVED_NAMES = ("$end", "error", "$invalid")

Associativity = Literal["left", "right", "nonassoc", "precedence"]
Resolution = Literal["yacc", "cup", "rustlr"]


class Precedence(NamedTuple):
    level: int  # higher binds tighter
    associativity: Associativity


class Production(NamedTuple):
    number: int
    lhs: int
    rhs: tuple[int, ...]
    precedence: Precedence | None = None
    labels: tuple[str | None, ...] = ()  # one for each of `rhs`, or empty if none has a label
    hidden: bool = False  # `lhs` stands for a list or a group, and is spliced into its parent
    repeats: bool = False  # the step `list: list item` of a hidden list, which trees keep in chunks
    errok: bool = False  # reducing it calls `yyerrok`
    clearin: bool = False  # reducing it calls `yyclearin`
    message: str = ""  # the author's words, on an `error` production


class Rules(NamedTuple):
    """Terminals are numbered before nonterminals. Production 0 is `$accept: start $end`."""

    names: tuple[str, ...]
    terminal_count: int
    productions: tuple[Production, ...]
    precedence: dict[int, Precedence]  # of terminals
    resolution: Resolution = "yacc"  # whose way of settling conflicts applies
    splits_states: bool = False  # as IELR does, so that the parser takes all that LR(1) can
