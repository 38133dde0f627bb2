"""Says which delimiter is missing or stray, given the lexical repair that was chosen."""

from __future__ import annotations

from errok_parser.characters import named_character
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span, syntax_error
from errok_parser.recovery.candidate import Candidate, Relexed
from errok_parser.recovery.fixes import new_line_like
from errok_parser.recovery.inner_blocks import Half, unclosed_inside, unopened_inside
from errok_parser.recovery.scene import Scene
from errok_parser.tree import Token
from errok_parser.vocabulary import quoted


def explain_lexical(
    scene: Scene, repair: Candidate, relexed: Relexed, is_trusted: bool, rivals: list[Candidate]
) -> Diagnostic:
    stream, lexeme = scene.stream, repair.point.lexeme
    text, landmark, delimiter = stream.scanner.text, relexed.landmark, relexed.delimiter
    noun = scene.knowledge.vocabulary.noun(relexed.token.symbol)
    noun = noun or ("comment" if relexed.is_trivia else "")
    named = quoted(delimiter)
    if relexed.kind == "marker":
        return syntax_error("merge conflict marker", *landmark)
    if relexed.kind == "stray":
        return syntax_error(f"unexpected {quoted(relexed.token.text)}", *landmark)
    if relexed.kind == "malformed":
        wrong = text[landmark.start : landmark.end]
        shown = quoted(wrong) if wrong.isprintable() else named_character(wrong[-1])
        return syntax_error(f"unexpected {shown} in this {noun or 'string'}", *landmark)
    inner = _inner_half(scene, repair, relexed)
    if inner and relexed.kind == "unopened":
        at, written, message = inner.at, f" {delimiter}", f"missing {named}"
        related = (Related("to open what this closes", *inner.present),)
        is_trusted = False  # the line may end in a comment, and only the host language can tell
    elif relexed.kind == "unopened":
        at = lexeme.offset if lexeme.indent is not None and lexeme.offset else lexeme.start
        written = f" {delimiter}" if at == lexeme.offset else f"{delimiter} "
        message = f"missing {named} before this {noun or 'code'}"
        related = (Related("to open what this closes", *landmark),)
    else:
        at = repair.resume.offset
        if inner:
            landmark, at = inner
            noun = ""
        written = _closer_in_place(scene, at, landmark, delimiter)
        message = f"missing {named} at the end of this {noun}" if noun else f"missing {named}"
        related = (Related("to close this", *landmark),)
    diagnostic = syntax_error(message, at, at)._replace(related=related)
    is_short = len(relexed.token.text) <= 3
    if not is_trusted or (rivals and not is_short):
        return diagnostic
    if repair.inserted:
        rest = [scene.knowledge.spellings.get(terminal, "a value") for terminal in repair.inserted]
        if relexed.is_block or any(spelling[0].isalnum() for spelling in rest):
            return diagnostic
        written += "".join(rest)
        named = quoted(written)
    fix = Fix(f"Insert {named}", (Edit(at, at, written),))
    return diagnostic._replace(fixes=(fix,), label=f"insert {named} here")


def _inner_half(scene: Scene, repair: Candidate, relexed: Relexed) -> Half | None:
    """Where in some host code the delimiter is lost, if that is not at its edge."""
    stream, point, symbol = scene.stream, repair.point, relexed.token.symbol
    block = next(
        (b for b in point.lexeme.mode.lexicon.blocks if b and b.rule.symbol == symbol), None
    )
    if block is None or repair.inserted:
        return None
    if relexed.kind == "unclosed":
        return unclosed_inside(stream, block, relexed.landmark, repair.resume.offset)
    before = point.frame[1]
    if not isinstance(before, Token) or before.symbol != symbol or before.flaw:
        return None
    start = point.frame[2] - len(before.text)
    return unopened_inside(stream, block, Span(start, start + len(block.opening)), point.frame[2])


def _closer_in_place(scene: Scene, at: int, opener: Span, closer: str) -> str:
    """The closer, spaced as its opener is."""
    stream = scene.stream
    if stream.lines_between(opener.start, at):
        return new_line_like(stream, opener.start) + closer
    is_quote = closer == stream.text[opener.start : opener.end]
    return (
        f" {closer}" if not is_quote and stream.text[opener.end : opener.end + 1] == " " else closer
    )
