"""A way to get past an error. Finding candidates, ranking them and applying one are kept apart."""

from __future__ import annotations

from typing import Literal, NamedTuple

from errok_parser.diagnostics import Span
from errok_parser.recovery.lexemes import Lexeme, Stream
from errok_parser.recovery.scene import Point
from errok_parser.simulation import Stack
from errok_parser.stack import Frame, elements_between
from errok_parser.tree import FRAGILE, MISSING, Element, Token, error_node, missing_token


class Relexed(NamedTuple):
    """A token that a lexical repair puts in place of what the lexer found."""

    token: Token
    kind: Literal["unclosed", "malformed", "unopened", "stray", "marker"]
    delimiter: str  # the text that is missing
    landmark: Span  # the delimiter that is there, or the character that is wrong
    is_trivia: bool = False
    is_block: bool = False


class Candidate(NamedTuple):
    """From `point`: make up `inserted`, skip to `resume`, and go on from `stack`."""

    cost: float
    point: Point
    stack: Stack
    resume: Lexeme
    inserted: tuple[int, ...] = ()
    leading: bool = False  # the made-up tokens stand at the start of `resume`, after its trivia
    popped_to: Frame | None = None  # for an `error` production: the frame that shifts `error`
    relexed: Relexed | None = None
    opens_block: bool = False  # the made-up tokens stand for a lost header, whatever it was
    swallows_to: int = 0  # it makes one token of the text from the error up to here


def skipped_by(candidate: Candidate, stream: Stream) -> list[Lexeme]:
    return [] if candidate.relexed else stream.between(candidate.point.lexeme, candidate.resume)


def elements_of(candidate: Candidate, stream: Stream) -> tuple[Frame, list[Element]]:
    """The stack to start from, and what to parse there, up to and with the `resume` token."""
    frame = candidate.point.frame
    skipped = [lexeme.token for lexeme in skipped_by(candidate, stream)]
    resume = candidate.resume.token
    if candidate.popped_to:
        popped = elements_between(candidate.popped_to, frame)
        return candidate.popped_to, [error_node([*popped, *skipped]), resume]
    made = [missing_token(symbol) for symbol in candidate.inserted]
    if candidate.relexed and candidate.relexed.is_trivia:
        skipped = [candidate.relexed.token]
    elif candidate.relexed:
        return frame, [candidate.relexed.token, *made, resume]
    if not made:
        return frame, [resume.after(skipped) if skipped else resume]
    if skipped:
        made[0] = made[0].after(skipped)
    elif candidate.leading:
        made[0] = Token(made[0].symbol, "", resume.trivia, resume.pad, flaw=MISSING, damaged=True)
        modes = resume.mode, resume.next_mode
        resume = Token(resume.lexed, resume.text, (), 0, FRAGILE, *modes, resume.flaw, True)
    return frame, [*made, resume]
