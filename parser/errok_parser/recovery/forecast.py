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
        scene = self._scene
        stream, move = scene.stream, scene.layout.after
        previous = scene.knowledge.machine.accessing[candidate.point.stack.state]
        resume, first = candidate.resume, candidate.point.lexeme
        nesting = Nesting(before.level, before.line)
        resume_indent = None if candidate.leading else resume.indent
        indent = first.indent if candidate.leading or first.offset < resume.offset else None
        if candidate.popped_to:
            if stream.lines_between(candidate.popped_to[2], resume.offset):
                nesting = nesting._replace(line=stream.indent_at(resume.offset))
        elif candidate.inserted or (candidate.relexed and not candidate.relexed.is_trivia):
            for symbol in (ERROR,) * bool(candidate.relexed) + candidate.inserted:
                nesting = move(
                    nesting, scene.knowledge.as_bracket(previous, symbol), indent, 0, True
                )
                previous, indent = symbol, None
        elif resume_indent is None:
            resume_indent = indent
        elif indent is not None and first.symbol not in scene.knowledge.brackets:
            # Many styles indent a line that goes on, so to drop one explains nothing.
            dropped = move(nesting, first.symbol, indent, 0)
            nesting = dropped if dropped.strain == UNEXPLAINED_INDENT else nesting
        symbol = scene.knowledge.as_bracket(previous, resume.symbol)
        key = nesting.level, nesting.line, resume, symbol, resume_indent, stop
        if key not in self._strains:
            start = Nesting(nesting.level, nesting.line)
            self._strains[key] = self._strain_ahead(start, resume, symbol, resume_indent, stop)
        return nesting.strain + self._strains[key]

    def _strain_ahead(
        self, nesting: Nesting, lexeme: Lexeme, symbol: int, indent: int | None, stop: int
    ) -> int:
        scene = self._scene
        move, after, brackets = scene.layout.after, scene.stream.after, scene.knowledge.brackets
        body = scene.found if scene.found.indent is not None else scene.next_line
        near = scene.stream.line_end((body or scene.found).start)
        as_bracket, has_tags = scene.knowledge.as_bracket, bool(scene.knowledge.tags)
        at_body = None
        while lexeme.start < stop and lexeme.symbol != END:
            if at_body is None and body and lexeme.start >= body.start:
                at_body = Nesting(nesting.level, nesting.line)
            if indent is not None or symbol in brackets:
                strain = nesting.strain
                nesting = move(nesting, symbol, indent, 0)
                # Further on, a deeper line is mere noise, and would favour swallowing text.
                if lexeme.start > near and nesting.strain - strain == UNEXPLAINED_INDENT:
                    nesting = nesting._replace(strain=strain)
            lexeme = lexeme.next or after(lexeme)
            symbol = as_bracket(symbol, lexeme.symbol) if has_tags else lexeme.symbol
            indent = lexeme.indent
        # The line that ends a long block shows what its header opened, even past the horizon.
        if at_body and scene.block_end and scene.block_end[0].start >= stop:
            symbol = ERROR
            for lexeme in scene.block_end:
                symbol = as_bracket(symbol, lexeme.symbol)
                at_body = move(at_body, symbol, lexeme.indent, 0)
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
        place: Lexeme | None = resume
        is_edit = not candidate.popped_to and not candidate.relexed
        if is_edit and first.offset < resume.offset and first.indent is not None:
            count += self._joins_lines(candidate)
        elif candidate.leading and candidate.inserted[0] not in scene.knowledge.closers:
            count += self._runs_on(candidate.point.stack, candidate.inserted[0], first)
            place = None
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

    def _joins_lines(self, candidate: Candidate) -> bool:
        """Whether it drops the start of a line, to finish the line before with the rest."""
        scene, knowledge = self._scene, self._scene.knowledge
        _, stack, first, _ = candidate.point
        symbol = (*candidate.inserted, candidate.resume.symbol)[0]
        if candidate.resume.indent is not None:
            return False
        # A line that begins with a keyword was hardly meant to go on with the one before.
        is_keyword = first.symbol in knowledge.keywords - knowledge.line_starters
        if is_keyword and symbol not in knowledge.closers | knowledge.middles:
            follows_separator = knowledge.machine.accessing[stack.state] in knowledge.separators
            if follows_separator or not scene.begins_item(stack, symbol):
                return True
        return self._runs_on(stack, symbol, first)

    def _runs_on(self, stack: Stack, symbol: int, place: Lexeme) -> bool:
        scene, knowledge = self._scene, self._scene.knowledge
        if place.indent is None or not place.offset:
            return False
        if place.indent > scene.stream.indent_at(place.offset - 1):
            return False
        if symbol in knowledge.line_starters:
            return self._opens_value_after_gap(stack, symbol, place)
        if symbol in knowledge.separators:
            return not scene.layout.begins_lines(symbol)
        after = scene.simulator.step(stack, symbol)
        if after is None or scene.begins_item(stack, symbol):
            return False
        taken_as = knowledge.machine.accessing[after.state]
        return taken_as in knowledge.values or taken_as not in knowledge.keywords

    def _opens_value_after_gap(self, stack: Stack, symbol: int, place: Lexeme) -> bool:
        """An opener may go on with the line before. Past a blank line, it hardly gives a value."""
        scene, knowledge = self._scene, self._scene.knowledge
        if symbol not in knowledge.closers_of or not scene.stream.is_apart(place):
            return False
        if scene.begins_item(stack, symbol):
            return False
        return scene.first_completion(stack) in knowledge.values
