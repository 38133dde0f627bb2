"""Completion in a grammar, by place: in host code, after `%` or `<`, in a rule or a declaration.

The word being typed usually breaks the text, so the place is judged from what comes before it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from errok.features.cursor import typed_before
from errok.features.grammar.completion.actions import in_action
from errok.features.grammar.completion.declarations import operands_after
from errok.features.grammar.completion.names import Names
from errok.features.grammar.directives import directives_of
from errok.features.suggestions import Completion, Suggestion
from errok.lines import LINE_BREAK
from errok_grammar.model import Action, Rule
from errok_grammar.source import GrammarSource
from errok_parser.tree import UNCLOSED
from errok_parser.walk import Leaf, leaf_at, leaves_before

if TYPE_CHECKING:
    from errok.document import Document

_WORDS = {"bison": r"[\w.-]*", "errok": r"[\w.-]*", "cup": r"[\w$]*", "rustlr": r"[\w-]*"}
# Bison takes these between rules too. CUP and .errok take none there.
_AMONG_RULES = {"%token", "%nterm", "%type", "%start", "%code", "%destructor", "%printer"}
_AMONG_RULES |= {"%left", "%right", "%nonassoc", "%precedence"}
_ON_A_SYMBOL = ("%destructor", "%printer", "%initial-action")


def grammar_completion(document: Document, source: GrammarSource, offset: int) -> Completion:
    return _Place(document, source, offset).completion()


class _Place:
    def __init__(self, document: Document, source: GrammarSource, offset: int) -> None:
        self._document, self._source, self._offset = document, source, offset
        self._dialect = source.dialect.name
        self._before_blanks = offset - len(self._typed(r"[ \t]*"))
        last = next(self._words_before(self._before_blanks), None)
        if last and self._before_blanks < offset and self._leaves_code_open(last):
            self._before_blanks = min(self._before_blanks, last.end)

    def _leaves_code_open(self, last: Leaf) -> bool:
        """Then an indented line below goes on with that code."""
        if self._dialect != "rustlr":
            return last.token.flaw == UNCLOSED and last.token.text.startswith("{")
        rule = self._source.rule_at(last.end)
        return rule is not None and not rule.terminated

    def _typed(self, pattern: str) -> str:
        return typed_before(self._document, self._offset, pattern)

    def _offer(self, typed: str, suggestions: Iterable[Suggestion] = ()) -> Completion:
        offset = self._offset
        # The editor may have closed the quote that was typed, and a suggestion brings its own.
        is_closed = typed[:1] in ("'", '"') and self._document.text.startswith(typed[0], offset)
        return Completion(offset - len(typed), offset + is_closed, list(suggestions))

    def completion(self) -> Completion:
        document, source, offset = self._document, self._source, self._offset
        rule = source.rule_at(self._before_blanks)
        for alternative in rule.alternatives if rule else ():
            for index, item in enumerate(alternative.items):
                if rule and isinstance(item, Action) and self._holds_cursor(*item.span):
                    return self._offer(*in_action(source, rule, alternative, index, self._typed))
        leaf = next(leaves_before(document.parse.root, offset), None)
        if leaf and self._is_in_host_code(leaf):
            return self._in_declared_code(leaf)
        if leaf and (typed := self._open_literal(leaf)):
            return self._offer(typed, self._after_words(typed))
        if self._dialect == "bison" and (tag := self._typed(r"<[\w:]*")):
            return self._offer(tag[1:], Names(source, tag[1:], offset).types())
        directive = self._typed(r"(?<!%)%[\w-]*") if self._dialect != "rustlr" else ""
        typed = directive or self._typed(_WORDS[self._dialect])
        return self._offer(typed, self._after_words(typed))

    def _in_declared_code(self, leaf: Leaf) -> Completion:
        """Some of Bison's declarations run their code on one symbol."""
        before = next((each.token.text for each in self._words_before(leaf.start)), "")
        typed = self._typed(r"[$@]\$?") if before in _ON_A_SYMBOL else ""
        return self._offer(typed, [Suggestion(typed[0] + "$", "variable")] if typed else [])

    def _is_in_host_code(self, leaf: Leaf) -> bool:
        """Or in a pattern. In rustlr `{` and `/` may be the names of tokens."""
        if self._source.names[leaf.token.symbol] == "EPILOGUE":
            return True
        text = leaf.token.text
        is_code = text.startswith(("{", "%{", "/")) and (text, self._dialect) != ("/", "rustlr")
        return is_code and self._holds_cursor(leaf.start, leaf.end)

    def _holds_cursor(self, start: int, end: int) -> bool:
        """Code that is not closed yet goes on to the cursor."""
        reaches = self._before_blanks <= end <= self._offset
        return start < self._offset < end or (reaches and self._is_open(start, end))

    def _is_open(self, start: int, end: int) -> bool:
        code = self._document.text[start:end]
        if self._dialect == "rustlr":
            return code.count("{") > code.count("}")
        last = leaf_at(self._document.parse.root, end - 1)
        is_flawed = last is not None and last.token.flaw == UNCLOSED
        return is_flawed or not code.endswith("/" if code.startswith("/") else "}")

    def _open_literal(self, leaf: Leaf) -> str:
        """The part before the cursor of a quoted string that holds it."""
        text, offset = self._document.text, self._offset
        if self._dialect not in ("bison", "errok") or text[leaf.start] not in "'\"":
            return ""
        typed = text[leaf.start : offset]
        is_closed = offset >= leaf.end and not leaf.token.flaw and len(typed) > 1
        return "" if is_closed or LINE_BREAK.search(typed) else typed

    def _words_before(self, offset: int) -> Iterator[Leaf]:
        return (
            each for each in leaves_before(self._document.parse.root, offset) if not each.trivia
        )

    def _after_words(self, typed: str) -> list[Suggestion]:
        start, names = self._offset - len(typed), Names(self._source, typed, self._offset)
        last = next(self._words_before(start), None)
        said = last.token.text if last else ""
        if last and self._rule_going_on(last, start):
            if typed.startswith("%"):
                return self._directives(in_rule=True)
            if said == "%message" or self._opens_label(last, start):
                return []
            if said == "%prec":
                return sorted(names.tokens(), key=lambda each: not names.is_ranked(each.text))
            if self._dialect == "rustlr" and self._typed(r"\w<[\w-]*"):  # a list's separator
                return names.tokens()
            return names.symbols() + names.undefined()
        if not typed.startswith("%") and (words := self._declaration_so_far(start)):
            return operands_after(words, names)
        directives = self._directives(in_rule=False)
        if self._dialect != "rustlr" and (said == "%%" or self._follows_a_rule(start)):
            allowed = _AMONG_RULES if self._dialect == "bison" else ()
            directives = [each for each in directives if each.text in allowed]
        elif self._dialect in ("bison", "errok"):
            return directives
        return directives if typed.startswith("%") else names.heads() + directives

    def _opens_label(self, last: Leaf, start: int) -> bool:
        if self._dialect == "rustlr":  # where a label's colon touches both its neighbours
            return (
                re.search(r"\S:\[?\Z", self._document.text[max(start - 3, 0) : start]) is not None
            )
        return last.token.text == (":" if self._dialect == "cup" else "[")

    def _rule_going_on(self, last: Leaf, start: int) -> Rule | None:
        # In rustlr `;` is a token like any other, and only `==>` lets a rule leave its line.
        if last.token.text == ("<==" if self._dialect == "rustlr" else ";"):
            return None
        rule, lines = self._source.rule_at(last.end), self._document.lines
        if rule and self._dialect == "rustlr" and lines.line_of(last.end) < lines.line_of(start):
            arrow = re.search("-->|==>", self._document.text[rule.span.start : start])
            return rule if arrow and arrow[0] == "==>" else None
        # Recovery takes a lone `start` or `parser` for a rule, as CUP lets rules have these names.
        if rule and self._dialect == "cup":
            return rule if "::=" in self._document.text[rule.span.start : start] else None
        return rule

    def _follows_a_rule(self, offset: int) -> bool:
        first = next(((p, at) for p, at in self._source.pieces if p.rule_names), None)
        return first is not None and first[0].rules(first[1])[0].span.start < offset

    def _declaration_so_far(self, start: int) -> list[str]:
        """Its directive and operands up to `start`, as the model lacks an unfinished one's."""
        text, lines = self._document.text, self._document.lines
        if self._dialect == "rustlr":
            return text[lines.start_of(lines.line_of(start)) : start].split()
        directives = directives_of(self._dialect)
        words: list[str] = []
        for leaf in self._words_before(start):
            if leaf.token.text in (";", "%%") or leaf.token.text.startswith(("%{", "{:")):
                break
            words.append(leaf.token.text)
            if self._dialect != "cup" and words[-1] in directives:
                break
        return words[::-1]

    def _directives(self, in_rule: bool) -> list[Suggestion]:
        return [
            Suggestion(name, "keyword", directive.usage, directive.summary)
            for name, directive in directives_of(self._dialect).items()
            if directive.current and directive.in_rule == in_rule
        ]
