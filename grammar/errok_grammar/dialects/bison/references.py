"""What `$2`, `$name` and `@1` stand for, and those that stand for nothing.

A place is 0 for the rule's own symbol and n for the nth item of the alternative. A mid-rule
action is an item like any other, and its `$$` is its own place.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from errok_grammar.checks.near_names import nearest, respelling
from errok_grammar.dialects.bison.leaves import INT_MAX
from errok_grammar.model import Action, Alternative, Name, Reference, Rule, SymbolItem
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span

_MAX_LENGTH = 11  # of a number, with its sign
_C_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


class Places:
    """The places of one alternative."""

    def __init__(self, rule: Rule, alternative: Alternative) -> None:
        self._rule, self._alternative = rule, alternative
        self._by_name: dict[str, list[int]] | None = None

    def resolve(self, index: int, reference: Reference) -> int | None:
        """The place that a reference in the action `items[index]` stands for.

        None if it is faulty, or if it reaches below the rule, as `$0` does.
        """
        target = reference.target.text
        final = index == len(self._alternative.items) - 1
        if target == "$":
            return 0 if final else index + 1
        if is_number(target):
            number = int(target) if len(target) <= _MAX_LENGTH else 0
            return number if 0 < number <= index else None
        if self._by_name is None:
            self._by_name = {}
            for place, symbol, label in _names(self._rule, self._alternative):
                if name := label or symbol:
                    self._by_name.setdefault(name.text, []).append(place)
        # They rise, so the first three tell whether just one is visible.
        places = [p for p in self._by_name.get(target, [])[:3] if final or 0 < p <= index + 1]
        return places[0] if len(places) == 1 else None


def is_number(target: str) -> bool:
    return target[:1].isdigit() or target[:1] == "-"


def _names(rule: Rule, alternative: Alternative) -> Iterator[tuple[int, Name | None, Name | None]]:
    """Each place, with its symbol and its label. The final action is no place."""
    yield 0, rule.name, rule.label
    for place, item in enumerate(alternative.items, 1):
        if isinstance(item, SymbolItem):
            yield place, item.name, item.label
        elif isinstance(item, Action) and place < len(alternative.items):
            yield place, None, item.label


def _visible(rule: Rule, alternative: Alternative, index: int) -> Iterator[tuple[int, Name]]:
    """A label hides its symbol's name. A mid-rule action sees itself and what stands before it."""
    final = index == len(alternative.items) - 1
    for place, symbol, label in _names(rule, alternative):
        name = label or symbol
        if name and (final or 0 < place <= index + 1):
            yield place, name


def bad_references(rule: Rule) -> Iterator[Diagnostic]:
    for alternative in rule.alternatives:
        places = Places(rule, alternative)
        for index, item in enumerate(alternative.items):
            for reference in item.references if isinstance(item, Action) else ():
                target = reference.target.text
                if reference.tag and ">" in reference.tag.text.replace("->", ""):
                    yield _error("a type after `$` cannot hold a `>`", reference)
                elif is_number(target):
                    if len(target) > _MAX_LENGTH or not -INT_MAX <= int(target) <= index:
                        yield _out_of_range(reference, index, len(alternative.items))
                elif target != "$" and places.resolve(index, reference) is None:
                    yield _unresolved(rule, alternative, index, reference)


def _error(
    message: str,
    reference: Reference,
    related: tuple[Related, ...] = (),
    fixes: tuple[Fix, ...] = (),
) -> Diagnostic:
    return Diagnostic("error", "bad-reference", message, *reference.span, related, fixes)


def _out_of_range(reference: Reference, before: int, items: int) -> Diagnostic:
    count = {0: "no symbols", 1: "only 1 symbol"}.get(before, f"only {before} symbols")
    final = before == items - 1
    reason = f"this alternative has {count}" if final else f"this action follows {count}"
    return _error(
        f"`{reference.sigil}{reference.target.text}` is out of range: {reason}", reference
    )


def _unresolved(
    rule: Rule, alternative: Alternative, index: int, reference: Reference
) -> Diagnostic:
    target, sigil = reference.target.text, reference.sigil
    written = f"`{sigil}{target}`"
    if not target:
        return _error(f"`{sigil}` must be followed by a number, a name or `$`", reference)
    visible = list(_visible(rule, alternative, index))
    twins = [(place, name) for place, name in visible if name.text == target]
    if twins:
        related = tuple(Related(f"it may be `{sigil}{p or '$'}`", *name.span) for p, name in twins)
        return _error(f"{written} is ambiguous; use a number or a label", reference, related)
    for place, symbol, label in _names(rule, alternative):
        if label and symbol and symbol.text == target and (place, label) in visible:
            related = (Related("the label that hides it", *label.span),)
            message = f"{written} is hidden by the label `{label.text}`"
            return _error(message, reference, related, _renaming(reference, label.text))
        named = label or symbol
        if named and named.text == target:
            related = (Related("it stands here", *named.span),)
            reason = "its rule's own value" if place == 0 else "what comes after it"
            return _error(f"a mid-rule action cannot see {written}, {reason}", reference, related)

    action = alternative.items[index]
    assert isinstance(action, Action)
    from_target = action.code[reference.target.span.start - action.span.start - 1 :]
    for _, name in visible:
        if name.text.startswith((f"{target}.", f"{target}-")) and from_target.startswith(name.text):
            start = reference.target.span.start
            edit = Edit(start, start + len(name.text), f"[{name.text}]")
            message = f"a name with a dot or a dash needs brackets: `{sigil}[{name.text}]`"
            fix = Fix(f"change to `{sigil}[{name.text}]`", (edit,))
            return _error(
                message, reference._replace(span=Span(reference.span.start, edit.end)), (), (fix,)
            )
    message = f"{written} names no symbol of this alternative"
    meant = nearest(target, [name.text for _, name in visible if name.text[0] not in "'\""])
    if meant is None:
        return _error(message, reference)
    return _error(f"{message}; did you mean `{meant}`?", reference, (), _renaming(reference, meant))


def _renaming(reference: Reference, name: str) -> tuple[Fix, ...]:
    bracketed = reference.target.span.end < reference.span.end
    spelling = name if bracketed or _C_NAME.fullmatch(name) else f"[{name}]"
    return (respelling(reference.target.span, spelling),)
