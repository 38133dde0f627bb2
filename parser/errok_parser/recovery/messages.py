"""Says what is wrong, in the user's words, given the repair that was chosen."""

from __future__ import annotations

import re

from errok_parser.characters import is_plain, named_character
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Related, Span, syntax_error
from errok_parser.recovery.candidate import Candidate, skipped_by
from errok_parser.recovery.fixes import deletion_fix, insertion_fix
from errok_parser.recovery.lexemes import Lexeme
from errok_parser.recovery.lexical_messages import explain_lexical
from errok_parser.recovery.lookalikes import looks_like
from errok_parser.recovery.phrases import Phrase
from errok_parser.recovery.scene import Point, Scene
from errok_parser.rules import END, ERROR, INVALID
from errok_parser.simulation import Stack
from errok_parser.stack import BOTTOM
from errok_parser.tree import Token
from errok_parser.vocabulary import MAX_LISTED, all_of, either, quoted

MAX_FIX_TOKENS = 3

_WORD_OR_STRING = re.compile(r"""\w|['"].""", re.ASCII)


def explain(
    scene: Scene, repair: Candidate | None, is_trusted: bool, rivals: list[Candidate]
) -> Diagnostic:
    """`is_trusted` says that the repair parses well ahead, and `rivals` are as good as it is."""
    if repair is None:
        return _unexpected(scene, scene.here)
    if repair.relexed:
        return explain_lexical(scene, repair, repair.relexed, is_trusted, rivals)
    found = scene.found
    if scene.simulator.is_nonassociative(scene.here.stack, found.symbol):
        message = f"{_found(scene, found)} cannot be chained with the operator before it"
        return syntax_error(message, found.start, found.end)
    if repair.popped_to:
        diagnostic = _unexpected(scene, scene.here)
        own_words = _authors_message(scene, repair.stack)
        return diagnostic._replace(message=own_words) if own_words else diagnostic
    skipped = skipped_by(repair, scene.stream)
    sure = is_trusted and len(skipped) + len(repair.inserted) <= MAX_FIX_TOKENS
    is_guess = not scene.knowledge.values.isdisjoint(repair.inserted)
    sure &= not is_guess or _is_misspelling(scene, repair, skipped)
    toss_up = any(
        rival.point is repair.point and rival.inserted != repair.inserted for rival in rivals
    )
    is_foreign = scene.found.symbol == INVALID and not is_plain(scene.found.token.text[0])
    if is_foreign and (repair.inserted or skipped != [scene.found]):
        return _unexpected(scene, scene.here)
    if not skipped:
        return _missing(scene, repair, sure, toss_up)
    if sure and not toss_up and len(repair.inserted) <= 1:
        return _unwanted(scene, repair, skipped)
    covers_error = skipped[0].offset <= scene.found.offset <= repair.resume.offset
    return _unexpected(scene, scene.here if covers_error else repair.point)


def _is_misspelling(scene: Scene, repair: Candidate, skipped: list[Lexeme]) -> bool:
    wanted = scene.knowledge.spellings.get(repair.inserted[0], "")
    return len(skipped) == len(repair.inserted) == 1 and looks_like(skipped[0].token.text, wanted)


def _unexpected(scene: Scene, point: Point) -> Diagnostic:
    found = point.lexeme
    expected = _expected(scene, point.stack) if point is scene.here else ""
    is_litter = found.symbol == INVALID and not _WORD_OR_STRING.match(found.token.text)
    if is_litter or not expected:
        message = f"unexpected {_found(scene, found)}"
    else:
        message = f"expected {expected}, found {_found(scene, found, with_article=True)}"
    if found.symbol == END:
        return syntax_error(message, found.offset, found.offset)
    end = min(found.end, max(scene.stream.line_end(found.start), found.start + 1))
    return _with_line_before(scene, syntax_error(message, found.start, end), found)


