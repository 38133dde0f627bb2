"""What a grammar says that its symbols mean to an editor."""

from __future__ import annotations

from typing import NamedTuple

from errok_parser.diagnostics import Severity

# LSP's symbol kinds, in the order of their numbers.
OUTLINE_KINDS = (
    *("file", "module", "namespace", "package", "class", "method", "property", "field"),
    *("constructor", "enum", "interface", "function", "variable", "constant", "string", "number"),
    *("boolean", "array", "object", "key", "null", "enummember", "struct", "event", "operator"),
    "typeparameter",
)

# LSP's semantic token types.
TOKEN_KINDS = (
    *("namespace", "type", "class", "enum", "interface", "struct", "typeParameter", "parameter"),
    *("variable", "property", "enumMember", "event", "function", "method", "macro", "keyword"),
    *("modifier", "comment", "string", "number", "regexp", "operator", "decorator", "label"),
)


class Place(NamedTuple):
    """`rule[child]`: the children of a rule's node that have this label, or else this symbol."""

    rule: int
    label: str
    symbol: int | None  # the symbol called `label`, if it counts too
    excepted: tuple[str, ...] = ()  # the labels under which that symbol does not count


class OutlineRole(NamedTuple):
    place: Place
    kind: str  # an LSP symbol kind, in lower case
    unquoted: bool = False  # the name is a string, shown without its quotes


class HighlightRole(NamedTuple):
    place: Place
    kind: str  # an LSP semantic token type


class BindRole(NamedTuple):
    place: Place
    kind: str  # an LSP semantic token type
    after: bool = False  # visible only after the rule's node
    namespace: str = ""


class UseRole(NamedTuple):
    place: Place
    namespace: str = ""


class Roles(NamedTuple):
    token_kinds: dict[int, str]  # by terminal; keywords, operators and comments are filled in
    highlights: tuple[HighlightRole, ...] = ()
    outline: tuple[OutlineRole, ...] = ()
    scopes: frozenset[int] = frozenset()
    binds: tuple[BindRole, ...] = ()
    uses: tuple[UseRole, ...] = ()
    undefined: Severity | None = None  # how to report a use with no binding, if at all
    predefined: frozenset[tuple[str, str]] = frozenset()  # each a namespace and a name
    caseless: bool = False  # bound names that differ only in letter case are one name
