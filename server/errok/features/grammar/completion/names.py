"""The names that a grammar has to offer, sorted by what they are."""

from __future__ import annotations

from collections.abc import Callable

from errok.features.grammar.entities import family_of
from errok.features.grammar.groupings import Grouping, groupings_in
from errok.features.grammar.unions import union_members
from errok.features.grammar.values import labels_of
from errok.features.suggestions import Suggestion
from errok_grammar.model import Symbol, is_literal, names_in
from errok_grammar.source import GrammarSource


class Names:
    """`typed` is the word at the cursor, which the grammar already counts as one of its own."""

    def __init__(self, source: GrammarSource, typed: str, cursor: int = -1) -> None:
        self.source = source
        self._table = source.table
        self._typed, self._cursor = typed, cursor

    def symbols(self, wanted: Callable[[Symbol], bool] = lambda _: True) -> list[Suggestion]:
        """Rules, then tokens, then literals; only literals after a quote."""
        typed, is_quoted = self._typed, self._typed[:1] in ("'", '"')
        half_typed = {typed, typed + typed[0]} - self._table.declared if is_quoted else ()
        found = [
            Suggestion(
                spelling, "enumMember" if symbol.terminal else "function", _detail(spelling, symbol)
            )
            for spelling, symbol in self._table.symbols.items()
            if wanted(symbol)
            and spelling not in half_typed
            and (is_literal(spelling) or not is_quoted)
            and not (is_literal(spelling) and self.source.dialect.name == "rustlr")
        ]
        return sorted(found, key=lambda each: (each.kind != "function", is_literal(each.text)))

    def rules(self) -> list[Suggestion]:
        return self.symbols(lambda symbol: not symbol.terminal)

    def tokens(self) -> list[Suggestion]:
        """Without those that are built in, which need no declaration of any kind."""
        built_in = self.source.dialect.predeclared
        return self.symbols(lambda symbol: symbol.terminal and symbol.name not in built_in)

    def is_ranked(self, spelling: str) -> bool:
        return spelling != self._typed and self._table.symbols[spelling].precedence is not None

    def is_typed(self, spelling: str) -> bool:
        return spelling != self._typed and self._table.symbols[spelling].type is not None

    def undeclared_rules(self) -> list[Suggestion]:
        waiting = self._table.defined - (self._table.declared - {self._typed})
        return self.undefined("function") + [each for each in self.rules() if each.text in waiting]

    def undefined(self, kind: str = "variable") -> list[Suggestion]:
        """The names that rules use, and that nothing defines yet."""
        waiting = self.source.row.uses - self._table.symbols.keys() - {self._typed}
        names = () if self._typed[:1] in ("'", '"') else sorted(waiting)
        return [Suggestion(name, kind, "not defined yet") for name in names]

    def heads(self) -> list[Suggestion]:
        """What a rule may start with: first the names that have none yet."""
        rules = sorted(self.rules(), key=lambda each: each.text in self._table.defined)
        if self._typed not in self.source.row.uses:  # recovery may have made a rule of it
            rules = [each for each in rules if each.text != self._typed]
        return self.undefined("function") + rules

    def unspelled_imports(self) -> list[Suggestion]:
        """The tokens of other tools' grammars that no `.errok` file has declared again."""
        family = family_of(self.source)
        done = {
            entry.name.text
            for member in family
            for declaration in member.declarations
            if member.dialect.name == "errok" and declaration.kind in ("token", "skip", "delimited")
            for entry in declaration.entries
        }
        imported = {name for member in family[1:] for name in member.table.declared}
        waiting = imported - (done - {self._typed})
        return [
            each for each in self.tokens() if each.text in waiting and not is_literal(each.text)
        ]

    def children_of(self, rule_name: str) -> list[Suggestion]:
        """What may stand in `rule[child]`."""
        rules = [rule for each in family_of(self.source) for rule in each.rules_defining(rule_name)]
        slots = [slot for rule in rules for each in rule.alternatives for slot in labels_of(each)]
        found = {slot.title: Suggestion(slot.title, "parameter", slot.name.text) for slot in slots}
        for name in (name.text for rule in rules for name in names_in(rule)):
            symbol = self._table.symbols.get(name)
            kind = "enumMember" if symbol and symbol.terminal else "function"
            found.setdefault(name, Suggestion(name, kind))
        return list(found.values())

    def groupings(self, kind: Grouping, undeclared: bool = False) -> list[Suggestion]:
        """The modes or namespaces. With `undeclared`, only those that still need declaring."""
        mentions = [each for each in groupings_in(family_of(self.source)) if each.kind == kind]
        names = [each.name.text for each in mentions]
        if self._typed in names:
            names.remove(self._typed)
        if undeclared:
            declared = {each.name.text for each in mentions if each.declares} - {self._typed}
            names = [name for name in names if name not in declared]
        return [Suggestion(name, "namespace", kind) for name in dict.fromkeys(names)]

    def types(self) -> list[Suggestion]:
        """The members of `%union`, and the types that symbols have elsewhere than at the cursor."""
        types = union_members(self.source)
        for declaration in self.source.declarations:
            for entry in declaration.entries:
                if entry.tag and not entry.tag.span.start <= self._cursor <= entry.tag.span.end:
                    types.setdefault(entry.tag.text, "")
        return [Suggestion(name, "type", member) for name, member in types.items()]


def _detail(spelling: str, symbol: Symbol) -> str:
    other = symbol.alias if spelling == symbol.name else symbol.name
    words = ["token" if symbol.terminal else "rule", other, symbol.type and f"<{symbol.type}>"]
    return " ".join(filter(None, words))
