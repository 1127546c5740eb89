"""What a user describes: a system, as the keys of a problem file, and a design of it."""
