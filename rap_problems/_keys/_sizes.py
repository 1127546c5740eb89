"""The size limits of a problem. Anything larger is refused by name."""

MAX_SUBSYSTEMS = 10_000
MAX_COMPONENTS = 10_000
MAX_TYPES = MAX_MODES = MAX_CHOICES = 100
MAX_RESOURCES = 100
# The levels of a demand, and the distinct amounts that any part of a system can carry.
MAX_LEVELS = MAX_AMOUNTS = 200_000
# Products and ratios of numbers in this range stay inside double precision.
SMALLEST, LARGEST = 1e-50, 1e50
MAX_ERROR_FACTOR = 1_000
