"""Every plot of a result. Each draws on a matplotlib `Axes`, and returns it."""
