"""What each name in a grammar stands for. A table holds no positions, so it outlives most edits.

Where declarations disagree the first one holds; `checks.declarations` reports the others.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, cast

from errok_grammar.model import Declaration, Symbol, is_literal
from errok_parser.rules import Associativity, Precedence

if TYPE_CHECKING:
    from errok_grammar.dialects import Dialect

ASSOCIATIVITIES = frozenset(("left", "right", "nonassoc", "precedence"))
# With `Dialect.token_kinds`, the declarations in which an entry's tag is its type.
TYPING_KINDS = ASSOCIATIVITIES | {"token", "nterm", "type"}


class SymbolTable(NamedTuple):
    symbols: dict[str, Symbol]  # by every spelling; an undefined name is absent
    declared: frozenset[str]  # made a token or a nonterminal by a declaration or an import
    defined: frozenset[str]  # given a rule
    settings: object  # see `Dialect.settings`

    def changed_since(self, old: SymbolTable) -> set[str]:
        """The spellings that mean something else than they did in `old`."""
        changed = {spelling for spelling, _ in self.symbols.items() ^ old.symbols.items()}
        return changed | (self.declared ^ old.declared) | (self.defined ^ old.defined)


def build_table(
    dialect: Dialect,
    declarations: Sequence[Declaration],
    defined: Sequence[str],
    implied_tokens: Iterable[str],
    imported: Mapping[str, Symbol],
) -> SymbolTable:
    """`implied_tokens` need no declaration. `imported` holds the symbols of other files.

    Each key typed in a declaration comes here, so symbols are built without their constructor.
    """
    symbols = {name: Symbol(name, True) for name in dialect.predeclared}
    symbols |= {symbol.name: symbol for symbol in imported.values()}
    token_of = {spelling: each.name for spelling, each in imported.items() if spelling != each.name}
    builtins = dialect.builtins_given(declarations)

    def add(spelling: str, terminal: bool) -> None:
        if spelling in symbols or spelling in token_of:
            return
        synonym = dialect.synonym(spelling) if is_literal(spelling) else None
        if synonym and (synonym in symbols or synonym in token_of):
            token_of[spelling] = token_of.get(synonym, synonym)
        else:
            symbols[spelling] = tuple.__new__(Symbol, (spelling, terminal, None, None, None, None))

    for declaration in declarations:
        terminal = declaration.kind in dialect.token_kinds
        for entry in declaration.entries:
            name = entry.name.text
            if terminal or is_literal(name) or name in builtins:
                add(name, True)
            elif declaration.kind == "nterm":
                add(name, False)
            if entry.alias and name in symbols and symbols[name].terminal:
                if symbols[name].alias is None or dialect.several_aliases:
                    _bind_alias(symbols, token_of, name, entry.alias.text, dialect)
                add(entry.alias.text, True)
    declared = frozenset(symbols) | frozenset(token_of)
    for name in defined:
        add(name, name in builtins)
    for name in dict.fromkeys(implied_tokens):
        if name in builtins or name not in dialect.builtin_tokens:
            add(name, True)

    _set_properties(symbols, declarations, token_of, dialect.token_kinds | TYPING_KINDS)
    dialect.adjust_symbols(symbols, declarations)
    symbols |= {spelling: symbols[name] for spelling, name in token_of.items() if name in symbols}
    settings = dialect.settings(declarations, symbols)
    return SymbolTable(symbols, declared, frozenset(defined), settings)


def _bind_alias(
    symbols: dict[str, Symbol], token_of: dict[str, str], name: str, alias: str, dialect: Dialect
) -> None:
    """Make `alias` a spelling of token `name`, unless it is already one of another named token."""
    known = alias
    if alias not in symbols and alias not in token_of:
        known = dialect.synonym(alias) or alias
    owner = token_of.get(known, known)
    if owner == name:
        token_of.update({} if alias == name else {alias: name})
        return
    # rustlr writes a terminal's text bare, so there a token with no alias has no name yet.
    is_bare = owner != known and owner in symbols and symbols[owner].alias is None
    if not (is_literal(owner) or is_bare) or (owner != known and not dialect.several_aliases):
        return
    token = symbols[name]
    literal = symbols.pop(owner, None)  # it may have been mentioned before it got a name
    if literal:
        if dialect.several_aliases:
            token_of |= {spelling: name for spelling, old in token_of.items() if old == owner}
        token_of[owner] = name
        token = token._replace(
            type=token.type or literal.type, precedence=token.precedence or literal.precedence
        )
    token_of[alias] = name
    symbols[name] = Symbol(name, True, token.alias or alias, *token[3:])


def _set_properties(
    symbols: dict[str, Symbol],
    declarations: Sequence[Declaration],
    token_of: Mapping[str, str],
    kinds: frozenset[str],
) -> None:
    level = max((s.precedence.level for s in symbols.values() if s.precedence), default=0)
    for declaration in declarations:
        if declaration.kind not in kinds:
            continue
        precedence = None
        if declaration.kind in ASSOCIATIVITIES:
            level += 1
            precedence = Precedence(level, cast(Associativity, declaration.kind))
        for (spelling, _), _, tag, _, given_number, _ in declaration.entries:
            if not (precedence or tag or given_number is not None):
                continue
            if old := symbols.get(token_of.get(spelling, spelling)):
                name, terminal, alias, type_, number, rank = old
                type_ = type_ or (tag.text if tag else None)
                number = given_number if number is None else number
                fields = (name, terminal, alias, type_, number, rank or precedence)
                symbols[name] = tuple.__new__(Symbol, fields)
