"""Delimited tokens: host code, nested comments, long strings."""

from __future__ import annotations

import re
from functools import cached_property

from errok_parser.definition import Delimited, TokenRule
from errok_parser.lexer.dfa import NO_MATCH, Dfa
from errok_parser.lexer.matcher import Matcher
from errok_parser.lexer.pattern import parse_pattern, shortest_text

# Of the places that a failed search passed, one in this many is remembered.
MEMO_SPACING = 8

# To learn that a block never closes takes a search to the end of the text, on every keystroke.
# So failed searches leave this behind: for a kind of block, and a place counted from the end of
# the text, how many levels the rest of the text closes. It stays true across an earlier edit.
UnclosedMemo = dict[tuple["Block", int, int], int]


class Block:
    def __init__(self, rule: TokenRule, delimited: Delimited) -> None:
        self.rule = rule
        self.delimited = delimited

    @cached_property
    def inner(self) -> Dfa:
        """Pattern 0 closes a level, pattern 1 may open one, and the rest are passed over."""
        closer, nest, opaque, _, _ = self.delimited
        sources = (closer, *([nest] if nest else []), *opaque)
        return Dfa([parse_pattern(source, self.rule.caseless) for source in sources])

    @cached_property
    def stops(self) -> re.Pattern[str]:
        return self.inner.first_characters()

    @cached_property
    def opening(self) -> str:
        source = self.rule.source
        return source if self.rule.literal else shortest_text(parse_pattern(source).body)

    def closing(self, opener: str) -> str:
        """Text that would close the block which `opener` begins."""
        text = shortest_text(self.inner.patterns[0].body)
        fence = self.delimited.fence
        return text[:1] + fence * (opener.count(fence) - text.count(fence)) + text[1:]


class BlockFinder:
    """Finds the ends of blocks in one text."""

    def __init__(self, matcher: Matcher, memo: UnclosedMemo) -> None:
        self.matcher = matcher
        self.memo = memo
        self._barren_from: dict[Block, int] = {}

    def find_end(self, block: Block, opener: str, at: int) -> tuple[int, int] | None:
        """The end of a block whose inside starts at `at`, and how far the search looked."""
        text, longest, memo = self.matcher.text, self.matcher.longest, self.memo
        inner, search = block.inner, block.stops.search
        fence = block.delimited.fence
        fences = opener.count(fence) if fence else 0
        nests = 1 if block.delimited.nest else None
        barren_from = self._barren_from.get(block, len(text))
        depth, looked = 1, at
        passed: list[tuple[int, int]] = []
        closed_later = 0
        while True:
            stop = search(text, at) if at < barren_from else None
            if stop is None:
                self._barren_from[block] = min(at, barren_from)
                break
            start = stop.start()
            if memo:
                known = memo.get((block, fences, len(text) - start), depth)
                if known < depth:
                    closed_later = known
                    break
            passed.append((start, depth))
            number, at, seen = longest(inner, start)
            looked = max(looked, seen)
            is_delimiter = number == 0 or number == nests
            if number == NO_MATCH or (
                is_delimiter and fence and text.count(fence, start, at) != fences
            ):
                at = start + 1
            elif is_delimiter:
                depth += 1 if number else -1
                if not depth:
                    return at, looked
        lowest = depth - closed_later
        for index in range(len(passed) - 1, -1, -1):
            start, depth = passed[index]
            lowest = min(lowest, depth)
            if index % MEMO_SPACING == MEMO_SPACING - 1:
                memo[block, fences, len(text) - start] = depth - lowest
        return None


def memo_after_edit(memo: UnclosedMemo, unchanged_tail: int) -> UnclosedMemo:
    return {key: closed for key, closed in memo.items() if key[2] <= unchanged_tail}
