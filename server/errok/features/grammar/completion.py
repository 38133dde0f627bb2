"""Completion in a grammar, by place: in host code, after `%` or `<`, in a rule or a declaration.

The word being typed usually breaks the text, so the place is judged from what comes before it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from errok.features.cursor import typed_before
from errok.features.grammar.directives import DEFINE_VARIABLES, directives_of
from errok.features.grammar.entities import family_of
from errok.features.grammar.values import labels_of, slots_of
from errok.features.suggestions import Completion, Suggestion
from errok_grammar.model import Action, Alternative, Declaration, Rule, Symbol, is_literal, names_in
from errok_grammar.roles import OUTLINE_KINDS, TOKEN_KINDS
from errok_grammar.source import GrammarSource
from errok_grammar.symbols import ASSOCIATIVITIES
from errok_parser.walk import leaves_before

if TYPE_CHECKING:
    from errok.document import Document

_WORDS = {"bison": r"[\w.-]*", "errok": r"[\w.-]*", "cup": r"[\w$]*", "rustlr": r"[\w-]*"}
_LABEL_OPENERS = {"bison": "[", "errok": "[", "cup": ":"}
_OPEN_LITERAL = r"""(?<![\w"'])(?:"[^"\s]*|'[^'\s]*)"""
_C_COMMENT = re.compile(r"/\*.*?\*/|//[^\r\n]*", re.DOTALL)
_MEMBER = re.compile(r"(\w+)\s*(?:\[[^\]]*\]\s*)?[;,]")

# The words that may follow a directive directly.
_FIRST_OPERANDS: dict[tuple[str, str], Iterable[str]] = {
    ("bison", "%code"): ("requires", "provides", "top", "imports", "lexer", "init"),
    ("cup", "precedence"): ("left", "right", "nonassoc"),
    ("cup", "non"): ("terminal",),
    ("errok", "%outline"): OUTLINE_KINDS,
    ("errok", "%highlight"): TOKEN_KINDS,
    ("errok", "%bind"): TOKEN_KINDS,
    ("errok", "%undefined"): ("error", "warning", "info", "hint"),
    ("errok", "%repair"): ("insert", "delete", "replace"),
}
# The kinds of declaration that list only tokens, only rules, and any symbol.
_OF_TOKENS = ASSOCIATIVITIES | {"resync", "errsym", "brackets", "caseless", "fallback", "repair"}
_OF_TOKENS |= {"mode", "on", "skip", "lexname", "lexvalue", "variant-group"}
_OF_RULES = frozenset(("start", "scope", "resume", "outline", "bind", "use", "flatten", "default"))
_OF_SYMBOLS = frozenset(
    ("type", "destructor", "printer", "describe", "highlight", "variant-group-for")
)


def grammar_completion(document: Document, source: GrammarSource, offset: int) -> Completion:
    return _Place(document, source, offset).completion()


class _Place:
    def __init__(self, document: Document, source: GrammarSource, offset: int) -> None:
        self._document, self._source, self._offset = document, source, offset
        self._dialect = source.dialect.name
        self._word = self._typed(_WORDS[self._dialect])
        self._before_blanks = offset - len(self._typed(r"[ \t]*"))

    def _typed(self, pattern: str) -> str:
        return typed_before(self._document, self._offset, pattern)

    def _offer(self, typed: str, suggestions: Iterable[Suggestion]) -> Completion:
        return Completion(self._offset - len(typed), list(suggestions))

    def completion(self) -> Completion:
        offset, dialect = self._offset, self._dialect
        rule = self._source.rule_at(self._before_blanks)
        for alternative in rule.alternatives if rule else ():
            for index, item in enumerate(alternative.items):
                if rule and isinstance(item, Action) and self._holds_cursor(*item.span):
                    return self._in_action(rule, alternative, index)
        leaf = next(leaves_before(self._document.parse.root, offset), None)
        if (
            leaf
            and leaf.token.text.startswith(("{", "%{", "/"))
            and self._holds_cursor(leaf.start, leaf.end)
        ):
            return self._offer("", ())
        if dialect == "bison":
            if self._in_epilogue():
                return self._offer("", ())
            if tag := self._typed(r"<[\w:]*"):
                return self._offer(tag[1:], self._tags())
        typed = self._typed(r"(?<!%)%[\w-]*") if dialect != "rustlr" else ""
        literal = self._typed(_OPEN_LITERAL) if dialect in ("bison", "errok") else ""
        return self._after_words(typed or literal or self._word)

    def _holds_cursor(self, start: int, end: int) -> bool:
        """Code that is not closed yet goes on to the cursor."""
        is_open = self._document.text[end - 1] not in "}/"
        return start < self._offset < end or (
            is_open and self._before_blanks <= end <= self._offset
        )

    def _in_epilogue(self) -> bool:
        leaf = next(leaves_before(self._document.parse.root, self._offset), None)
        return leaf is not None and self._source.names[leaf.token.symbol] == "EPILOGUE"

    def _after_words(self, typed: str) -> Completion:
        document, start = self._document, self._offset - len(typed)
        words = (leaf for leaf in leaves_before(document.parse.root, start) if not leaf.trivia)
        last, earlier = next(words, None), next(words, None)
        said = last.token.text if last else ""
        same_line = last is not None and document.lines.line_of(last.end) == document.lines.line_of(
            start
        )
        # In rustlr `;` and `[` are tokens like any other.
        ends = said == ("<==" if self._dialect == "rustlr" else ";")
        rule = self._source.rule_at(last.end) if last and not ends else None
        if rule and self._dialect == "rustlr" and not same_line:
            arrow = re.search("-->|==>", document.text[rule.span.start : start])
            rule = rule if arrow and arrow[0] == "==>" else None
        if typed.startswith("%"):
            return self._offer(typed, self._directives(in_rule=rule is not None))
        if rule:
            if said == _LABEL_OPENERS.get(self._dialect):
                return self._offer(typed, ())  # a label is a new name
            only_tokens = said == "%prec"
            return self._offer(typed, self._symbols(lambda s: s.terminal or not only_tokens, typed))
        if operands := _FIRST_OPERANDS.get((self._dialect, said)):
            return self._offer(typed, (Suggestion(word, "keyword") for word in operands))
        if said == "%define":
            variables = DEFINE_VARIABLES.items()
            return self._offer(
                typed, (Suggestion(n, "property", "", v.summary) for n, v in variables)
            )
        if earlier and earlier.token.text == "%define" and said in DEFINE_VARIABLES and same_line:
            return self._offer(
                typed, (Suggestion(v, "enumMember") for v in DEFINE_VARIABLES[said].values)
            )
        if earlier and said == "[" and self._dialect == "errok":
            return self._offer(typed, self._children_of(earlier.token.text))
        goes_on = same_line or self._dialect != "rustlr"
        if last and not ends and goes_on and (declaration := self._declaration_at(last.start)):
            return self._offer(typed, self._operands(declaration, typed))
        return self._offer(typed, [*self._undefined(typed, "function"), *self._directives(False)])

    def _declaration_at(self, offset: int) -> Declaration | None:
        around = (
            each for each in self._source.declarations if each.span.start <= offset < each.span.end
        )
        return next(around, None)

    def _operands(self, declaration: Declaration, typed: str) -> list[Suggestion]:
        kind = declaration.kind
        if kind in ("token", "nterm"):
            found = self._undefined(typed, "enumMember" if kind == "token" else "function")
            if kind == "nterm":
                declared = self._source.table.declared
                found += self._symbols(lambda s: not s.terminal and s.name not in declared, typed)
            elif self._source.direct_imports:
                found += self._unspelled_imports(typed)
            return found
        if kind in _OF_SYMBOLS:
            return self._symbols(lambda _: True, typed)
        if kind in _OF_TOKENS or kind in _OF_RULES:
            return self._symbols(lambda symbol: symbol.terminal == (kind in _OF_TOKENS), typed)
        return []

    def _directives(self, in_rule: bool) -> list[Suggestion]:
        return [
            Suggestion(name, "keyword", directive.usage, directive.summary)
            for name, directive in directives_of(self._dialect).items()
            if directive.current and directive.in_rule == in_rule
        ]

    def _symbols(self, wanted: Callable[[Symbol], bool], typed: str) -> list[Suggestion]:
        """Rules, then tokens, then literals; only literals after a quote."""
        symbols = self._source.table.symbols
        found = [
            Suggestion(
                spelling, "enumMember" if symbol.terminal else "function", _detail(spelling, symbol)
            )
            for spelling, symbol in symbols.items()
            if wanted(symbol)
            and not (spelling == typed and typed[0] in "'\"")  # the literal that is being typed
            and (is_literal(spelling) or typed[:1] not in ("'", '"'))
            and not (is_literal(spelling) and self._dialect == "rustlr")
        ]
        return sorted(found, key=lambda each: (each.kind != "function", is_literal(each.text)))

    def _undefined(self, typed: str, kind: str) -> list[Suggestion]:
        """The names that rules use and that still wait for a definition."""
        table = self._source.table
        used = {name for piece, _ in self._source.pieces for name in piece.uses}
        used |= table.declared if kind == "function" else set()
        waiting = (
            name
            for name in used - {typed}
            if name not in table.symbols
            or (
                kind == "function"
                and not table.symbols[name].terminal
                and name not in table.defined
            )
        )
        return [Suggestion(name, kind, "not defined yet") for name in sorted(waiting)]

    def _unspelled_imports(self, typed: str) -> list[Suggestion]:
        """The tokens of other tools' grammars that no `.errok` file has declared again."""
        family = family_of(self._source)
        done = {
            entry.name.text
            for member in family
            for declaration in member.declarations
            if member.dialect.name == "errok" and declaration.kind in ("token", "skip", "delimited")
            for entry in declaration.entries
        }
        imported = {name for member in family[1:] for name in member.table.declared}
        waiting = imported - (done - {typed}) - {"error"}
        tokens = self._symbols(lambda symbol: symbol.terminal and symbol.name in waiting, "")
        return [each for each in tokens if not is_literal(each.text)]

    def _children_of(self, rule_name: str) -> list[Suggestion]:
        """What may stand in `rule[child]`."""
        rules = [
            rule
            for member in family_of(self._source)
            for rule in member.rules_mentioning([rule_name])
            if rule.name.text == rule_name
        ]
        slots = [slot for rule in rules for each in rule.alternatives for slot in labels_of(each)]
        found = {slot.title: Suggestion(slot.title, "parameter", slot.name.text) for slot in slots}
        for name in (name.text for rule in rules for name in names_in(rule)):
            found.setdefault(name, Suggestion(name, "function"))
        return list(found.values())

    def _tags(self) -> list[Suggestion]:
        """The members of `%union`, and the types that symbols already have."""
        tags: dict[str, None] = {}
        for declaration in self._source.declarations:
            for argument in declaration.arguments if declaration.kind == "union" else ():
                if argument.kind == "code":
                    tags |= dict.fromkeys(_MEMBER.findall(_C_COMMENT.sub("", argument.text)))
        for declaration in self._source.declarations:
            for entry in declaration.entries:
                if entry.tag and not entry.tag.span.start <= self._offset <= entry.tag.span.end:
                    tags[entry.tag.text] = None
        return [Suggestion(tag, "type") for tag in tags]

    def _in_action(self, rule: Rule, alternative: Alternative, index: int) -> Completion:
        symbols = self._source.table.symbols
        slots = slots_of(rule, alternative)[: index + 1]

        def detail(name: str) -> str:
            symbol = symbols.get(name)
            return f"{name} <{symbol.type}>" if symbol and symbol.type else name

        if self._dialect != "bison":
            found = [
                Suggestion(s.title, "parameter", detail(s.name.text)) for s in slots if s.label
            ]
            if self._dialect == "cup":
                found.append(Suggestion("RESULT", "variable", detail(rule.name.text)))
            return self._offer(self._typed(r"[\w$]*"), found)
        if tag := self._typed(r"\$<[\w:]*"):
            return self._offer(tag[2:], self._tags())
        typed = self._typed(r"[$@](?:<[^<>]*>)?(?:\$|\[[\w.-]*|\w*)")
        if not typed:
            return self._offer("", ())
        sigil = typed[: typed.rfind(">") + 1] or typed[0]
        is_final = index == len(alternative.items) - 1
        titles = [slot.title for slot in slots_of(rule, alternative)]
        named, numbered = [], []
        for number, slot in enumerate(slots):
            about = detail(slot.name.text) if number or is_final else "this action"
            numbered.append(Suggestion(f"{sigil}{number or '$'}", "variable", about))
            can_name = slot.label or (slot.is_symbol and not is_literal(slot.title))
            if can_name and titles.count(slot.title) == 1 and (number or is_final):
                name = slot.title if slot.title.isidentifier() else f"[{slot.title}]"
                named.append(Suggestion(sigil + name, "parameter", about))
        return self._offer(typed, named + numbered)


def _detail(spelling: str, symbol: Symbol) -> str:
    other = symbol.alias if spelling == symbol.name else symbol.name
    words = ["token" if symbol.terminal else "rule", other, symbol.type and f"<{symbol.type}>"]
    return " ".join(filter(None, words))
