"""The compiled form of `errok.errok`, without which no `.errok` file could be read.

`python -m errok_grammar.bootstrap` writes it anew, reading the grammar with the old copy. So a
change of notation comes in two steps: first accept the new form, and only then use it.
"""

from __future__ import annotations

import json
import os
from typing import Any

from errok_grammar import roles
from errok_parser import definition, rules

DATA_PATH = os.path.join(os.path.dirname(__file__), "languages", "errok.generated.json")

Compiled = tuple[definition.Definition, roles.Roles]

_RECORDS: dict[str, Any] = {
    name: value
    for module in (rules, definition, roles)
    for name, value in vars(module).items()
    if hasattr(value, "_fields")
}


def read() -> Compiled:
    with open(DATA_PATH, encoding="utf-8") as file:
        language, language_roles = json.load(file, object_hook=_revived)
    return language, language_roles


def _revived(entry: dict[str, Any]) -> object:
    kind = entry.pop("is")
    fields = {key: tuple(v) if isinstance(v, list) else v for key, v in entry.items()}
    if kind == "dict":
        return dict(fields["items"])
    if kind == "set":
        return frozenset(fields["items"])
    return _RECORDS[kind](**fields)


def _plain(value: Any) -> object:
    if hasattr(value, "_fields"):
        defaults = value._field_defaults
        given = (
            (k, v) for k, v in value._asdict().items() if k not in defaults or v != defaults[k]
        )
        return {"is": type(value).__name__} | {key: _plain(field) for key, field in given}
    if isinstance(value, dict):
        return {"is": "dict", "items": _plain(tuple(sorted(value.items())))}
    if isinstance(value, frozenset):
        return {"is": "set", "items": sorted(value)}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def written(compiled: Compiled) -> str:
    """JSON with one record on each line."""
    return json.dumps(_plain(compiled)).replace(' {"is"', '\n{"is"') + "\n"


def regenerated() -> str:
    from errok_grammar.loading import bundled_source, compile_grammar

    return written(compile_grammar(bundled_source("errok").grammar))


if __name__ == "__main__":
    fresh = regenerated()
    with open(DATA_PATH, "w", encoding="utf-8", newline="\n") as data:
        data.write(fresh)
