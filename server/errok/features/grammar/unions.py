"""The members of Bison's `%union`, which its tags name."""

from __future__ import annotations

import re

from errok_grammar.source import GrammarSource

_NOT_CODE = re.compile(r"/\*.*?\*/|//[^\r\n]*|^[ \t]*#[^\r\n]*", re.DOTALL | re.MULTILINE)
_INNER_BRACES = re.compile(r"\{[^{}]*\}")
_DECLARATOR = re.compile(r"(\w+) ?(?:\[[^\[\]]*\] ?)?(?:,|\Z)")
_LONGEST_DECLARATION = 200


def union_members(source: GrammarSource) -> dict[str, str]:
    """Each member's name, with its C declaration."""
    members: dict[str, str] = {}
    for declaration in source.declarations:
        for argument in declaration.arguments if declaration.kind == "union" else ():
            code = _NOT_CODE.sub("", argument.text) if argument.kind == "code" else ""
            for statement in _INNER_BRACES.sub("{…}", code).split(";")[:-1]:
                written = " ".join(statement.split())[-_LONGEST_DECLARATION:]
                members |= dict.fromkeys(_DECLARATOR.findall(written), written)
    return members
