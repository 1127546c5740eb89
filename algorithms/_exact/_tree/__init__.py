"""The exact solver for groups and networks, which first splits them into modules."""
