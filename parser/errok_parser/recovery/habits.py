"""How a text is usually laid out, so that its habits are not taken for slips."""

from __future__ import annotations

import re
from collections import Counter

from errok_parser.recovery.knowledge import Knowledge
from errok_parser.recovery.lexemes import Stream

SAMPLE = 20_000  # characters, from the start of the text
HABIT = 3  # times
LINE_TOKENS = 30


def flat_openers(knowledge: Knowledge, stream: Stream) -> frozenset[int]:
    """The brackets whose insides this text mostly does not indent."""
    spellings = knowledge.spellings
    openers = {spellings[t]: t for t in knowledge.closers_of if t in spellings}
    closers = tuple(spellings[t] for t in knowledge.closers if t in spellings)
    ends_line = re.compile(rf"({'|'.join(map(re.escape, openers))})[ \t\r]*\n[ \t]*(?=\S)")
    flat: Counter[int] = Counter()
    indented: Counter[int] = Counter()
    for found in ends_line.finditer(stream.text, 0, SAMPLE) if openers else ():
        if not stream.text.startswith(closers, found.end()):
            is_flat = stream.indent_at(found.end()) == stream.indent_at(found.start())
            if not is_flat:
                indented[openers[found[1]]] += 1
            elif _is_token(stream, found.start()):
                flat[openers[found[1]]] += 1
    return frozenset(t for t, count in flat.items() if count >= max(HABIT, indented[t]))


def _is_token(stream: Stream, position: int) -> bool:
    """And not the last word of a comment."""
    first = stream.at(stream.line_start(position), stream.scanner.initial)
    return any(lexeme.start == position for lexeme in stream.onwards(first, LINE_TOKENS))
