"""Sampling, moves and repair, shared by the metaheuristics."""
