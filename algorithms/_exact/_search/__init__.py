"""What every exact solver is made of: its contract, its table of options, and its incumbent."""
