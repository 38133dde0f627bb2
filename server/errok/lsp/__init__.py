"""The language server. The only package that imports pygls or lsprotocol."""

# Each has `register(server)`, which is called once the client's capabilities are known.
FEATURE_MODULES: tuple[str, ...] = ("errok.lsp.sync", "errok.lsp.handlers", "errok.lsp.views")
