"""The command `frontier`."""
