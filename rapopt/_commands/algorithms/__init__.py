"""The command `algorithms`."""
