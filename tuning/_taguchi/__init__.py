"""Taguchi's method: orthogonal arrays, their experiments and their analysis."""
