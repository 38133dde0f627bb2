"""The one model that every dialect is lowered to: what a grammar file says, and where."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from errok_parser.diagnostics import Diagnostic, Span
from errok_parser.rules import Precedence

DialectName = Literal["bison", "cup", "rustlr", "errok"]


class Name(NamedTuple):
    """A symbol, label or tag where it is written. A literal's `text` has its quotes."""

    text: str
    span: Span


class Reference(NamedTuple):
    """A mention of a symbol's value or place in host code: `$2`, `$<t>name`, `@$`, a CUP label."""

    span: Span
    sigil: str  # "$", "@", or "" for a bare label
    target: Name  # "$", a number or a name, without brackets
    tag: Name | None = None


class SymbolItem(NamedTuple):
    name: Name
    label: Name | None = None


class Action(NamedTuple):
    """Host code in an alternative. Unless it is the last item, it is a mid-rule action."""

    span: Span  # with its delimiters
    code: str
    references: tuple[Reference, ...] = ()
    tag: Name | None = None
    label: Name | None = None
    predicate: bool = False
    errok: bool = False  # it calls `yyerrok`
    clearin: bool = False  # it calls `yyclearin`


class Group(NamedTuple):
    span: Span
    alternatives: tuple[Alternative, ...]
    label: Name | None = None


class Repeat(NamedTuple):
    span: Span
    item: SymbolItem | Group
    operator: Literal["?", "*", "+"]
    separator: SymbolItem | Group | None = None


Item: TypeAlias = SymbolItem | Action | Group | Repeat


class Alternative(NamedTuple):
    span: Span  # an empty one is marked at the `:` or `|` before it
    items: tuple[Item, ...]
    prec: Name | None = None
    level: int | None = None  # a precedence given as a number
    empty: Span | None = None  # its `%empty`
    expect: int | None = None
    expect_rr: int | None = None
    errok: bool = False
    clearin: bool = False
    message: str = ""
    delays: tuple[tuple[int, int], ...] = ()  # rustlr's `% ... %`, as ranges of `items`


class Rule(NamedTuple):
    """One `name: ... ;`. A nonterminal may be given in several."""

    name: Name
    span: Span
    alternatives: tuple[Alternative, ...]
    label: Name | None = None
    terminated: bool = True  # it has its closing `;`, or its dialect has none
    damaged: bool = False  # it holds a syntax error
    origin: DialectName | None = None  # the dialect of the imported file that holds it


class Entry(NamedTuple):
    """A symbol in a declaration."""

    name: Name
    span: Span  # with its number, alias and patterns
    tag: Name | None = None
    alias: Name | None = None
    number: int | None = None
    patterns: tuple[Argument, ...] = ()


class Argument(NamedTuple):
    """Whatever else a declaration holds. `text` is the value, without quotes or delimiters."""

    kind: Literal["word", "string", "pattern", "number", "code", "tag"]
    text: str
    span: Span


class Declaration(NamedTuple):
    """A directive with its operands.

    `kind` is the same in every dialect for `token`, `nterm`, `type`, `start`, `left`, `right`,
    `nonassoc` and `precedence`; any other is the directive's current name, without a `%`.
    """

    kind: str
    keyword: Span
    span: Span
    entries: tuple[Entry, ...] = ()
    arguments: tuple[Argument, ...] = ()
    damaged: bool = False
    origin: DialectName | None = None  # the dialect of the imported file that holds it
    among_rules: bool = False  # it stands in the section of the rules


class Symbol(NamedTuple):
    name: str
    terminal: bool
    alias: str | None = None  # with its quotes
    type: str | None = None
    number: int | None = None
    precedence: Precedence | None = None


class Grammar(NamedTuple):
    dialect: DialectName
    declarations: tuple[Declaration, ...]
    rules: tuple[Rule, ...]
    # By every spelling, so an alias leads to its token; in order of first mention. A name that is
    # used and never defined is absent. `error` is always present.
    symbols: dict[str, Symbol]
    starts: tuple[str, ...]  # declared, or else the first rule's name
    expect: int | None = None
    expect_rr: int | None = None
    glr: bool = False
    table_type: str = "lalr"
    error_token: str = "error"
    imported: DialectName | None = None  # another tool whose grammar this one imports


def symbols_of(alternative: Alternative) -> Iterator[SymbolItem]:
    """The symbols of an alternative in the order written, those in groups and repeats too."""
    pending = list(alternative.items[::-1])
    while pending:
        item = pending.pop()
        if isinstance(item, SymbolItem):
            yield item
        elif isinstance(item, Repeat):
            pending += (item.separator, item.item) if item.separator else (item.item,)
        elif isinstance(item, Group):
            pending += [inner for each in item.alternatives[::-1] for inner in each.items[::-1]]


def names_in(rule: Rule) -> Iterator[Name]:
    """Each symbol that a rule's alternatives mention, `%prec` included."""
    for alternative in rule.alternatives:
        for item in alternative.items:
            if isinstance(item, SymbolItem):
                yield item.name
            elif not isinstance(item, Action):
                inner = Alternative(item.span, (item,))
                yield from (each.name for each in symbols_of(inner))
                yield from precs_in(inner)
        if alternative.prec:
            yield alternative.prec


def precs_in(alternative: Alternative) -> list[Name]:
    """What follows each `%prec` of an alternative and of its groups."""
    groups = (item for item in nested_items(alternative) if isinstance(item, Group))
    inner = (each for group in groups for each in group.alternatives)
    return [each.prec for each in (*inner, alternative) if each.prec]


def is_literal(spelling: str) -> bool:
    return spelling[0] in "'\""


def spoils_grammar(diagnostic: Diagnostic) -> bool:
    """Whether it leaves a model unfit to analyse or run.

    Another tool's file does, with only a note. How a file is saved matters to its own tool alone.
    """
    if diagnostic.severity == "error":
        return diagnostic.code != "encoding"
    return diagnostic.code == "other-tool"


def nested_items(alternative: Alternative) -> list[Item]:
    """All items of an alternative in the order written, each before those inside it."""
    found: list[Item] = []
    pending = list(reversed(alternative.items))
    while pending:
        item = pending.pop()
        found.append(item)
        if isinstance(item, Group):
            pending += [i for inner in item.alternatives[::-1] for i in inner.items[::-1]]
        elif isinstance(item, Repeat):
            pending += [item.separator, item.item] if item.separator else [item.item]
    return found


def spelled(item: Item) -> str:
    """An item as an `.errok` file would have it, without labels and actions."""
    words: dict[int, str] = {}
    for inner in reversed(nested_items(Alternative(Span(0, 0), (item,)))):
        if isinstance(inner, SymbolItem):
            word = inner.name.text
        elif isinstance(inner, Action):
            word = "{...}"
        elif isinstance(inner, Group):
            choices = (" ".join(words[id(i)] for i in a.items) for a in inner.alternatives)
            word = f"({' | '.join(choices)})"
        elif inner.separator:
            word = f"({words[id(inner.item)]} {inner.operator * 2} {words[id(inner.separator)]})"
        else:
            word = words[id(inner.item)] + inner.operator
        words[id(inner)] = word
    return words[id(item)]
