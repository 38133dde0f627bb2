"""Runs the cases of one file."""

from __future__ import annotations

import os
from difflib import unified_diff
from typing import NamedTuple

from errok.cases.file import SECTIONS, Case, CaseFile
from errok.cases.snapshots import SNAPSHOTS, agree
from errok.document import Document
from errok_grammar.language import Language
from errok_grammar.loading import BUNDLED


class Outcome(NamedTuple):
    case: Case
    updated: Case  # with what was found as its expectations
    differences: list[str]  # the lines of a diff; none if the case passes


def grammar_of(file: CaseFile, path: str) -> str:
    """A bundled language's name, or the path of the grammar that the case file at `path` names."""
    if file.grammar in BUNDLED:
        return file.grammar
    return os.path.normpath(os.path.join(os.path.dirname(path), file.grammar))


def run_case(case: Case, engine: Language, recovery: str, path: str) -> Outcome:
    """Diagnostics are always compared; the tree and the outline only where they are given."""
    document = Document.parsed(engine, case.text, os.path.abspath(path), recovery)
    # A case that expects nothing yet gets its tree when it is updated.
    sections = {"diagnostics", *(case.expected or ["tree"])}
    updated: dict[str, list[str]] = {}
    differences: list[str] = []
    for section in (section for section in SECTIONS if section in sections):
        expected, found = case.expected.get(section), SNAPSHOTS[section](document)
        if expected is not None and agree(section, expected, found):
            updated[section] = expected
        elif expected is not None or found:
            updated[section] = found
            if expected is not None or section == "diagnostics":
                titles = (f"expected {section}", f"found {section}")
                differences += unified_diff(expected or [], found, *titles, lineterm="")
    return Outcome(case, case._replace(expected=updated), differences)
