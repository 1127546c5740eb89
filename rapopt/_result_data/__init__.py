"""What each command's result holds, and its JSON. Nothing here draws, lays out or saves."""
