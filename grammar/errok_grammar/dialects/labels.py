"""Where Java or Rust code mentions the labels of its alternative, as CUP and rustlr actions do."""

from __future__ import annotations

import re
from collections.abc import Mapping

from errok_grammar.model import Name, Reference
from errok_parser.diagnostics import Span

# Comments, strings, characters and member names are matched only to be passed over.
_CODE_PART = re.compile(
    r"""//[^\r\n]* | /\*.*?(?:\*/|\Z) | "(?:[^"\\\r\n]|\\.)*"? | '(?:[^'\\]|\\.)'
    | \.\.+ | (?:\.|::)\s*[\w$]+ | (?P<word>[\w$]+)""",
    re.DOTALL | re.VERBOSE,
)


def label_references(code: str, start: int, variables: Mapping[str, str]) -> tuple[Reference, ...]:
    """`code` begins at `start`. `variables` gives the label that each variable is named after."""
    references = []
    for part in _CODE_PART.finditer(code) if variables else ():
        label = variables.get(part["word"])
        if label:
            at = start + part.start()
            target = Name(label, Span(at, at + len(label)))
            references.append(Reference(Span(at, start + part.end()), "", target))
    return tuple(references)
