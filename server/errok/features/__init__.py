"""Editor features. Each takes a document and offsets, and returns plain data."""
