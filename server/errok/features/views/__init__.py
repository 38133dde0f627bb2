"""What an editor shows beside a file: its syntax tree, and a grammar tried on sample text."""
