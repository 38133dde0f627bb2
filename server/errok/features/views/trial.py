"""A language tried on a short sample: what it reports, the tree, and the steps that led there."""

from __future__ import annotations

from typing import NamedTuple

from errok.document import Document
from errok.features.views.tree_rows import NEARBY, Row, tree_rows
from errok_grammar.language import Language
from errok_parser.diagnostics import Diagnostic
from errok_parser.limits import LimitError
from errok_parser.trace import Step, trace_parse

MAX_SAMPLE = NEARBY
MAX_STEPS = 3000


class Trial(NamedTuple):
    rows: list[Row]
    diagnostics: list[Diagnostic]
    finished: bool
    steps: list[Step]


def trial(language: Language, text: str, recovery: str) -> Trial:
    if len(text) > MAX_SAMPLE:
        raise LimitError(
            f"a sample may have {MAX_SAMPLE:,} characters; `errok parse` takes longer ones"
        )
    parse, steps = trace_parse(language.parser, text, recovery)
    if len(steps) > MAX_STEPS:
        rest = f"and {len(steps) - MAX_STEPS:,} more steps"
        steps[MAX_STEPS:] = [steps[MAX_STEPS]._replace(kind="note", action=rest)]
    document = Document(language, parse)
    return Trial(tree_rows(document, 0).rows, document.diagnostics, parse.finished, steps)
