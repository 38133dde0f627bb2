"""What a parse returns."""

from __future__ import annotations

from typing import NamedTuple

from errok_parser.diagnostics import Diagnostic
from errok_parser.lexer.blocks import UnclosedMemo
from errok_parser.tree import Node


class Parse(NamedTuple):
    text: str
    root: Node
    diagnostics: tuple[Diagnostic, ...]  # in file order
    finished: bool = True  # False where a classic strategy gave up
    recovery: str = "resilient"
    sync: int = 3
    tokens_lexed: int = 0  # the work that this parse did, which shows how much it reused
    nodes_built: int = 0
    unclosed_memo: UnclosedMemo | None = None
