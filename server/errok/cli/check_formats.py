"""The formats of `errok check`. Each prints files as they are checked, and escapes users' text."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from errok import __version__
from errok.cli.excerpts import print_diagnostics
from errok.cli.json_output import diagnostic_json, print_json
from errok.cli.terminal import paint, visible
from errok.lines import LineIndex
from errok_parser.diagnostics import Diagnostic


class Checked(NamedTuple):
    name: str
    lines: LineIndex
    diagnostics: list[Diagnostic]


def _print_text(files: Iterable[Checked]) -> None:
    counts: Counter[str] = Counter()
    checked = 0
    for file in files:
        print_diagnostics(*file)
        counts.update(diagnostic.severity for diagnostic in file.diagnostics)
        checked += 1
    nouns = {"error": "error", "warning": "warning", "info": "note", "hint": "hint"}
    tallies = [paint(_counted(counts[s], noun), s) for s, noun in nouns.items() if counts[s]]
    if checked:
        print(f"{', '.join(tallies) or 'no problems'} in {_counted(checked, 'file')}")


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _print_gnu(files: Iterable[Checked]) -> None:
    for name, lines, diagnostics in files:
        for found in diagnostics:
            severity = found.severity if found.severity in ("error", "warning") else "note"
            rows = [(found.start, f"{severity}: {found.message} [{found.code}]")]
            rows += [(related.start, f"note: {related.message}") for related in found.related]
            for offset, words in rows:
                line, column = lines.locate(offset)
                print(visible(f"{name}:{line + 1}:{column + 1}: {words}"))


def _print_json(files: Iterable[Checked]) -> None:
    print_json(
        {"path": name, "diagnostics": [diagnostic_json(lines, found) for found in diagnostics]}
        for name, lines, diagnostics in files
    )


def _print_github(files: Iterable[Checked]) -> None:
    for name, lines, diagnostics in files:
        for found in diagnostics:
            data = diagnostic_json(lines, found)
            fields = {"file": _relative(name), "line": data["line"], "endLine": data["end_line"]}
            if data["line"] == data["end_line"]:  # GitHub takes columns only within one line
                fields |= {"col": data["column"], "endColumn": data["end_column"]}
            fields["title"] = f"errok ({found.code})"
            properties = ",".join(f"{key}={_github_property(str(v))}" for key, v in fields.items())
            level = found.severity if found.severity in ("error", "warning") else "notice"
            print(f"::{level} {properties}::{_github_text(data['message'])}")


def _github_text(text: str) -> str:
    return "%0A".join(visible(line).replace("%", "%25") for line in text.split("\n"))


def _github_property(text: str) -> str:
    return _github_text(text).replace(":", "%3A").replace(",", "%2C")


def _relative(name: str) -> str:
    """Code hosts want paths from the checkout's root, which is where their jobs run."""
    return os.path.abspath(name).removeprefix(os.path.join(os.getcwd(), "")).replace(os.sep, "/")


def _print_sarif(files: Iterable[Checked]) -> None:
    results = [_sarif_result(file, found) for file in files for found in file.diagnostics]
    rules = [{"id": code} for code in sorted({result["ruleId"] for result in results})]
    run = {
        "tool": {"driver": {"name": "errok", "version": __version__, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    print(json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2))


def _sarif_result(file: Checked, found: Diagnostic) -> dict[str, Any]:
    data = diagnostic_json(file.lines, found)
    result = {
        "ruleId": found.code,
        "level": found.severity if found.severity in ("error", "warning") else "note",
        "message": _sarif_message(data["message"]),
        "locations": [_sarif_location(file.name, data)],
    }
    if data["related"]:
        result["relatedLocations"] = [
            {"id": i, "message": _sarif_message(r["message"]), **_sarif_location(file.name, r)}
            for i, r in enumerate(data["related"])
        ]
    return result


def _sarif_message(text: str) -> dict[str, str]:
    """In SARIF's plain text, `[a](b)` is a link and `{0}` a placeholder."""
    if "](" in text:
        text = text.translate({ord(character): "\\" + character for character in "\\[]"})
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _sarif_location(name: str, place: dict[str, Any]) -> dict[str, Any]:
    from pathlib import Path
    from urllib.parse import quote

    path = _relative(name)
    uri = Path(path).as_uri() if os.path.isabs(path) else quote(os.fsencode(path))
    region = {
        "startLine": place["line"],
        "startColumn": place["column"],
        "endLine": place["end_line"],
        "endColumn": place["end_column"],
    }
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


FORMATS: dict[str, Callable[[Iterable[Checked]], None]] = {
    "text": _print_text,
    "gnu": _print_gnu,
    "json": _print_json,
    "github": _print_github,
    "sarif": _print_sarif,
}
