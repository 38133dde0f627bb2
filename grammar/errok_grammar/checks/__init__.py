"""Checks that need no tables, and so follow every edit."""
