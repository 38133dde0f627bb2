"""A rustlr rule, from its tree to the model, with what is wrong in its own text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal, cast

from errok_grammar.dialects import Lowered
from errok_grammar.dialects.labels import label_references
from errok_grammar.dialects.parts import Part, named, parts_of
from errok_grammar.model import Action, Alternative, Group, Item, Name, Repeat, Rule, SymbolItem
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span
from errok_parser.lexer.matcher import with_line_feeds
from errok_parser.tree import Node
from errok_parser.walk import span_of, text_of

WILDCARD = "_"

_LABEL = re.compile(r":\[?([^\W\d]\w*)(?:\]?(?:[@:]|\Z))")
_PLAIN_LABEL = re.compile(r":(?:[^\W\d]\w*|\[[^\W\d]\w*\]|)(?::.*)?")
_LEVEL = re.compile(r"\(([-+]?[0-9]{1,9})\)")
_LAST_HASH = re.compile(r'#(?=[^#"]*\Z)')


def as_symbol(name: Name) -> Name:
    return name._replace(text=WILDCARD) if name.text == "_WILDCARD_TOKEN_" else name


def lower(node: Node, offset: int, names: Sequence[str]) -> Lowered:
    reader = _RuleReader(node, offset, names)
    rules = reader.rules()
    # After one error in a rule, the rest of it is not read as its author meant.
    errors = sorted((f for f in reader.findings if f.severity == "error"), key=lambda f: f.start)
    if errors:
        rules = tuple(rule._replace(damaged=True) for rule in rules)
    return Lowered((), rules, tuple(errors[:1] or reader.findings))


class _RuleReader:
    def __init__(self, node: Node, offset: int, names: Sequence[str]) -> None:
        self.node, self.offset, self.names = node, offset, names
        self.text = with_line_feeds(text_of(node))
        self.findings: list[Diagnostic] = []
        self.cut = offset + node.width  # rustlr reads nothing of the rule from here on

    def _parts(self, part: Part) -> list[Part]:
        return parts_of(part.element, part.offset, self.names)

    def _refuse(self, message: str, span: Span, *fixes: Fix) -> None:
        self.findings.append(Diagnostic("error", "syntax", message, *span, fixes=fixes))

    def _warn(self, message: str, span: Span) -> None:
        self.findings.append(Diagnostic("warning", "ignored-text", message, *span))

    def rules(self) -> tuple[Rule, ...]:
        *head, last = parts_of(self.node, self.offset, self.names)
        body = self._parts(last)
        if not head or head[0].role != "name" or not body:
            return ()
        level, variant = self._left_side(head, body[0])
        closers = [part for part in body if part.role == '"<=="']
        is_long = body[0].text == "==>"
        if is_long and closers:
            self._check_long(body, closers[0])
        alternatives = []
        before = body[0]
        for part in body:
            if part.role == "alternative" and before.span.start < self.cut:
                span = part.span if part.element.width else before.span
                alternatives.append(self._alternative(part, span)._replace(level=level))
            elif part.role == "'|'" and variant and part.span.start < self.cut:
                message = (
                    f"a rule for the variant `{variant.text[1:]}` can have only one alternative"
                )
                self._refuse(message, part.span)
            before = part
        span = span_of(self.node, self.offset)
        terminated = bool(closers) or not is_long
        return (Rule(head[0].name, span, tuple(alternatives), None, terminated, self.node.damaged),)

    def _left_side(self, head: list[Part], arrow: Part) -> tuple[int | None, Part | None]:
        """Its first word is `NAME(LEVEL):VARIANT`, and rustlr passes over any others."""
        level = variant = None
        end = head[0].span.end
        for part in head[1:]:
            number = _LEVEL.fullmatch(part.text)
            if part.span.start > end:
                rest = Span(part.span.start, head[-1].span.end)
                if arrow.text == "==>" and "<==" in "".join(each.text for each in head[1:]):
                    self._refuse("unexpected `<==` before the arrow", rest)
                self._warn("rustlr ignores what stands between a rule's name and its arrow", rest)
                break
            end = part.span.end
            if part.role == "VARIANT":
                variant = variant or part
            elif part.role == "LEVEL" and number and not variant:
                level = int(number[1]) or None
            elif part.text.startswith("(") or not (variant or level):
                self._refuse("expected `NAME`, `NAME(LEVEL)` or `NAME(LEVEL):VARIANT`", part.span)
        line = self.text[head[0].span.start - self.offset :].partition("\n")[0]
        if len(line.split()) == 1:
            fix = Fix("insert a space", (Edit(arrow.span.start, arrow.span.start, " "),))
            self._refuse(f"missing space before `{arrow.text}`", arrow.span, fix)
        return level, variant

    def _check_long(self, body: list[Part], closer: Part) -> None:
        """rustlr joins the lines of a `==>` rule, and then takes them for one."""
        start = body[0].span.end
        inside = self.text[start - self.offset : closer.span.start - self.offset]
        first_line, newline, _ = inside.partition("\n")
        if not newline:
            self._warn("rustlr drops the next line; put `<==` on a line after `==>`", closer.span)
        if closer is not body[-1]:
            rest = Span(body[body.index(closer) + 1].span.start, body[-1].span.end)
            if "<==" in self.text[rest.start - self.offset :]:
                self._refuse("this `<==` ends no `==>` rule", rest)
            self._warn("rustlr ignores what follows `<==` on its line", rest)
        last_hash = _LAST_HASH.search(inside, len(first_line))
        if last_hash:
            self.cut = start + last_hash.start()
            if inside[last_hash.start() :].partition("\n")[2].strip():
                message = "rustlr drops all from this `#` to `<==`, not only the rest of the line"
                self._warn(message, Span(self.cut, self.cut + 1))
        self._check_comments(body[: body.index(closer) + 1], start + len(first_line))

    def _check_comments(self, body: list[Part], second_line: int) -> None:
        """Before the cut, a `#` is taken for a symbol, unless it is in an action."""
        for before, part, after in zip(body[::2], body[1::2], body[2::2], strict=False):
            actions = [each.span.start for each in self._parts(part)[-1:] if each.role == "action"]
            start = max(before.span.end, second_line)
            end = min(*actions, after.span.start, self.cut)
            at = self.text.find("#", start - self.offset, end - self.offset)
            if at >= 0:
                message = "a `==>` rule can hold only one comment, at its very end"
                self._refuse(message, Span(at, at + 1).shifted(self.offset))
                return

    def _alternative(self, whole: Part, span: Span) -> Alternative:
        items: list[Item] = []
        markers: list[tuple[int, Span]] = []
        variables: dict[str, str] = {}
        members: list[Item] = []
        before: Part | None = None
        opener: Part | None = None
        for part in self._parts(whole):
            if part.span.start >= self.cut:
                break
            if part.role == "item":
                if item := self._item(part, opener, members):
                    items.append(item)
                    opener, members = None, []
            elif opener:
                break
            elif part.role == "OPEN":
                opener = part
            elif part.role == "LABEL":
                touches = before and before.role == "item" and before.span.end == part.span.start
                if not (touches and items):
                    self._refuse(
                        "a label must touch its symbol; `:` itself needs a name", part.span
                    )
                elif label := self._label(part, items[-1]):
                    items[-1] = _labelled(items[-1], label)
                    variables[label.text] = label.text
            elif part.role == "action":
                items.append(self._action(part, variables))
            elif part.text == "%":
                markers.append((len(items), part.span))
            before = part
        if opener:
            message = "this `(` opens a group, which needs `)*`, `)+` or `)?` after plain symbols"
            fix = Fix("make it a symbol", (Edit(opener.span.end, opener.span.end, " "),))
            self._refuse(message, opener.span, fix)
            items += members
        if len(markers) % 2:
            message = "`%` marks a delay, and needs a second; to use it as a symbol, give it a name"
            self._refuse(message, markers[-1][1])
        places = [index for index, _ in markers]
        delays = tuple((a, b) for a, b in zip(places[::2], places[1::2], strict=False) if b > a + 1)
        return Alternative(span, tuple(items), delays=delays)

    def _item(self, whole: Part, opener: Part | None, members: list[Item]) -> Item | None:
        """The item that a word completes. Inside a group, a word only joins `members`."""
        parts = self._parts(whole)
        names = named(parts, "symbol")
        if not names:
            return None
        item: SymbolItem | Group = SymbolItem(as_symbol(names[0]))
        closers = [part.span for part in parts if part.role == "')'"]
        suffix = self._parts(parts[-1])
        span = whole.span
        if opener:
            written = names[0].text if closers else whole.text
            if written.endswith(("*", "+", "?", ">")):
                message = f"`{written}` cannot stand in a group, as it ends in an operator"
                self._refuse(message, whole.span)
            members.append(item)
            if not closers:
                return None
            inside = Span(opener.span.start, closers[0].end)
            item = Group(inside, (Alternative(inside, tuple(members)),))
            span = Span(inside.start, span.end)
        elif closers:
            self._refuse("this `)` closes no group; a group's `(` touches its symbol", closers[0])
        if not suffix:
            return item
        separators = [SymbolItem(name) for name in named(suffix, "SEPARATOR")]
        if separators and opener:
            self._warn("rustlr ignores a separator after a group", parts[-1].span)
            return item
        return Repeat(span, item, cast(Literal["?", "*", "+"], suffix[-1].text[0]), *separators)

    def _label(self, part: Part, item: Item) -> Name | None:
        """The variable that a label binds, unless it is only a pattern."""
        # rustlr keeps only what lies between the first two colons of a word.
        word = part.text.split()[0].split(":")[1]
        if part.text == ":":
            self._warn("this label is empty; it must touch its `:`", part.span)
        elif not isinstance(item, SymbolItem) and not _PLAIN_LABEL.fullmatch(part.text):
            self._refuse("the label of a repetition must be a name, or `[name]`", part.span)
        elif "@" in word and not word.endswith("@") and len(part.text.split()) == 1:
            self._refuse("missing `@` after this pattern, or it holds `::`", part.span)
        found = _LABEL.match(part.text)
        start = part.span.start
        return found and Name(found[1], Span(start + found.start(1), start + found.end(1)))

    def _action(self, part: Part, variables: dict[str, str]) -> Action:
        code = part.text[1:].rstrip()
        span = Span(part.span.start, part.span.start + 1 + len(code))
        if code.endswith("}"):
            code = code[:-1]
        elif span.end < self.cut or self.cut == self.offset + self.node.width:
            message = "an action must end its alternative, with `}`; rustlr copies it as it is"
            self.findings.append(
                Diagnostic("warning", "syntax", message, span.start, span.start + 1)
            )
        return Action(span, code, label_references(code, span.start + 1, variables))


def _labelled(item: Item, label: Name) -> Item:
    if isinstance(item, Repeat):
        return item._replace(item=item.item._replace(label=label))
    return item._replace(label=label)
