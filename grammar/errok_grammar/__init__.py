"""Grammar files: their model, dialects, checks and analysis. Internal."""
