"""Case files: inputs for a language, each with the tree, outline and diagnostics to expect."""
