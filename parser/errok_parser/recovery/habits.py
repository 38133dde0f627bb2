"""How a text is usually laid out, so that its habits are not taken for slips."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from errok_parser.recovery.knowledge import Knowledge
from errok_parser.recovery.lexemes import LONG_LINE, Stream

SAMPLE = 20_000  # characters, from the start of the text
HABIT = 3  # times
LINE_TOKENS = 30


def flat_openers(knowledge: Knowledge, stream: Stream) -> frozenset[int]:
    """The brackets whose insides this text mostly does not indent."""
    return frozenset(_by_first_lines(knowledge, stream) | _by_last_lines(knowledge, stream))


def begins_lines(spelling: str, stream: Stream) -> bool:
    return re.search(rf"\n[ \t]*{re.escape(spelling)}", stream.text, re.IGNORECASE) is not None


def is_flat(openers: frozenset[int], stream: Stream) -> bool:
    """Whether hardly any line is indented, though there are blocks or all is on one line."""
    text = stream.text
    lines = text.count("\n", 0, SAMPLE)
    if not openers:
        return min(len(text), SAMPLE) > LONG_LINE * (lines + 1)
    return text.count("\n ", 0, SAMPLE) + text.count("\n\t", 0, SAMPLE) <= lines // 10


def _by_first_lines(knowledge: Knowledge, stream: Stream) -> set[int]:
    """Openers that end a line, with the next line no deeper."""
    spellings = knowledge.spellings
    openers = {spellings[t].lower(): t for t in knowledge.closers_of if t in spellings}
    closers = tuple(spellings[t] for t in knowledge.closers if t in spellings)
    endings = tuple(openers)
    flat: Counter[int] = Counter()
    indented: Counter[int] = Counter()
    end = -1
    for line, following in pairwise(stream.text[:SAMPLE].split("\n")):
        end += len(line) + 1
        if not (last := line.rstrip().lower()).endswith(endings):
            continue
        word = max(filter(last.endswith, endings), key=len)
        if (rest := following.lstrip()) and not rest.startswith(closers):
            if stream.indent_at(end + 1) != stream.indent_at(end):
                indented[openers[word]] += 1
            elif _is_token(stream, end - len(line) + len(line.rstrip()) - len(word)):
                flat[openers[word]] += 1
    return {t for t, count in flat.items() if count >= max(HABIT, indented[t])}


def _by_last_lines(knowledge: Knowledge, stream: Stream) -> set[int]:
    """Openers whose closer starts a line, with the line before no deeper."""
    spellings = knowledge.spellings
    closers = {spellings[t].lower(): t for t in knowledge.closers if t in spellings}
    starts_line = re.compile(rf"\n[ \t]*({_any_of(closers)})(?!(?<=\w)\w)", re.I | re.A)
    flat: Counter[int] = Counter()
    indented: Counter[int] = Counter()
    for found in starts_line.finditer(stream.text, 0, SAMPLE) if closers else ():
        if stream.text[stream.line_start(found.start()) : found.start()].strip():
            is_flat = stream.indent_at(found.start()) == stream.indent_at(found.end())
            (flat if is_flat else indented)[closers[found[1].lower()]] += 1
    usual = {t for t, count in flat.items() if count >= max(HABIT, indented[t])}
    if flat.total() > 1 and not indented:
        usual = knowledge.closers
    return {opener for opener, own in knowledge.closers_of.items() if own <= usual}


def _any_of(spellings: Iterable[str]) -> str:
    return "|".join(map(re.escape, spellings))


def _is_token(stream: Stream, position: int) -> bool:
    """And not the last word of a comment."""
    first = stream.at(stream.line_start(position), stream.scanner.initial)
    return any(lexeme.start == position for lexeme in stream.onwards(first, LINE_TOKENS))
