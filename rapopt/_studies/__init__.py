"""What the commands that make many runs share: `compare`, `tune` and `reproduce`."""
