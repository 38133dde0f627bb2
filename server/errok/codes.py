"""Every diagnostic code. Each has a section in docs/diagnostics.md."""

CODES = (
    "syntax",
    "limit",
    "encoding",
    "configuration",
    "unusable-grammar",
    "undefined-symbol",
    "token-has-rules",
    "bad-start",
    "bad-import",
    "no-rules",
    "other-tool",
    "redeclared",
    "unused-token",
    "useless-rule",
    "shift-reduce",
    "reduce-reduce",
    "recovery-loop",
    "recovery-swallows",
    "recovery-gap",
)
