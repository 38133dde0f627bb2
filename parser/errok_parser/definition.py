"""All that the engine is told about a language, as plain data."""

from __future__ import annotations

from typing import Literal, NamedTuple

from errok_parser.rules import Rules

DefaultReductions = Literal["most", "consistent", "accepting"]


class Delimited(NamedTuple):
    """How a token goes on after its opener. `closer`, `nest` and `opaque` are patterns."""

    closer: str
    nest: str = ""  # opens an inner level, which needs a closer of its own
    opaque: tuple[str, ...] = ()  # inner strings and comments, in which delimiters do not count
    fence: str = ""  # the closer must hold this character as often as the opener does
    code: bool = False  # host code: recovery may supply a lost opener


class TokenRule(NamedTuple):
    """One spelling of a terminal. On equal length a literal wins, then the earlier rule."""

    symbol: int
    source: str  # the text of a literal, or a pattern
    literal: bool
    caseless: bool = False
    delimited: Delimited | None = None  # if set, `source` matches only the opener


class Move(NamedTuple):
    kind: Literal["push", "pop", "switch"]
    mode: int = 0


class Mode(NamedTuple):
    """The tokens that the lexer looks for in one kind of place. It starts in mode 0."""

    name: str
    token_rules: tuple[int, ...]  # indexes into `Definition.token_rules`
    skipped: frozenset[int]  # the terminals that are trivia here
    moves: dict[int, Move]  # by terminal


class Bracket(NamedTuple):
    opener: int
    closer: int
    middles: tuple[int, ...] = ()  # such as `else`, which lines up with the opener


class RepairHint(NamedTuple):
    """A slip that the author calls likely: `found` stands where `wanted` should."""

    found: int | None  # None: `wanted` was left out
    wanted: int | None  # None: `found` is not necessary


class Definition(NamedTuple):
    rules: Rules
    token_rules: tuple[TokenRule, ...]
    modes: tuple[Mode, ...]
    descriptions: dict[int, str]  # what messages call a symbol, such as "an expression"
    fallbacks: dict[int, int]  # a terminal, and the one that it stands for where it has no action
    brackets: tuple[Bracket, ...] = ()
    repair_hints: tuple[RepairHint, ...] = ()
    resync: tuple[int, ...] = ()  # the terminals that `rustlr` and `panic` recovery skip to
    resume: tuple[int, ...] = ()  # the nonterminals that `panic` recovery pops to
    wildcard: int | None = None  # stands for any terminal that has no action, but the end
    # Bison's `lr.default-reduction` and `parse.lac`, which only `bison` recovery follows.
    default_reductions: DefaultReductions = "most"
    checks_lookahead: bool = False
