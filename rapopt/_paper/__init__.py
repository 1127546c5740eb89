"""The paper of Jahromi and Arabi: its printed figures, and the checks of them."""
