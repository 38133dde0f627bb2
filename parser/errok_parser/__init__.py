"""The engine: tables, lexer, tree, driver and recovery. Internal; it names no language."""
