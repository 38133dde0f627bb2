"""Candidates that lex the text differently: a string or block ends early, or was never opened."""

from __future__ import annotations

import re
from collections.abc import Iterator

from errok_parser.diagnostics import Span
from errok_parser.lexer.matcher import Matcher
from errok_parser.lexer.modes import Lexicon
from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate, Relexed
from errok_parser.recovery.cuts import Cutter
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.relexing import relexed_token, resumed
from errok_parser.recovery.scene import QUOTES, Point, Scene
from errok_parser.rules import END, INVALID
from errok_parser.tree import UNOPENED, Token

MERGE_MARKERS = re.compile(r"(?:(?:(?:<{7}|>{7}|\|{7})(?: .*)?|={7})\r?(?:\n|\Z))+")


def lexical_repairs(scene: Scene) -> Iterator[Candidate]:
    for point in scene.recent:
        yield from Cutter(scene, point, point.lexeme).candidates()
        yield from _ended_comments(scene, point)
        yield from _supplied_openers(scene, point)
    if _has_long_strings(scene.found.mode.lexicon) and (start := scene.first_run_on_string()):
        # The slip may as well be a lost quote earlier on that line.
        for point in Scene(scene.tools, start).history:
            yield from Cutter(
                scene, point._replace(cost=0.0), point.lexeme, suspected=True
            ).candidates()
            if point.lexeme.indent is not None:
                break


def _has_long_strings(lexicon: Lexicon) -> bool:
    samples = (f"{quote}a\na{quote}" for quote in QUOTES)
    return any(Matcher(text).longest(lexicon.dfa, 0)[1] == len(text) for text in samples)


def _ended_comments(scene: Scene, point: Point) -> Iterator[Candidate]:
    """A comment that holds its own opener again may have been closed by a later one's closer."""
    lexeme = point.lexeme
    pad = 0
    for count, piece in enumerate(lexeme.token.trivia):
        text = piece.text if isinstance(piece, Token) else ""
        if not text[:1].isspace() and "\n" in text.rstrip() and text[:2] in text[2:]:
            token = Token(piece.symbol, text, lexeme.token.trivia[:count], pad)
            comment = Lexeme(token, lexeme.offset, lexeme.mode, None)
            dearer = point._replace(cost=point.cost + costs.END_EARLY - costs.END_UNCLOSED)
            yield from Cutter(scene, dearer, comment).candidates()
        pad += piece.width


def _supplied_openers(scene: Scene, point: Point) -> Iterator[Candidate]:
    stream, lexeme = scene.stream, point.lexeme
    for block in lexeme.mode.lexicon.blocks:
        if not block or not block.delimited.code or lexeme.symbol == END:
            continue
        if not scene.simulator.step(point.stack, block.rule.symbol):
            continue
        found = stream.scanner.blocks.find_end(block, block.opening, lexeme.start)
        if found is None or found[0] <= scene.found.start:
            continue
        end = found[0]
        cost = costs.SUPPLY_OPENER + costs.STARTS_LINE * (lexeme.indent is not None)
        passed = [p.lexeme for p in scene.recent[1:] if p.lexeme.offset >= lexeme.offset]
        structure = sum(not x.token.text[:1].isalnum() for x in passed)
        cost += costs.SWALLOW_STRUCTURE * structure + costs.SPLITS_WORD * (not lexeme.token.pad)
        own = stream.indent_at(lexeme.start)
        lines = min(stream.lines_between(lexeme.start, end) - 1, costs.CUT_LINES)
        outdented = sum(
            indent < own and stream.text[start].isalpha()
            for start, indent in stream.lines_after(lexeme.start, lines)
        )
        cost += costs.SWALLOW_OUTDENTED_LINE * outdented
        token = relexed_token(scene, lexeme, block.rule.symbol, end, UNOPENED)
        closer = Span(end - len(block.closing(block.opening)), end)
        relexed = Relexed(token, "unopened", block.opening, closer, is_block=True)
        for candidate in resumed(scene, point, relexed, cost):
            yield candidate._replace(swallows_to=end)


def skipped_marker(scene: Scene) -> Candidate | None:
    """A merge conflict's marker near the error is its cause, so this candidate has no rivals."""
    stream = scene.stream
    for point in reversed(scene.recent):
        lexeme = point.lexeme
        marker = lexeme.indent == 0 and MERGE_MARKERS.match(stream.text, lexeme.start)
        if marker:
            end = lexeme.start + len(marker[0].rstrip())
            token = relexed_token(scene, lexeme, INVALID, end, 0)
            relexed = Relexed(
                token, "marker", "", Span(lexeme.start, lexeme.start + 7), is_trivia=True
            )
            resume = stream.at(end, lexeme.mode)
            if scene.simulator.step(point.stack, resume.symbol):
                return Candidate(0.0, point, point.stack, resume, relexed=relexed)
    return None
