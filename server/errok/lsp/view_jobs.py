"""The part of the views that builds tables, and so runs in a worker process."""

from __future__ import annotations

import os

from errok.features.views.trial import Trial, trial
from errok.lsp.jobs import Snapshot, document_of
from errok.lsp.reading import Reading
from errok_grammar.language import Language
from errok_grammar.loading import compile_language

# The grammar tried last, since most trials differ from the one before only in their sample.
_latest: list[tuple[Snapshot, Reading, Language]] = []


def report(snapshot: Snapshot) -> str:
    from errok.report.html import render

    source = document_of(snapshot).source
    assert source is not None
    return render(source.grammar, os.path.basename(snapshot.path or "grammar"))


def try_grammar(snapshot: Snapshot, text: str, recovery: str) -> Trial:
    """Raises `GrammarError` if the grammar cannot run."""
    return trial(_language_of(snapshot), text, recovery)


def _language_of(snapshot: Snapshot) -> Language:
    for known, imports, language in _latest:
        if known == snapshot and not imports.is_stale():
            return language
    document = document_of(snapshot)
    assert document.source is not None and isinstance(document.read, Reading)
    language = compile_language(document.source)
    _latest[:] = [(snapshot, document.read, language)]
    return language
