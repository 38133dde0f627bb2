"""The requests that editor features answer. A module turns a feature's plain data into the
protocol's JSON, in the richest form that the client says it can take.
"""

from __future__ import annotations

from errok.lsp.handlers import assistance, changes, navigation, semantic_tokens, structure
from errok.lsp.server import Server


def register(server: Server) -> None:
    for module in (assistance, changes, navigation, semantic_tokens, structure):
        module.register(server)
