"""The exact solver for a line: its losses add up, which makes it a knapsack."""
