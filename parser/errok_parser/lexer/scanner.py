"""Makes the token at any offset of a text, in any mode.

The lexer never swallows text on a guess. Of an unclosed string or block only the opener is an
INVALID token, and recovery decides how far it should have run.
"""

from __future__ import annotations

import re

from errok_parser.definition import Definition
from errok_parser.lexer.blocks import BlockFinder, UnclosedMemo
from errok_parser.lexer.matcher import Matcher
from errok_parser.lexer.modes import Lexicon, ModeStack
from errok_parser.rules import END, INVALID
from errok_parser.tree import Element, Token

# Short runs of white space recur, so each is made once.
MAX_SHARED_TRIVIA = 2000
SHARED_TRIVIA_LENGTH = 40

BYTE_ORDER_MARK = "\ufeff"

_WORD_REST = re.compile(r"\w*")


class Lexer:
    def __init__(self, definition: Definition) -> None:
        self.lexicons: list[Lexicon] = []
        for mode in definition.modes:
            self.lexicons.append(Lexicon(mode, definition.token_rules, self.lexicons))
        self.initial = ModeStack(self.lexicons).pushed(0)
        self.shared_trivia: dict[str, tuple[Token]] = {}

    def scan(self, text: str, memo: UnclosedMemo | None = None) -> Scanner:
        return Scanner(self, text, {} if memo is None else memo)


class Scanner:
    def __init__(self, lexer: Lexer, text: str, memo: UnclosedMemo) -> None:
        self.text = text
        self.matcher = Matcher(text)
        self.blocks = BlockFinder(self.matcher, memo)
        self.initial = lexer.initial
        self.tokens_lexed = 0
        self._shared_trivia = lexer.shared_trivia

    def token_at(self, offset: int, mode: ModeStack) -> Token:
        """The next token, with the trivia before it. It runs once a token, and so is dense."""
        self.tokens_lexed += 1
        text, longest = self.text, self.matcher.longest
        trivia: tuple[Element, ...] = ()
        more_trivia: list[Element] | None = None
        start = looked = offset
        now = mode
        if not offset and text.startswith(BYTE_ORDER_MARK):
            trivia, start = (Token(min(mode.lexicon.skipped, default=INVALID), text[0]),), 1
        while True:
            lexicon = now.lexicon
            number, end, seen = longest(lexicon.dfa, start)
            if seen > looked:
                looked = seen
            if number < 0:
                symbol, end = self._unmatched(start, lexicon)
                looked = max(looked, end + 1)
                break
            symbol, skipped, block, moves = lexicon.outcomes[number]
            if block:
                found = self.blocks.find_end(block, text[start:end], end)
                if found is None:
                    symbol, looked = INVALID, len(text) + 1
                    break
                end, looked = found[0], max(looked, found[1])
            if moves:
                now = now.after(symbol)
            if not skipped:
                break
            piece = text[start:end]
            shared = self._shared_trivia.get(piece)
            if shared is None or shared[0].symbol != symbol:
                shared = self._new_trivia(symbol, piece)
            if not trivia:
                trivia = shared
            elif more_trivia is None:
                more_trivia = [shared[0]]
            else:
                more_trivia += shared
            start = end
        if more_trivia:
            trivia += tuple(more_trivia)
        return Token(symbol, text[start:end], trivia, start - offset, looked - end, mode, now)

    def _new_trivia(self, symbol: int, piece: str) -> tuple[Token]:
        made = (Token(symbol, piece),)
        has_room = len(self._shared_trivia) < MAX_SHARED_TRIVIA
        if has_room and len(piece) <= SHARED_TRIVIA_LENGTH and piece.isspace():
            self._shared_trivia[piece] = made
        return made

    def _unmatched(self, start: int, lexicon: Lexicon) -> tuple[int, int]:
        """A whole word, or else a run of characters that begin no token."""
        text = self.matcher.text
        if start >= len(text):
            return END, start
        word = _WORD_REST.match(text, start)
        if word and word.end() > start:
            return INVALID, word.end()
        begins = lexicon.dfa.start
        end = start + 1
        if begins[text[start]] is None:
            while end < len(text) and begins[text[end]] is None:
                end += 1
        return INVALID, end
