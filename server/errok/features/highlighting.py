"""Semantic highlighting of every token, also of those that recovery skipped.

A token's kind comes from the first of these that has one: its place (`%highlight rule[child]`),
the binding or grammar symbol that it names, its terminal, its `%outline` kind. The result comes in
runs, each of which is the same object for as long as its text and the kinds of its names stand.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from errok.features.bindings import bindings_of
from errok.features.digests import ENTER, LEAVE, TOKEN, Places, Reader, Step, marks_in
from errok.features.grammar.entities import family_of
from errok.features.grammar.groupings import groupings_in
from errok.features.scopes import BIND, USE, Batch
from errok_grammar.roles import Roles
from errok_grammar.source import GrammarSource
from errok_parser.tree import Token

if TYPE_CHECKING:
    from errok.document import Document

TERMINAL_KIND = "enumMember"
NONTERMINAL_KIND = "function"
_UNKNOWN_KIND = "variable"

# A longer token with no kind is host code, which is the editor's to colour.
_LONGEST_NAME = 200

_KIND_OF_OUTLINE_KIND = {
    **{kind: kind for kind in ("class", "enum", "event", "function", "interface", "method")},
    **{kind: kind for kind in ("namespace", "property", "struct", "variable")},
    "constant": "variable",
    "constructor": "method",
    "enummember": "enumMember",
    "field": "property",
    "module": "namespace",
    "package": "namespace",
    "typeparameter": "typeParameter",
}


class Highlight(NamedTuple):
    start: int
    end: int
    kind: str  # an LSP semantic token type
    declares: bool = False


class Run:
    """Highlights in file order, placed from some offset. `memo` keeps their encodings."""

    __slots__ = ("highlights", "memo")

    def __init__(self, highlights: list[Highlight]) -> None:
        self.highlights = highlights
        self.memo: dict[Any, Any] = {}


def runs_of(document: Document) -> Iterator[tuple[Run, int]]:
    """The document's runs in file order, each with the offset that it is placed from."""
    roles = document.engine.roles
    drafts = marks_in(document.parse.root, _DraftReader(roles).reader())
    if document.source is not None:
        kinds = _kinds_in_grammar(document.source)
        for draft, base in drafts:
            yield draft.among_symbols([kinds.get(word) for word in draft.words]), base
    elif roles.binds:
        bindings = bindings_of(document)
        for number, (draft, base) in enumerate(drafts):
            batch, _ = bindings.batches[number]
            yield draft.among_bindings(batch, bindings.outer_kinds(number)), base
    else:
        for draft, base in drafts:
            yield draft.among_bindings(None, ()), base


def _kinds_in_grammar(source: GrammarSource) -> dict[str, str]:
    """By spelling, so a symbol lends its colour to an option or a mode of the same name."""
    kinds = {}
    if source.dialect.name == "errok":
        words = (a.text for each in source.declarations for a in each.arguments if a.kind == "word")
        kinds = dict.fromkeys(words, "keyword")
        kinds |= {each.name.text: "namespace" for each in groupings_in(family_of(source))}
    return kinds | {
        spelling: TERMINAL_KIND if symbol.terminal else NONTERMINAL_KIND
        for spelling, symbol in source.table.symbols.items()
    }


class _Sketch(NamedTuple):
    """A token, with what its own stretch of the tree says of its kind."""

    start: int
    text: str
    placed: str | None
    lexical: str | None
    outlined: str | None  # "" for an outline kind that has no colour


class _Draft:
    """A stretch's tokens, and their last colouring with the outside facts that it rested on."""

    __slots__ = ("_facts", "_run", "_sketches", "words")

    def __init__(self, sketches: list[_Sketch]) -> None:
        self._sketches = sketches
        self.words = tuple({s.text for s in sketches if not s.placed and not s.lexical})
        self._facts: Sequence[str | None] | None = None
        self._run = Run([])

    def among_symbols(self, kinds: list[str | None]) -> Run:
        """`kinds` has one for each of `words`."""
        if kinds != self._facts:
            known = {
                word: kind or (_UNKNOWN_KIND if word.isidentifier() else None)
                for word, kind in zip(self.words, kinds, strict=True)
            }
            named = {
                s.start: (kind, s.outlined is not None)
                for s in self._sketches
                if not s.lexical and (kind := known.get(s.text))
            }
            self._colour(kinds, named)
        return self._run

    def among_bindings(self, batch: Batch | None, outer_kinds: Sequence[str | None]) -> Run:
        if outer_kinds != self._facts:
            named = {}
            for mark, link in zip(batch.marks, batch.links, strict=True) if batch else ():
                if batch and mark.event >= BIND:
                    bound = batch.marks[link].kind if link >= 0 else outer_kinds[~link]
                    if kind := mark.kind or bound:
                        named[mark.start] = (kind, mark.event < USE)
            self._colour(outer_kinds, named)
        return self._run

    def _colour(self, facts: Sequence[str | None], named: dict[int, tuple[str, bool]]) -> None:
        found = []
        for start, text, placed, lexical, outlined in self._sketches:
            bound, declares = named.get(start, (None, outlined is not None))
            if kind := placed or bound or lexical or outlined:
                found.append(Highlight(start, start + len(text), kind, declares))
        self._facts, self._run = facts, Run(found)


class _DraftReader:
    def __init__(self, roles: Roles) -> None:
        self._token_kinds = roles.token_kinds
        self._placed = Places([(role.place, role.kind) for role in roles.highlights])
        self._outlined = Places(
            [(role.place, _KIND_OF_OUTLINE_KIND.get(role.kind, "")) for role in roles.outline]
        )

    def reader(self) -> Reader[_Draft]:
        return Reader("highlights", self._read, (), True, self._placed.rules | self._outlined.rules)

    def _read(self, steps: list[Step]) -> _Draft:
        sketches = []
        # The kinds that the enclosing nodes pass on to their tokens that have none.
        around: list[tuple[str | None, str | None]] = [(None, None)]
        for event, element, offset, rule, label in steps:
            if event == LEAVE:
                if len(around) > 1:
                    around.pop()
                continue
            placed = outlined = None
            if event in (ENTER, TOKEN):
                placed = self._placed.role_of(rule, label, element.symbol)
                outlined = self._outlined.role_of(rule, label, element.symbol)
            lexical = self._token_kinds.get(element.symbol)
            if lexical is None:
                placed = placed or around[-1][0]
                outlined = around[-1][1] if outlined is None else outlined
            if not isinstance(element, Token):
                around.append((placed, outlined))
            elif element.text.strip() and (placed or lexical or len(element.text) < _LONGEST_NAME):
                sketches.append(_Sketch(offset, element.text, placed, lexical, outlined))
        return _Draft(sketches)
