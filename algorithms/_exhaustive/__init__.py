"""Exhaustive search, which assumes nothing about the structure."""
