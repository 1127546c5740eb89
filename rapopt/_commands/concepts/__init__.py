"""The command `concepts`."""
