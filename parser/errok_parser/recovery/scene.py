"""The surroundings of one error: the places where a repair may start, and what follows them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from errok_parser.lexer.modes import ModeStack
from errok_parser.recovery import costs
from errok_parser.recovery.knowledge import Knowledge
from errok_parser.recovery.layout import Layout
from errok_parser.recovery.lexemes import Lexeme, Stream
from errok_parser.recovery.phrases import Phrase
from errok_parser.rules import END
from errok_parser.simulation import Simulator, Stack
from errok_parser.stack import BOTTOM, Frame
from errok_parser.tree import Token

QUOTES = ("'", '"', "`")
_OPENING_QUOTE = re.compile(r"..\w|[\s(\[{=,].[^\s)\]},;]|[ (\[{=,]. ", re.S)


class Point(NamedTuple):
    """The parser just after a shift, with the token that comes next."""

    frame: Frame
    stack: Stack
    lexeme: Lexeme
    cost: float = 0.0  # of blaming a place this far before the error


class Tools(NamedTuple):
    """What lasts for a whole text."""

    knowledge: Knowledge
    stream: Stream
    simulator: Simulator
    layout: Layout
    next_phrases: dict[Stack, Stack]  # past the reductions that need no token

    def point(self, frame: Frame, mode: ModeStack, cost: float = 0.0) -> Point:
        return Point(frame, self.simulator.stack_of(frame), self.stream.at(frame[2], mode), cost)

    def completions(self, stack: Stack) -> Iterator[tuple[int, Stack]]:
        """Token by token, the cheapest way to finish all that is open, and the stack after each."""
        for phrase in self._phrases(stack):
            for terminal in phrase:
                after = self.simulator.step(stack, terminal)
                if after is None or terminal == END:
                    return
                stack = after
                yield terminal, stack

    def _phrases(self, stack: Stack) -> Iterator[Phrase]:
        """A right-recursive list ends in one reduction for each item, so those are made once."""
        completion = self.knowledge.phrases.completion
        steps = completion(self.simulator, stack)
        passed: list[Stack] = []
        while step := next(steps, None):
            virtual, phrase = step
            if phrase:
                self.next_phrases.update(dict.fromkeys(passed, virtual))
                passed.clear()
                yield phrase
            elif virtual in self.next_phrases:
                steps = completion(self.simulator, self.next_phrases[virtual])
            else:
                passed.append(virtual)


class Scene:
    def __init__(self, tools: Tools, here: Point) -> None:
        self.tools = tools
        self.knowledge, self.stream, self.simulator, self.layout, _ = tools
        self.here = here
        self.found = here.lexeme  # the token that the parser cannot take
        self._dedents: dict[Lexeme, list[Lexeme]] = {}

    @cached_property
    def history(self) -> list[Point]:
        """The points from the error backwards, to the start of a line, but not past a repair."""
        points, lines = [self.here], 0
        for back in range(costs.LINE_TOKENS):
            frame = points[-1].frame
            token = frame[1]
            if frame is BOTTOM or not isinstance(token, Token) or token.mode is None:
                break
            if token.damaged or (back >= costs.TOKENS_BACK and self._has_two_lines(points)):
                break
            lines += points[-1].lexeme.indent is not None
            cost = costs.FIRST_TOKEN_BACK + costs.TOKEN_BACK * back
            cost += costs.LINE_BACK * min(lines, 3)
            earlier = self.knowledge.machine.unshifted(frame)
            points.append(self.tools.point(earlier, token.mode, cost))
        return points

    def _has_two_lines(self, points: list[Point]) -> bool:
        """Whether the points reach the start of the line that the slip is probably on."""
        starts = [n for n, point in enumerate(points) if point.lexeme.indent is not None]
        return len(starts) > 1 or (len(starts) == 1 and starts[0] > 3)

    @cached_property
    def recent(self) -> list[Point]:
        return self.history[: costs.TOKENS_BACK + 1]

    def first_run_on_string(self) -> Point | None:
        """Where strings may span lines, one lost quote turns all the later ones inside out. So go
        back to the first of a series of strings that end with what looks like an opening quote."""
        frame, found, since = self.here.frame, None, 0
        for _ in range(costs.CUT_LINES):
            token = frame[1]
            if not isinstance(token, Token) or token.damaged or since > costs.RUN_ON_TOKENS:
                break
            is_long = token.text[:1] in QUOTES and "\n" in token.text.replace("\r", "\n")
            is_run_on = is_long and _OPENING_QUOTE.match(self.stream.text, frame[2] - 2)
            frame, since = self.knowledge.machine.unshifted(frame), since + 1
            if token.mode and is_run_on:
                found, since = self.tools.point(frame, token.mode), 0
        return found

    @cached_property
    def ahead(self) -> list[Lexeme]:
        return list(self.stream.onwards(self.found, costs.TOKENS_AHEAD))

    @cached_property
    def horizon(self) -> int:
        """A candidate that parses up to this offset has passed."""
        last = self.ahead[-1]
        return last.end + (last.symbol == END)

    @cached_property
    def next_line(self) -> Lexeme | None:
        """The first token of the line after the error's."""
        later = (x for x in self.ahead[1:] if x.indent is not None or x.symbol == END)
        return next(later, None)

    def first_completion(self, stack: Stack) -> int | None:
        return next((terminal for terminal, _ in islice(self.tools.completions(stack), 1)), None)

    def begins_item(self, stack: Stack, terminal: int) -> bool:
        """Whether this token would begin the text, or the next item of a list."""
        after = self.simulator.step(stack, terminal)
        return after is not None and (
            not stack.depth or self.knowledge.is_between_items(after.below.state)
        )

    def dedent_after(self, body: Lexeme, header_indent: int) -> list[Lexeme]:
        """If `body` may begin a block, the line that ends it and the next token."""
        is_indented = bool(body.indent and body.indent > header_indent)
        if not is_indented and not (self.layout.is_flat and body.indent is not None):
            return []
        if body not in self._dedents:
            ending = self._line_that_ends if is_indented else self._unpaired_closer
            self._dedents[body] = ending(body)
        return self._dedents[body]

    def _unpaired_closer(self, body: Lexeme) -> list[Lexeme]:
        knowledge, depth = self.knowledge, 0
        for lexeme in self.stream.onwards(body, costs.RUN_OFF_TOKENS):
            if not depth and lexeme.symbol in knowledge.closers:
                return list(self.stream.onwards(lexeme, 2))
            depth += (lexeme.symbol in knowledge.closers_of) - (lexeme.symbol in knowledge.closers)
        return []

    def _line_that_ends(self, body: Lexeme) -> list[Lexeme]:
        stream = self.stream
        for start in islice(stream.shallower_lines(body.start), costs.TOKENS_BACK):
            first = stream.at(stream.line_start(start), body.mode)
            if first.start == start:  # and not a comment
                line_end = stream.line_end(start)
                onwards = list(stream.onwards(first, costs.TOKENS_BACK))
                return onwards[: sum(x.start < line_end for x in onwards) + 1]
        return []

    @cached_property
    def block_end(self) -> list[Lexeme]:
        """The line that ends the indented block at or after the error, if there is one."""
        body = self.found if self.found.indent is not None else self.next_line
        if body is None or not body.offset or self.layout.is_flat:
            return []
        return self.dedent_after(body, self.stream.indent_at(body.offset - 1))
