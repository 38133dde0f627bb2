"""Candidates that insert, delete or replace tokens.

Single edits are tried up to a dozen tokens back, after Burke and Fisher. Longer ones aim at what
Diekmann and Tratt's CPCT+ finds, but in place of its open search they follow the grammar's
cheapest completions, which Python can afford on every keystroke.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from errok_parser.definition import RepairHint
from errok_parser.recovery import costs
from errok_parser.recovery.candidate import Candidate
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.lookalikes import looks_like
from errok_parser.recovery.phrases import Phrase
from errok_parser.recovery.scene import Point, Scene
from errok_parser.rules import END
from errok_parser.simulation import Stack

# How many tokens may finish the header of a bracket just opened, as `( )` after `function`.
HEADER_TOKENS = 3


class Insertion(NamedTuple):
    tokens: Phrase
    stack: Stack
    opens_block: bool = False


def single_edits(scene: Scene, point: Point, last_mode: bool = False) -> Iterator[Candidate]:
    """A token that enters a mode with no way out may have the whole rest of the text lexed anew.
    Such edits are slow and unlikely, so `last_mode` asks for them apart from the others."""
    knowledge, step = scene.knowledge, scene.simulator.step
    found = point.lexeme
    following = scene.stream.after(found)
    moves = found.mode.lexicon.moves
    if found.symbol != END and not last_mode:
        cost = deletion_cost(scene, found, following)
        yield from joined(scene, point, cost, Insertion((), point.stack), following)
    finishing = scene.first_completion(point.stack)
    for terminal in scene.simulator.acceptable(point.stack):
        stack = step(point.stack, terminal)
        if stack is None or terminal == END:
            continue
        if last_mode != (terminal in moves and not found.mode.after(terminal).lexicon.moves):
            continue
        relexes = terminal in moves or found.symbol in moves
        if relexes or step(stack, found.symbol):
            cost = insertion_cost(scene, (terminal,), finishing)
            if terminal != finishing and found.symbol in knowledge.closers_of.get(terminal, ()):
                cost = costs.INSERT_VALUE  # an empty pair of brackets is a value too
            yield from joined(scene, point, cost, Insertion((terminal,), stack), found)
        if found.symbol not in (END, terminal) and (relexes or step(stack, following.symbol)):
            cost = costs.REPLACE + costs.NUDGE * (terminal in knowledge.values)
            if RepairHint(found.symbol, terminal) in knowledge.hints:
                cost = costs.HINTED
            elif looks_like(found.token.text, knowledge.spellings.get(terminal, "")):
                is_equals = found.token.text[0] == "="
                cost = costs.REPLACE_EQUALS if is_equals else costs.REPLACE_LOOKALIKE
            elif terminal == finishing or terminal in knowledge.separators:
                cost -= costs.NUDGE
            yield from joined(scene, point, cost, Insertion((terminal,), stack), following)


def longer_edits(scene: Scene) -> Iterator[Candidate]:
    """Finish what is half typed, or give up part of a line and keep what it opens or closes."""
    history = scene.history
    line_starts = [n for n, point in enumerate(history) if point.lexeme.indent is not None][:2]
    ends = [*scene.ahead[:4], *filter(None, [scene.next_line])]
    for back in sorted({*range(min(3, len(history))), *line_starts}):
        point = history[back]
        earlier = [history[n].lexeme for n in line_starts if n <= back]
        resumes = {x.offset: x for x in (*earlier, *(ends if back < 3 else (ends[0], ends[-1])))}
        finishing = scene.first_completion(point.stack)
        finishes = [
            (insertion_cost(scene, insertion.tokens, finishing), insertion)
            for insertion in finishing_insertions(scene, point.stack)
        ]
        for resume in resumes.values():
            skipped = scene.stream.between(point.lexeme, resume)
            skip = _skip_cost(scene, skipped)
            is_single = len(skipped) < 2 and back <= costs.TOKENS_BACK
            openings = [(opening_cost(i), i) for i in opening_insertions(scene, point, resume)]
            for cost, insertion in finishes + openings:
                if is_single and len(insertion.tokens) < 2 and not insertion.opens_block:
                    continue  # `single_edits` has made it, and knows its price better
                both = _mix_cost(scene, point, insertion) if skip and cost else 0.0
                yield from joined(scene, point, skip + cost + both, insertion, resume)


def _mix_cost(scene: Scene, point: Point, insertion: Insertion) -> float:
    """Skipping and inserting on one line are one slip. To finish a line and drop the next is two,
    unless what is inserted are the brackets of the dropped line."""
    drops_next_line = point.lexeme.indent is not None
    if drops_next_line and scene.knowledge.brackets.isdisjoint(insertion.tokens):
        return costs.FAILS
    return costs.SAME_SLIP


def finishing_insertions(scene: Scene, stack: Stack) -> Iterator[Insertion]:
    """Nothing, then ever more of the cheapest completion; each also with a separator after it."""
    tokens: Phrase = ()
    yield Insertion(tokens, stack)
    for terminal, after in islice(scene.tools.completions(stack), costs.COMPLETION_TOKENS):
        tokens += (terminal,)
        yield Insertion(tokens, after)
        for separator in scene.knowledge.separators:
            separated = scene.simulator.step(after, separator)
            if separated:
                yield Insertion((*tokens, separator), separated)


def opening_insertions(scene: Scene, point: Point, body: Lexeme) -> Iterator[Insertion]:
    """If an indented block follows, the phrases that open the brackets which end that block."""
    knowledge, simulator = scene.knowledge, scene.simulator
    if not scene.layout.in_use:
        return
    dedent = scene.dedent_after(body, scene.layout.nesting_of(point.frame).level.indent)
    if not dedent or dedent[0].symbol not in knowledge.closers | knowledge.middles:
        return
    first, *others = (lexeme.symbol for lexeme in dedent)
    before: Phrase = ()
    seen: set[tuple[Phrase, int]] = set()
    completion = knowledge.phrases.completion(simulator, point.stack)
    for virtual, finishing in islice(completion, costs.ERROR_DEPTH):
        for opened, bodies in knowledge.phrases.openings(virtual.state).items():
            *outer, inner = opened
            fits = first in knowledge.closers_of[inner] | knowledge.middles_of[inner]
            fits &= all(not knowledge.closers_of[opener].isdisjoint(others) for opener in outer)
            for inside, phrase in bodies.items() if fits else ():
                if (opened, inside) not in seen:
                    found = list(_with_header(scene, point.stack, before + phrase, body))
                    seen.update([(opened, inside)] if found else [])
                    yield from found
        before += finishing
        if len(before) > costs.COMPLETION_TOKENS // 2:
            return


def _with_header(scene: Scene, stack: Stack, tokens: Phrase, body: Lexeme) -> Iterator[Insertion]:
    step = scene.simulator.step
    opened = scene.simulator.run(stack, tokens)
    if opened is None:
        return
    if step(opened, body.symbol):
        yield Insertion(tokens, opened, opens_block=True)
    for terminal, after in islice(scene.tools.completions(opened), HEADER_TOKENS):
        tokens += (terminal,)
        if step(after, body.symbol):
            yield Insertion(tokens, after, opens_block=True)


def insertion_cost(scene: Scene, tokens: Phrase, finishing: int | None) -> float:
    if not tokens:
        return 0.0
    knowledge, first = scene.knowledge, tokens[0]
    if RepairHint(None, first) in knowledge.hints:
        cost = costs.HINTED
    elif first in knowledge.values:
        cost = costs.INSERT_VALUE
    elif first == finishing or first in knowledge.closers:
        cost = costs.INSERT_FINISHING
    else:
        cost = costs.INSERT_SEPARATOR if first in knowledge.separators else costs.INSERT
    # Once a line is plainly half typed, how much it lacks says little more.
    is_one_line = sum(token in knowledge.closers for token in tokens) <= sum(
        token in knowledge.closers_of for token in tokens
    )
    dear = min(len(tokens), costs.DEAR_TOKENS) if is_one_line else len(tokens)
    return cost + costs.INSERT_NEXT * (dear - 1) + costs.INSERT_LATER * (len(tokens) - dear)


def deletion_cost(scene: Scene, found: Lexeme, following: Lexeme) -> float:
    knowledge = scene.knowledge
    if RepairHint(found.symbol, None) in knowledge.hints:
        return costs.HINTED
    if found.symbol in knowledge.vocabulary.line_breaks:
        is_continued = (following.indent or 0) > scene.stream.indent_at(found.start)
        return costs.DELETE + costs.RUN_ON_LINE * (not is_continued)
    if found.indent is None:
        return costs.DELETE
    if found.symbol in knowledge.closers:
        ends_block = found.offset and scene.stream.indent_at(found.offset - 1) > found.indent
        return costs.DELETE_BLOCK_END if ends_block else costs.DELETE
    is_lone_word = following.indent == found.indent and found.symbol not in knowledge.spellings
    return costs.DELETE_LONE_WORD if is_lone_word else costs.DELETE


def opening_cost(insertion: Insertion) -> float:
    return costs.OPEN_BLOCK + costs.OPEN_BLOCK_NEXT * len(insertion.tokens)


def _skip_cost(scene: Scene, skipped: list[Lexeme]) -> float:
    if not skipped:
        return 0.0
    count, lines = len(skipped), sum(lexeme.indent is not None for lexeme in skipped[1:])
    lines += sum("\n" in lexeme.token.text.strip() for lexeme in skipped[1:])
    lines = max(lines, count // costs.SKIPPED_LINE_TOKENS)
    # Once a line is past saving, its length says little more.
    further = min(count - 1, 3) * costs.DELETE_NEXT + count * costs.ERROR_TOKEN
    return costs.DELETE + further + lines * costs.SKIP_LINE


def _swallowing(scene: Scene, resume: Lexeme) -> tuple[float, int]:
    """The cost and the end of the first token that, in a new mode, hides others."""
    stream = scene.stream
    spans = {(known.start, known.end) for known in scene.ahead}
    for lexeme in stream.onwards(resume, costs.LINE_TOKENS):
        is_new = (lexeme.start, lexeme.end) not in spans and lexeme.token.text.strip()
        if is_new and lexeme.end > scene.found.start:
            if stream.after(lexeme).symbol == END:
                return costs.SWALLOW_REST, lexeme.end
            hidden = sum(lexeme.start < start < lexeme.end for start, _ in spans)
            return min(costs.SWALLOW_TOKEN * hidden, costs.SWALLOW_REST), lexeme.end * bool(hidden)
    return 0.0, 0


def _may_begin_line(scene: Scene, stack: Stack, tokens: Phrase) -> bool:
    """A value or a phrase that a half-typed line still lacks belongs on that line."""
    knowledge, first = scene.knowledge, tokens[0]
    if first in knowledge.closers or (len(tokens) == 1 and first not in knowledge.values):
        return True
    return scene.begins_item(stack, first)


def _heads_something(scene: Scene, stack: Stack) -> bool:
    """Whether the token just taken begins its rule, or stands between two lists as `%%` does."""
    knowledge = scene.knowledge
    if all(dot < 2 for _, dot in knowledge.tables.kernels[stack.state]):
        return True
    token = knowledge.machine.accessing[stack.state]
    if token in knowledge.brackets or token in knowledge.separators:
        return False
    return knowledge.is_between_items(stack.below.state) and knowledge.is_between_items(stack.state)


def joined(
    scene: Scene, point: Point, cost: float, insertion: Insertion, resume: Lexeme
) -> Iterator[Candidate]:
    """The candidates that go from an insertion to a token, if that token can follow."""
    tokens, stack, opens_block = insertion
    mode = point.lexeme.mode
    for terminal in tokens:
        mode = mode.after(terminal)
    swallows_to = 0
    if mode is not resume.mode:
        resume = scene.stream.at(resume.offset, mode)
        extra, swallows_to = _swallowing(scene, resume)
        cost += extra
    after = scene.simulator.step(stack, resume.symbol)
    skips = resume.offset != point.lexeme.offset
    if after is None or not (tokens or skips):
        return
    candidate = Candidate(point.cost + cost, point, stack, resume, tokens, swallows_to=swallows_to)
    if skips or opens_block or resume.indent is None:
        yield candidate._replace(opens_block=True) if opens_block else candidate
        return
    # Between two lines, the tokens may end the first or begin the second.
    if not _may_begin_line(scene, point.stack, tokens):
        yield candidate
        return
    begins = len(tokens) == 1 and after.depth > stack.depth and _heads_something(scene, stack)
    yield candidate._replace(leading=begins)
    if scene.layout.in_use:
        yield candidate._replace(leading=not begins, cost=candidate.cost + costs.OTHER_LINE)
