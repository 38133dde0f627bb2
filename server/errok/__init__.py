"""errok: parse text with an LALR grammar, whatever state the text is in.

    language = errok.load("calc.errok")  # or a bundled language, such as "json"
    document = language.parse("let x = 1 +;")
    document.tree, document.diagnostics, document.outline

The names in `__all__` are the public API. All submodules are internal.
"""

TYPE_CHECKING = False  # as `typing` has it, without the import
if TYPE_CHECKING:
    from errok.api import (
        Diagnostic,
        Document,
        GrammarError,
        Language,
        Node,
        Related,
        Symbol,
        Token,
        load,
    )
else:
    # The command imports this package too, and must not pay for what it does not use.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'errok' has no attribute {name!r}")
        from errok import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__version__ = "0.1.0"
__all__ = [
    "Diagnostic",
    "Document",
    "GrammarError",
    "Language",
    "Node",
    "Related",
    "Symbol",
    "Token",
    "load",
]
