"""What tests share: fixtures, generators, invariants, and the real tools that judge errok."""
