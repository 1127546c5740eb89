"""What problem files are made of: checked values, declared keys, and a plain subsystem."""
