"""LALR(1) tables."""
