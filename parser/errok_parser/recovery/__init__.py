"""What a parser does at a syntax error."""