def _with_line_before(scene: Scene, diagnostic: Diagnostic, found: Lexeme) -> Diagnostic:
    """At the start of a line, the slip may as well be at the end of the one before."""
    if found.indent is None or not found.offset or not scene.stream.is_apart(found):
        return diagnostic
    return diagnostic._replace(related=(Related("after this", found.offset - 1, found.offset),))


def _found(scene: Scene, lexeme: Lexeme, with_article: bool = False) -> str:
    text = lexeme.token.text
    if lexeme.symbol == END:
        return "the end of the file" if with_article else "end of the file"
    if lexeme.symbol == INVALID and not is_plain(text[0]):
        return named_character(text[0])
    if text.isspace():
        blank = "line break" if text[0] in "\r\n" else "tab" if text[0] == "\t" else "space"
        return f"a {blank}" if with_article else blank
    noun = scene.knowledge.vocabulary.noun(lexeme.symbol)
    if noun and "…" in quoted(text):
        return scene.knowledge.vocabulary.describe(lexeme.symbol) if with_article else noun
    return quoted(text)


def _expected(scene: Scene, stack: Stack) -> str:
    """What can come next, or nothing if that is too much to list."""
    simulator = scene.simulator
    state = simulator.settled(stack).state
    words = scene.knowledge.vocabulary.expectation(state, simulator.acceptable(stack))
    return either(words) if 0 < len(words) <= MAX_LISTED else ""


def _unwanted(scene: Scene, repair: Candidate, skipped: list[Lexeme]) -> Diagnostic:
    start, end = skipped[0].start, skipped[-1].end
    text = scene.stream.scanner.text
    shown = _found(scene, skipped[0]) if len(skipped) == 1 else quoted(text[start:end])
    if not repair.inserted:
        diagnostic = syntax_error(
            f"unexpected {shown}", start, min(end, scene.stream.line_end(start))
        )
        # Deleting a word would hide the error, and lose what the user meant by it.
        is_mark = all(x.symbol == INVALID or x.symbol in scene.knowledge.spellings for x in skipped)
        if is_mark:
            fix = deletion_fix(text, Span(start, end), shown)
            diagnostic = diagnostic._replace(fixes=(fix,), label="remove this")
        return _with_line_before(scene, diagnostic, skipped[0])
    wanted = scene.knowledge.spellings[repair.inserted[0]]
    named = scene.knowledge.vocabulary.describe(repair.inserted[0])
    fix = Fix(f"Replace {shown} with {named}", (Edit(start, end, wanted),))
    label = f"did you mean {named}?" if looks_like(text[start:end], wanted) else ""
    diagnostic = syntax_error(f"expected {named}, found {shown}", start, end)
    related = _opener_of(scene, repair) or _with_line_before(scene, diagnostic, skipped[0]).related
    return diagnostic._replace(fixes=(fix,), label=label, related=related)


