"""Plots of results. Each draws on a matplotlib `Axes`, and returns it."""
