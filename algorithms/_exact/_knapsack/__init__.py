"""The multiple-choice knapsack, which solves a line and bounds a tree, a pool and a demand."""
