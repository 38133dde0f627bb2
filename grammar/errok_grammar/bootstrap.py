"""The four dialects, compiled ahead of time. `python -m errok_grammar.bootstrap` writes them anew.

Without the compiled `errok.errok` no `.errok` file could be read, itself included. So a change of
notation comes in two steps: first accept the new form, and only then use it. The other three only
shorten start-up, and are passed over when their grammar has changed since.
"""

from __future__ import annotations

import json
import os
import zlib
from typing import Any

from errok_grammar import roles
from errok_grammar.model import DialectName
from errok_parser import definition, rules

LANGUAGES = os.path.join(os.path.dirname(__file__), "languages")
DIALECTS: tuple[DialectName, ...] = ("errok", "bison", "cup", "rustlr")

Compiled = tuple[definition.Definition, roles.Roles]

_RECORDS: dict[str, Any] = {
    name: value
    for module in (rules, definition, roles)
    for name, value in vars(module).items()
    if hasattr(value, "_fields")
}


def grammar_path(name: str) -> str:
    return os.path.join(LANGUAGES, f"{name}.errok")


def grammar_text(name: str) -> str:
    with open(grammar_path(name), encoding="utf-8") as file:
        return file.read()


def data_path(name: str) -> str:
    return os.path.join(LANGUAGES, "generated", f"{name}.json")


def read(name: str) -> Compiled | None:
    """None for a language that must be compiled from its grammar."""
    if name not in DIALECTS:
        return None
    with open(data_path(name), encoding="utf-8") as file:
        checksum, language, language_roles = json.load(file, object_hook=_revived)
    return (language, language_roles) if name == "errok" or checksum == _checksum(name) else None


def _checksum(name: str) -> int:
    return zlib.crc32(grammar_text(name).encode())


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


def regenerated(name: str) -> str:
    """JSON with one record on each line."""
    from errok_grammar.loading import bundled_source, compile_grammar

    compiled = compile_grammar(bundled_source(name).grammar)
    return json.dumps(_plain((_checksum(name), *compiled))).replace(' {"is"', '\n{"is"') + "\n"


def _write_all() -> None:
    from errok_grammar.loading import bundled_source

    for name in DIALECTS:
        for fault in bundled_source(name).diagnostics:
            if fault.severity == "error":
                raise SystemExit(f"{name}.errok: {fault.message}")
        fresh = regenerated(name)
        with open(data_path(name), "w", encoding="utf-8", newline="\n") as file:
            file.write(fresh)


if __name__ == "__main__":
    _write_all()
