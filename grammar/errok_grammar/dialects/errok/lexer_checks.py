"""Tokens that the lexer can never make, or never hand to the parser."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from errok_grammar.bnf import Bnf
from errok_grammar.compile.modes import modes_of
from errok_grammar.compile.tokens import Spelling, own_declarations, spellings_of
from errok_grammar.model import Declaration, Grammar, is_literal, names_in
from errok_parser.definition import Definition, Mode, TokenRule
from errok_parser.diagnostics import Diagnostic, Related, Span
from errok_parser.lexer.audit import Finding, audit
from errok_parser.lexer.matcher import Matcher
from errok_parser.lexer.modes import Lexicon
from errok_parser.rules import Rules

if TYPE_CHECKING:
    from errok_grammar.source import GrammarSource

_MAX_NAMED = 8


def check_lexer(source: GrammarSource, grammar: Grammar, bnf: Bnf) -> Iterator[Diagnostic]:
    """The grammar has no errors, and has been through `with_trivia`."""
    spellings = spellings_of(grammar, bnf)
    token_rules = tuple(spelling.rule for spelling in spellings)
    modes = modes_of(grammar, bnf, token_rules)
    first_uses: dict[int, Span] = {}
    for rule in grammar.rules:
        for name in names_in(rule):
            first_uses.setdefault(bnf.numbers[name.text], name.span)
    yield from _lost_spellings(spellings, modes, bnf, first_uses)
    yield from _empty_closers(source)

    delivered = {
        token_rules[i].symbol
        for mode in modes
        for i in mode.token_rules
        if token_rules[i].symbol not in mode.skipped
    }
    used = {symbol for production in bnf.rules.productions for symbol in production.rhs}
    for symbol in sorted(used.intersection(rule.symbol for rule in token_rules) - delivered):
        message = f"`{bnf.rules.names[symbol]}` is skipped, so the parser never sees it"
        yield Diagnostic("warning", "shadowed-token", message, *first_uses[symbol])

    yield from _blanks(spellings, modes, used, bnf, source.declarations)

    for declaration in source.declarations:
        for entry in declaration.entries if declaration.kind in ("brackets", "resync") else ():
            if grammar.rules and bnf.numbers[entry.name.text] not in used:
                message = f"no rule has `{entry.name.text}`"
                yield Diagnostic("warning", "bad-declaration", message, *entry.name.span)
    if any(span and not rule.literal for rule, span in spellings):
        yield from _typed_as_names(source, spellings, bnf)


def _lost_spellings(
    spellings: list[Spelling], modes: tuple[Mode, ...], bnf: Bnf, first_uses: dict[int, Span]
) -> Iterator[Diagnostic]:
    # The audit reads neither symbols nor moves, and without them it outlasts most edits.
    token_rules = tuple(spelling.rule._replace(symbol=0) for spelling in spellings)
    # A pattern with a lookahead may be two rules, and is lost only if both are.
    branches = Counter((rule.symbol, span) for rule, span in spellings)
    for index, fault, winner in _audited(token_rules, tuple(mode.token_rules for mode in modes)):
        rule, span = spellings[index]
        branches[rule.symbol, span] -= 1
        if span and fault != "explosive" and not rule.literal and branches[rule.symbol, span]:
            continue
        if span is None and is_literal(bnf.rules.names[rule.symbol]):
            span = first_uses.get(rule.symbol)
        if span is None:
            continue
        if fault == "empty":
            message = "this pattern matches no text but the empty string, which is never a token"
            yield Diagnostic("error", "bad-pattern", message, *span)
        elif fault == "explosive":
            message = "this pattern needs a huge automaton, so lexing with it may be slow"
            yield Diagnostic("warning", "bad-pattern", message, *span)
        elif winner is not None:
            other, place = spellings[winner]
            if other.symbol == rule.symbol and (other.literal or rule.literal):
                continue  # a text that the token has twice over costs nothing
            place = place or first_uses.get(other.symbol)
            message = f"this never makes a token: `{bnf.rules.names[other.symbol]}` takes its text"
            related = (Related("this matches the same text, and wins", *place),) if place else ()
            note = "of matches equally long, a literal wins, and then the earlier pattern"
            yield Diagnostic("warning", "shadowed-token", message, *span, related, notes=(note,))


@lru_cache(maxsize=16)
def _audited(
    token_rules: tuple[TokenRule, ...], members: tuple[tuple[int, ...], ...]
) -> list[Finding]:
    modes = tuple(Mode("", indexes, frozenset(), {}) for indexes in members)
    return audit(Definition(Rules((), 0, (), {}), token_rules, modes, {}, {}))


def _blanks(
    spellings: list[Spelling],
    modes: tuple[Mode, ...],
    used: set[int],
    bnf: Bnf,
    declarations: Sequence[Declaration],
) -> Iterator[Diagnostic]:
    """The two usual slips in a `%skip`: it leaves out spaces, or it takes in line breaks."""
    main = modes[0]
    own = [spellings[index] for index in main.token_rules]
    space, line_break, both = (
        None if index is None else own[index]
        for index in _takers(tuple(each.rule._replace(symbol=0) for each in own))
    )
    skip = next((each for each in declarations if each.kind == "skip"), None)
    if skip and not space and not line_break:
        message = "nothing matches a space; to skip white space too, add `%skip /\\s+/`"
        yield Diagnostic("hint", "no-pattern", message, *skip.keyword)
    is_wanted = line_break and line_break.rule.symbol in used - main.skipped
    if line_break and is_wanted and both and both.span and both.rule.symbol in main.skipped:
        name = bnf.rules.names[line_break.rule.symbol]
        message = f"after a blank, this also skips the line break that would be `{name}`"
        note = "the longest match wins, so skip only blanks, as `/[ \\t]+/` does"
        yield Diagnostic("warning", "shadowed-token", message, *both.span, notes=(note,))


@lru_cache(maxsize=16)
def _takers(token_rules: tuple[TokenRule, ...]) -> list[int | None]:
    """The rules that take all of a space, of a line break, and of the two in a row."""
    lexicon = Lexicon(Mode("", tuple(range(len(token_rules))), frozenset(), {}), token_rules)
    matches = ((Matcher(text).longest(lexicon.dfa, 0), text) for text in (" ", "\n", " \n"))
    return [lexicon.indexes[n] if end == len(text) else None for (n, end, _), text in matches]


def _empty_closers(source: GrammarSource) -> Iterator[Diagnostic]:
    for declaration in own_declarations(source.grammar, "delimited"):
        for kind, text, span in declaration.arguments[1:]:
            alone = (TokenRule(0, text, False),)
            if kind == "pattern" and any(f == "empty" for _, f, _ in _audited(alone, ((0,),))):
                message = "this pattern matches no text but the empty string"
                yield Diagnostic("error", "bad-pattern", message, *span)


def _typed_as_names(
    source: GrammarSource, spellings: list[Spelling], bnf: Bnf
) -> Iterator[Diagnostic]:
    """Beside real patterns, a token that matches its own name may be one that was forgotten."""
    names = bnf.rules.names
    bare = {
        rule.source: None
        for rule, span in spellings
        if span is None and rule.source == names[rule.symbol] and rule.source.isidentifier()
    }
    for declaration in source.declarations:
        for entry in declaration.entries if declaration.kind in source.dialect.token_kinds else ():
            if entry.name.text in bare:
                del bare[entry.name.text]
                message = f"`{entry.name.text}` has no pattern, so it matches its own name"
                yield Diagnostic("hint", "no-pattern", message, *entry.name.span)
    if bare and source.direct_imports:
        listed = ", ".join(f"`{name}`" for name in list(bare)[:_MAX_NAMED])
        more = f" and {len(bare) - _MAX_NAMED} more" if len(bare) > _MAX_NAMED else ""
        message = f"without a pattern, a token matches its own name: {listed}{more}"
        yield Diagnostic("hint", "no-pattern", message, *source.direct_imports[0].span)
