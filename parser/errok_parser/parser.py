"""A parser for one language. Parsing returns a tree for any text, and never raises."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import TYPE_CHECKING

from errok_parser.definition import Definition
from errok_parser.diagnostics import Diagnostic, Edit
from errok_parser.driver import MAX_TOKENS, Driver
from errok_parser.lexer.blocks import UnclosedMemo, memo_after_edit
from errok_parser.lexer.dfa import Explosion, metered
from errok_parser.lexer.scanner import Lexer
from errok_parser.machine import Machine
from errok_parser.result import Parse
from errok_parser.reuse import Reuse
from errok_parser.rules import END, INVALID
from errok_parser.stack import BOTTOM, elements_between
from errok_parser.tables import build_tables
from errok_parser.tables.table import Tables
from errok_parser.tree import Token, error_node, node_of
from errok_parser.vocabulary import Vocabulary

if TYPE_CHECKING:
    from errok_parser.recovery.knowledge import Knowledge
    from errok_parser.recovery.resilient import Resilient
    from errok_parser.trace import Trace


class Parser:
    def __init__(self, definition: Definition, tables: Tables | None = None) -> None:
        self.definition = definition
        self.tables = tables or build_tables(definition.rules)
        self.lexer = Lexer(definition)
        self.machine = Machine(definition, self.tables)
        self.vocabulary = Vocabulary(definition, self.tables)

    def parse(
        self, text: str, recovery: str = "resilient", sync: int = 3, trace: Trace | None = None
    ) -> Parse:
        """`trace` gets the steps of a classic method."""
        if recovery == "resilient":
            return self._guarded(text, lambda: self._parse_resiliently(text, None, {}))
        from errok_parser.recovery.classic import parse_classic

        run = partial(parse_classic, self, text, recovery, sync, trace)
        return self._guarded(text, run)._replace(recovery=recovery, sync=sync)

    def reparse(self, old: Parse, edit: Edit) -> Parse:
        """The same as parsing the edited text, in less time."""
        text = edit.apply(old.text)
        if old.recovery != "resilient" or not old.finished:
            return self.parse(text, old.recovery, old.sync)
        memo = memo_after_edit(old.unclosed_memo or {}, len(old.text) - edit.end)
        reuse = Reuse(old.root, edit)
        return self._guarded(text, lambda: self._parse_resiliently(text, reuse, memo))

    def _guarded(self, text: str, run: Callable[[], Parse]) -> Parse:
        try:
            with _collector_paused(), metered():
                return run()
        except Explosion:
            reason = "the token patterns need too large an automaton for this text"
            return self.refusal(text, reason)

    def refusal(self, text: str, reason: str) -> Parse:
        """The result for a text that a limit keeps from being parsed at all."""
        whole = error_node([Token(INVALID, text)]), Token(END, "")
        root = node_of(self.definition.rules.productions[0], whole)
        refusal = Diagnostic("error", "limit", f"{reason}, so it is not parsed", 0, 0)
        return Parse(text, root, (refusal,), False, "resilient", 3)

    def describe(self, symbol: int) -> str:
        return self.vocabulary.describe(symbol)

    def prepare_recovery(self) -> None:
        """Does now the work that the first error would otherwise have to wait for."""
        if "knowledge" not in self.__dict__:
            self.parse("\0")

    @cached_property
    def knowledge(self) -> Knowledge:
        from errok_parser.recovery.knowledge import Knowledge

        return Knowledge(self.definition, self.tables, self.machine, self.vocabulary)

    def _parse_resiliently(self, text: str, reuse: Reuse | None, memo: UnclosedMemo) -> Parse:
        scanner = self.lexer.scan(text, memo)
        driver = Driver(self.machine, scanner, reuse)
        recovery: Resilient | None = None
        frame, mode = driver.run(BOTTOM, self.lexer.initial, repaired=False)
        while frame[0] != self.machine.final and driver.tokens_left:
            if recovery is None:
                from errok_parser.recovery.resilient import Resilient

                recovery = Resilient(self.knowledge, scanner)
            recovery.tokens_left = driver.tokens_left
            resumed = recovery.recover(frame, mode)
            driver.tokens_left = recovery.tokens_left
            if resumed is None:
                break
            frame, mode = resumed
            if frame[0] != self.machine.final:
                frame, mode = driver.run(frame, mode, repaired=True)
        diagnostics = recovery.finish() if recovery else []
        children = elements_between(BOTTOM, frame)
        accepted = frame[0] == self.machine.final
        if not accepted:
            rest = [Token(INVALID, text[frame[2] :])] if frame[2] < len(text) else []
            children = [error_node(children + rest), Token(END, "")]
            if not driver.tokens_left:
                message = f"the file has over {MAX_TOKENS:,} tokens, so the rest is not parsed"
                at = max(frame[2], diagnostics[-1].start if diagnostics else 0)
                diagnostics.append(Diagnostic("error", "limit", message, at, at))
        root = node_of(self.definition.rules.productions[0], children)
        work = scanner.tokens_lexed, driver.nodes_built
        return Parse(text, root, tuple(diagnostics), accepted, "resilient", 3, *work, memo)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A tree has no cycles, and looking for them while it grows would double a parse's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
