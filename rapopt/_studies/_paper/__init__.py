"""The paper of Jahromi and Arabi: its printed figures, their checks, and ours beside them."""
