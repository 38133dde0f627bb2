"""The limits on what is read from disk or taken from an editor. docs/limits.md lists them all."""

# Thirty times the largest grammar known to us, PostgreSQL's.
MAX_FILE_SIZE = 16 * 1024 * 1024
TOO_LARGE = f"too large: the limit is {MAX_FILE_SIZE // 1024 // 1024} MiB"

# What is shown for one file. Editors slow down long before anyone reads this many.
MAX_DIAGNOSTICS = 1000
MAX_MESSAGE_LENGTH = 1000

# Formatting and renaming parse their result again to check it, and so cost several parses.
MAX_REWRITTEN_PIECES = 500_000
TOO_LARGE_TO_REWRITE = f"the file has over {MAX_REWRITTEN_PIECES:,} tokens, comments and gaps"

MAX_PROJECT_FILE_SIZE = 64 * 1024

# Workspace symbols come from the open files and from no more than this much of the disk.
MAX_WORKSPACE_FILES_LISTED = 100_000
MAX_WORKSPACE_GRAMMAR_BYTES = 4 * 1024 * 1024

# A file past its own limit still fits, so that its refusal can be shown on it.
MAX_LSP_MESSAGE_SIZE = 256 * 1024 * 1024
