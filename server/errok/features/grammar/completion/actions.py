"""Completion in an action: the values that it can reach."""

from __future__ import annotations

from collections.abc import Callable

from errok.features.grammar.completion.names import Names
from errok.features.grammar.values import slots_of, variables_of
from errok.features.suggestions import Suggestion
from errok_grammar.model import Alternative, Rule, is_literal
from errok_grammar.source import GrammarSource


def in_action(
    source: GrammarSource,
    rule: Rule,
    alternative: Alternative,
    index: int,
    typed_like: Callable[[str], str],
) -> tuple[str, list[Suggestion]]:
    """What is being typed in item `index`, and what it may become.

    `typed_like` gives the text before the cursor that matches a pattern.
    """
    dialect, all_slots = source.dialect.name, slots_of(rule, alternative)
    slots = all_slots[: index + 1]

    def detail(name: str) -> str:
        symbol = source.table.symbols.get(name)
        return f"{name} <{symbol.type}>" if symbol and symbol.type else name

    if dialect != "bison":
        found = [
            Suggestion(slot.title, "parameter", detail(slot.name.text))
            for slot in variables_of(source, alternative)
            if slot.name.span.start < slots[-1].name.span.end
        ]
        if dialect == "cup":
            found.append(Suggestion("RESULT", "variable", detail(rule.name.text)))
        is_member = typed_like(r"\.[\w$]*")
        return typed_like(r"[\w$]*"), [] if is_member else found
    if tag := typed_like(r"\$<[\w:]*"):
        return tag[2:], Names(source, tag[2:]).types()
    typed = typed_like(r"[$@](?:<[^<>]*>)?(?:\$|\[[\w.-]*|\w*)")
    if not typed:
        return "", []
    sigil = typed[: typed.rfind(">") + 1] or typed[0]
    is_final = index == len(alternative.items) - 1
    titles = [slot.title for slot in all_slots]
    named, numbered = [], []
    for number, slot in enumerate(slots):
        about = detail(slot.name.text) if number or is_final else "this action"
        numbered.append(Suggestion(f"{sigil}{number or '$'}", "variable", about))
        can_name = slot.label or (slot.is_symbol and not is_literal(slot.title))
        if can_name and titles.count(slot.title) == 1 and (number or is_final):
            name = slot.title if slot.title.isidentifier() else f"[{slot.title}]"
            named.append(Suggestion(sigil + name, "parameter", about))
    return typed, named + numbered
