"""`errok report`: a grammar's counts, conflicts, sets and states, as JSON, text or HTML."""
