"""The limits on what is read from disk or taken from an editor. docs/limits.md lists them all."""

# Thirty times the largest grammar known to us, PostgreSQL's.
MAX_FILE_SIZE = 16 * 1024 * 1024
TOO_LARGE = f"too large: the limit is {MAX_FILE_SIZE // 1024 // 1024} MiB"

# What is shown for one file. Editors slow down long before anyone reads this many.
MAX_DIAGNOSTICS = 1000
