"""What the commands that hold a design share: how it is given, and how it is shown."""
