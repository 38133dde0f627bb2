"""What a candidate would do to the layout of the lines around and after the error."""

from __future__ import annotations

from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate
from errok_parser.recovery.layout import UNEXPLAINED_INDENT, Nesting
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.scene import Scene
from errok_parser.rules import END, ERROR
from errok_parser.simulation import Stack


class Forecast:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._strains: dict[tuple[object, ...], int] = {}

    def strain(self, candidate: Candidate, before: Nesting, stop: int) -> int:
        """The strain from the candidate's start up to `stop`, where its trial ended."""
        stream, move = self._scene.stream, self._scene.layout.after
        resume, first = candidate.resume, candidate.point.lexeme
        nesting = Nesting(before.level, before.line)
        resume_indent = None if candidate.leading else resume.indent
        indent = first.indent if candidate.leading or first.offset < resume.offset else None
        if candidate.popped_to:
            if stream.lines_between(candidate.popped_to[2], resume.offset):
                nesting = nesting._replace(line=stream.indent_at(resume.offset))
        elif candidate.inserted or (candidate.relexed and not candidate.relexed.is_trivia):
            for symbol in (ERROR,) * bool(candidate.relexed) + candidate.inserted:
                nesting, indent = move(nesting, symbol, indent, 0, True), None
        elif resume_indent is None:
            resume_indent = indent
        key = nesting.level, nesting.line, resume, resume_indent, stop
        if key not in self._strains:
            start = Nesting(nesting.level, nesting.line)
            self._strains[key] = self._strain_ahead(start, resume, resume_indent, stop)
        return nesting.strain + self._strains[key]

    def _strain_ahead(self, nesting: Nesting, lexeme: Lexeme, indent: int | None, stop: int) -> int:
        scene = self._scene
        move, after, brackets = scene.layout.after, scene.stream.after, scene.knowledge.brackets
        body = scene.found if scene.found.indent is not None else scene.next_line
        near = scene.stream.line_end((body or scene.found).start)
        at_body = None
        while lexeme.start < stop and lexeme.symbol != END:
            if at_body is None and body and lexeme.start >= body.start:
                at_body = Nesting(nesting.level, nesting.line)
            if indent is not None or lexeme.symbol in brackets:
                strain = nesting.strain
                nesting = move(nesting, lexeme.symbol, indent, 0)
                # Further on, a deeper line is mere noise, and would favour swallowing text.
                if lexeme.start > near and nesting.strain - strain == UNEXPLAINED_INDENT:
                    nesting = nesting._replace(strain=strain)
            lexeme = lexeme.next or after(lexeme)
            indent = lexeme.indent
        # The line that ends a long block shows what its header opened, even past the horizon.
        if at_body and scene.block_end and scene.block_end[0].start >= stop:
            for lexeme in scene.block_end:
                at_body = move(at_body, lexeme.symbol, lexeme.indent, 0)
            return nesting.strain + at_body.strain
        return nesting.strain

    def run_on_lines(self, candidate: Candidate) -> int:
        """How many lines around the error go on with the line before, at no deeper indent."""
        scene = self._scene
        first, resume = candidate.point.lexeme, candidate.resume
        count = sum(
            self._runs_on(point.stack, point.lexeme.symbol, point.lexeme)
            for point in scene.recent
            if point.lexeme.indent is not None and point.lexeme.offset < first.offset
        )
        place = None if candidate.leading else resume
        if candidate.leading or (first.offset < resume.offset and resume.indent is None):
            if candidate.inserted and not candidate.relexed:
                count += self._runs_on(candidate.point.stack, candidate.inserted[0], first)
            elif not candidate.popped_to and not candidate.relexed:
                place = first
        last = (scene.next_line or scene.found).start
        stack: Stack | None = candidate.stack
        for _ in range(costs.LINE_TOKENS):
            if not stack or resume.start > last or resume.symbol == END:
                break
            if place and place.indent is not None:
                count += self._runs_on(stack, resume.symbol, place)
            stack = scene.simulator.step(stack, resume.symbol)
            place = resume = scene.stream.after(resume)
        return count

    def _runs_on(self, stack: Stack, symbol: int, place: Lexeme) -> bool:
        scene, knowledge = self._scene, self._scene.knowledge
        if place.indent is None or not place.offset or symbol in knowledge.line_starters:
            return False
        after = scene.simulator.step(stack, symbol)
        if after is None or knowledge.is_between_items(after.below.state):
            return False
        return place.indent <= scene.stream.indent_at(place.offset - 1)