def _missing(scene: Scene, repair: Candidate, sure: bool, toss_up: bool) -> Diagnostic:
    knowledge, point = scene.knowledge, repair.point
    opener = _opener_of(scene, repair)
    inserted, next_token = _as_end_of_line_before(scene, repair)
    opens = repair.opens_block and not opener and _starts_afresh(scene, repair)
    spelled = [knowledge.spellings.get(terminal) for terminal in inserted]
    is_apart = scene.stream.is_apart(next_token) and next_token.symbol != END
    leads = (
        (repair.leading and next_token is repair.resume)
        or not next_token.offset
        or (opens and is_apart)
    )
    at = next_token.start if leads else next_token.offset
    related = opener
    if is_apart and not opener and next_token.offset:
        before = Related("before this", next_token.start, next_token.start + 1)
        after = Related("after this", next_token.offset - 1, next_token.offset)
        related = (after if leads else before,)
    visible = [t for t in inserted if t not in knowledge.vocabulary.line_breaks]
    if visible and not toss_up and not opens and knowledge.values.isdisjoint(inserted):
        named = all_of([knowledge.vocabulary.describe(terminal) for terminal in visible])
        where = "" if opener or leads else _construct(scene, repair)
        diagnostic = syntax_error(f"missing {named}{where}", at, at)._replace(related=related)
        if not sure:
            return diagnostic
        words, is_own_line = [s for s in spelled if s], inserted != repair.inserted
        fix = insertion_fix(scene.stream, at, words, named, opener, next_token, is_own_line)
        return diagnostic._replace(fixes=(fix,), label=f"insert {named} here")
    expected = _expected(scene, point.stack)
    ends_line = not leads and next_token.is_past_line
    # `true` may be the shortest value, but it is no more expected than any other.
    toss_up |= inserted[0] in knowledge.values and inserted[0] in knowledge.spellings
    is_unclear = toss_up and (not expected or point is not scene.here)
    if is_unclear and not opens and not ends_line:
        return _unexpected(scene, scene.here)
    if opens:
        message = "missing the start of the indented block"
        message += " here" if leads else " below"
    else:
        first = "more" if toss_up else knowledge.vocabulary.describe(inserted[0])
        message = f"expected {expected or first}"
        previous = point.frame[1]
        if isinstance(previous, Token) and previous.text.strip() and not leads:
            message += f" after {quoted(previous.text)}"
    return syntax_error(message, at, at)._replace(related=related)


def _starts_afresh(scene: Scene, repair: Candidate) -> bool:
    """Whether what is inserted begins a construct, and does not go on with a half-typed one."""
    stack = repair.point.stack
    is_at_ease = scene.simulator.step(stack, repair.resume.symbol) is not None
    return is_at_ease or scene.begins_item(stack, repair.inserted[0])


def _as_end_of_line_before(scene: Scene, repair: Candidate) -> tuple[Phrase, Lexeme]:
    """What is missing, and before which token. Where line breaks are tokens, a line that is missing
    is shown as it is elsewhere: after the last word before it, and less its own line break."""
    line_breaks, inserted = scene.knowledge.vocabulary.line_breaks, repair.inserted
    frame, next_token = repair.point.frame, repair.resume
    if len(inserted) < 2 or inserted[-1] not in line_breaks or repair.opens_block:
        return inserted, next_token
    while isinstance(token := frame[1], Token) and token.symbol in line_breaks and token.mode:
        frame = scene.knowledge.machine.unshifted(frame)
        next_token = scene.stream.at(frame[2], token.mode)
    return inserted if next_token is repair.resume else inserted[:-1], next_token


def _construct(scene: Scene, repair: Candidate) -> str:
    """Words for what the inserted tokens finish, if the author has named it."""
    knowledge = scene.knowledge
    for number, dot in knowledge.tables.kernels[repair.stack.state]:
        production = knowledge.definition.rules.productions[number]
        noun = knowledge.vocabulary.noun(production.lhs)
        if noun and 1 < dot == len(production.rhs):
            return f" after this {noun}"
    return ""


def _opener_of(scene: Scene, repair: Candidate) -> tuple[Related, ...]:
    """The bracket that the first inserted closer is for, if the user wrote it."""
    knowledge = scene.knowledge
    closer = next((t for t in repair.inserted if t in knowledge.brackets), None)
    frame, closed = repair.point.frame, 0
    while closer in knowledge.closers and frame is not BOTTOM:
        token = frame[1]
        if token.symbol in knowledge.closers:
            closed += 1
        elif token.symbol in knowledge.closers_of and closed:
            closed -= 1
        elif isinstance(token, Token) and token.symbol in knowledge.closers_of:
            if closer in knowledge.closers_of[token.symbol] and token.text:
                return (Related("to close this", frame[2] - len(token.text), frame[2]),)
            break
        frame = frame[3]
    return ()


def _authors_message(scene: Scene, stack: Stack) -> str:
    productions = scene.knowledge.definition.rules.productions
    items = scene.knowledge.tables.kernels[stack.state]
    using = (productions[n] for n, dot in items if productions[n].rhs[dot - 1] == ERROR)
    return next((production.message for production in using if production.message), "")
