"""The places where a string or block that lacks its closer may have been meant to end."""

from __future__ import annotations

import re
from collections.abc import Iterator

from errok_parser.diagnostics import Span
from errok_parser.lexer.matcher import Matcher
from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate, Relexed
from errok_parser.recovery.lexemes import TAB_WIDTH, Lexeme
from errok_parser.recovery.relexing import relexed_token, resumed
from errok_parser.recovery.scene import Point, Scene
from errok_parser.rules import INVALID
from errok_parser.tree import UNCLOSED

MAX_INLINE_CUTS = 40
MAX_PLAUSIBLE_LINE_CUTS = 3
PLAUSIBLE_TOKENS = 4

_GAP = re.compile(r"(?<=\S)\s|[^\w\s]")


class Cutter:
    """Ends the string or block that begins at a lexeme, at each place where it might have."""

    def __init__(self, scene: Scene, point: Point, lexeme: Lexeme, suspected: bool = False) -> None:
        self.scene, self.point, self.lexeme = scene, point, lexeme
        self.stream, self.text = scene.stream, scene.stream.text
        self.lexicon = lexeme.mode.lexicon
        self.start = lexeme.start
        self.suspected = suspected  # though it may be far from the error
        self.is_block = False
        self.unclosed = lexeme.symbol == INVALID
        self.symbol, self.inside, self.delimiter = lexeme.symbol, self.start + 1, ""

    def candidates(self) -> Iterator[Candidate]:
        first = self.lexeme.token.text[:1]
        if not first or first.isalnum() or self.lexeme.symbol in self.scene.knowledge.spellings:
            return
        dfa = self.lexicon.dfa
        number, end, looked = self.stream.scanner.matcher.longest(dfa, self.start)
        block = self.lexicon.blocks[number] if number >= 0 else None
        if block:
            self.symbol, self.inside, self.is_block = block.rule.symbol, end, True
            self.delimiter = block.closing(self.text[self.start : end])
            yield from self._block_cuts(block.opening, block.delimited.code)
        elif self.symbol in self.lexicon.skipped and not self.unclosed:
            # A comment that a pattern describes: its ends are taken to be two characters each.
            self.inside, self.is_block = self.start + 2, True
            self.delimiter = self.lexeme.token.text[-2:]
            yield from self._block_cuts(self.lexeme.token.text[:2], is_code=False)
        elif self.unclosed:
            yield from self._string_cuts(first, looked - 1)
        elif end - self.start > 2 and self.text[end - 1] == first:
            self.delimiter = first
            line_end = self.stream.line_end(self.start)
            self.is_block = line_end < end or self.suspected
            cost = costs.END_RUN_ON if self.suspected else costs.END_EARLY
            if line_end < end:
                yield from self._line_cuts(line_end, cost)
            elif self.suspected or self._is_on_error_line():
                yield from self._inline_cuts(end, cost)

    def _line_cuts(self, line_end: int, cost: float) -> Iterator[Candidate]:
        yield from self._inline_cuts(line_end, cost)
        yield from self._cut(self._trimmed(line_end), cost + costs.END_LATER * MAX_INLINE_CUTS)

    def _string_cuts(self, quote: str, failed_at: int) -> Iterator[Candidate]:
        # Only a token that its first character can also end is a string.
        sample = quote + "a" + quote
        number, end, _ = Matcher(sample).longest(self.lexicon.dfa, 0)
        if end < len(sample):
            return
        self.symbol, self.delimiter = self.lexicon.rules[number].symbol, quote
        line_end = self.stream.line_end(self.start)
        closer = self.text.find(quote, failed_at, line_end)
        if closer >= 0:
            wrong = Span(failed_at - (self.text[failed_at - 1] == "\\"), failed_at + 1)
            for candidate in self._cut(closer + 1, costs.END_MALFORMED):
                assert candidate.relexed
                relexed = candidate.relexed._replace(kind="malformed", landmark=wrong)
                yield candidate._replace(relexed=relexed)
        yield from self._line_cuts(line_end, costs.END_UNCLOSED)

    def _block_cuts(self, opening: str, is_code: bool) -> Iterator[Candidate]:
        stream = self.stream
        limit = len(self.text) + 1 if self.unclosed else self.lexeme.end
        if not self.unclosed and not self._may_have_run_on(is_code):
            return
        cost = costs.END_UNCLOSED if self.unclosed or not is_code else costs.END_EARLY
        if not self.unclosed:  # else the opener is a token, and edits can delete it
            opener = relexed_token(self.scene, self.lexeme, INVALID, self.inside, 0)
            stray = Relexed(opener, "stray", "", Span(self.start, self.inside), is_trivia=True)
            yield from resumed(self.scene, self.point, stray, cost + costs.STRAY_OPENER)
        line_end = stream.line_end(self.start)
        is_prose = self.symbol in self.lexicon.skipped
        yield from self._inline_cuts(line_end, cost + costs.END_IN_LINE * (is_code or is_prose))
        cost += costs.END_LATER * MAX_INLINE_CUTS
        body_indent = self._body_indent(line_end)
        plausible = 0
        for start, indent in stream.lines_after(self.start, costs.CUT_LINES):
            if line_end >= limit or plausible == MAX_PLAUSIBLE_LINE_CUTS:
                return
            like_code = self.text[start].isalnum() or self.text[start] in "_/" + opening[-1]
            inside = is_code and like_code and indent >= body_indent
            extra = costs.END_INSIDE_CODE if inside else 0.0
            for candidate in self._cut(
                self._trimmed(line_end), cost + extra + costs.END_LATE * plausible
            ):
                plausible += not inside and self._goes_on(candidate)
                yield candidate
            line_end = stream.line_end(start)
            cost += costs.END_LATER if is_code or is_prose else costs.SWALLOW_LINE
        if line_end < limit:
            yield from self._cut(self._trimmed(line_end), cost + costs.END_LATE * plausible)

    def _is_on_error_line(self) -> bool:
        return not self.stream.lines_between(self.lexeme.end, self.scene.found.start)

    def _may_have_run_on(self, is_code: bool) -> bool:
        """Whether a closed block spans lines as it should not."""
        stream, end = self.stream, self.lexeme.end
        if stream.line_end(self.start) >= end:
            return not is_code and self._is_on_error_line()
        own, last_line = stream.indent_at(self.start), stream.line_start(end)
        inner = stream.lines_after(self.start, stream.lines_between(self.start, last_line) - 1)
        return not is_code or any(
            indent < own and self.text[start] != "#" for start, indent in inner
        )

    def _body_indent(self, line_end: int) -> int:
        code = self.text[self.inside : line_end].lstrip()
        if code:
            before = self.text[self.stream.line_start(self.start) : line_end - len(code)]
            return len(before.expandtabs(TAB_WIDTH))
        first = next(self.stream.lines_after(self.start, costs.CUT_LINES), (0, 0))[1]
        own = self.stream.indent_at(self.start)
        # Some styles put the code at the same depth as an opener that has a line to itself.
        return max(first, own + (self.lexeme.indent is None))

    def _goes_on(self, candidate: Candidate) -> bool:
        ahead = self.stream.onwards(candidate.resume, PLAUSIBLE_TOKENS)
        return self.scene.simulator.run(candidate.stack, (x.symbol for x in ahead)) is not None

    def _inline_cuts(self, end: int, cost: float) -> Iterator[Candidate]:
        end = min(self._trimmed(end), self.inside + 2000)
        gaps = [gap.start() for gap in _GAP.finditer(self.text, self.inside + 1, end)]
        cuts = list(dict.fromkeys(map(self._trimmed, gaps)))
        half = MAX_INLINE_CUTS // 2
        for number, cut in enumerate(cuts[:half] + cuts[half:][-half:]):
            yield from self._cut(cut, cost + costs.END_LATER * number)

    def _trimmed(self, end: int) -> int:
        while end > self.inside and self.text[end - 1].isspace():
            end -= 1
        return end

    def _cut(self, end: int, cost: float) -> Iterator[Candidate]:
        token = relexed_token(self.scene, self.lexeme, self.symbol, end, UNCLOSED)
        is_trivia = self.symbol in self.lexicon.skipped
        opener = Span(self.start, self.inside)
        relexed = Relexed(token, "unclosed", self.delimiter, opener, is_trivia, self.is_block)
        yield from resumed(self.scene, self.point, relexed, cost)
