"""The default recovery: candidates of every kind compete, and the likeliest is applied.

It reads only the text and the tokens on the stack, never how they came to be there, so a reparse
recovers exactly as a fresh parse does.
"""

from __future__ import annotations

from itertools import islice

from errok_parser.diagnostics import Diagnostic
from errok_parser.lexer.modes import ModeStack
from errok_parser.lexer.scanner import Scanner
from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate, elements_of
from errok_parser.recovery.knowledge import Knowledge
from errok_parser.recovery.layout import Layout
from errok_parser.recovery.lexemes import Lexeme, Stream
from errok_parser.recovery.lexical import skipped_marker
from errok_parser.recovery.reports import Reports
from errok_parser.recovery.scene import Point, Scene, Tools
from errok_parser.recovery.search import search
from errok_parser.rules import END
from errok_parser.simulation import Simulator, Stack
from errok_parser.stack import Frame

Resumption = tuple[Frame, ModeStack]


class Resilient:
    """Recovers from the errors of one text, in turn."""

    def __init__(self, knowledge: Knowledge, scanner: Scanner) -> None:
        stream = Stream(scanner)
        simulator = Simulator(knowledge.machine)
        self._tools = Tools(knowledge, stream, simulator, Layout(knowledge, stream), {})
        self._reports = Reports(self._tools)
        self._recoveries = 0
        self.tokens_left = 0  # of the text's limit, which skipped tokens use up too

    def finish(self) -> list[Diagnostic]:
        self._tools.simulator.release()
        return self._reports.in_order()

    def recover(self, frame: Frame, mode: ModeStack) -> Resumption | None:
        """Where to go on from, or None if no tokens could ever finish this stack."""
        tools = self._tools
        tools.stream.forget()
        frame, _ = tools.knowledge.machine.rewound(frame, frame[2])
        scene = Scene(tools, tools.point(frame, mode))
        self._recoveries += 1
        if self._recoveries > costs.MAX_RECOVERIES:
            self._reports.add_too_many(scene)
            return self._apply(self._last_resort(scene.here))
        if scene.here.stack.depth > costs.MAX_DEPTH:
            self._reports.add(scene, None, False, [])
            return self._apply(self._last_resort(scene.here))
        if marker := skipped_marker(scene):
            self._reports.add(scene, marker, True, [])
            return self._apply(marker)
        ranking, detour, _ = search(scene)
        best = ranking.best
        if detour:
            self._reports.add(scene, detour.repair, True, [])
            return detour.point.frame, mode
        candidate = best.candidate if best else self._last_resort(scene.here)
        self._reports.add(scene, candidate, bool(best and best.is_trusted), ranking.rivals())
        return self._apply(candidate)

    def _apply(self, candidate: Candidate | None) -> Resumption | None:
        if candidate is None:
            return None
        frame = self._tools.knowledge.machine.fed(*elements_of(candidate, self._tools.stream))
        resume = candidate.resume
        return frame and (frame, resume.token.next_mode or resume.mode)

    def _last_resort(self, point: Point) -> Candidate | None:
        """Skip to the first tokens that fit once a few of the open constructs are finished."""
        tools = self._tools
        completion = tools.completions(point.stack)
        steps = list(islice(completion, costs.COMPLETION_TOKENS))
        lexeme = point.lexeme
        while True:
            if lexeme.symbol == END and point.stack.depth <= costs.MAX_DEPTH:
                steps += completion
            for count, stack in enumerate((point.stack, *(stack for _, stack in steps))):
                if tools.simulator.step(stack, lexeme.symbol) and self._goes_on(stack, lexeme):
                    inserted = tuple(terminal for terminal, _ in steps[:count])
                    return Candidate(0.0, point, stack, lexeme, inserted)
            if lexeme.symbol == END or not self.tokens_left:
                return None
            self.tokens_left -= 1
            lexeme = tools.stream.after(lexeme)

    def _goes_on(self, stack: Stack, lexeme: Lexeme) -> bool:
        for ahead in self._tools.stream.onwards(lexeme, costs.LAST_RESORT_TOKENS):
            after = self._tools.simulator.step(stack, ahead.symbol)
            if ahead.symbol == END:  # what is still open there gets finished by itself
                final = self._tools.knowledge.machine.final
                return ahead is not lexeme or (after is not None and after.state == final)
            if after is None:
                return False
            stack = after
        return True
