"""The tuned numbers of listing and breaking ties. Any values give true bounds."""

from rap_problems._models import MAX_OPTIONS

# The depths to list at first, each with the most rows at which that depth is still cheap.
FIRST_DEPTHS = ((24, 5_000), (8, 500_000), (3, MAX_OPTIONS))
# The depth to start from if those take too long.
SHALLOWEST = 1
# The subsystems for which a cheaper tie is tried one at a time.
MOST_TRIED_ALONE = 50
# A table with fewer options than this is deepened until ties are settled too.
SMALL_TABLE = 200

# A subsystem is listed deeper for a bound's sake alone only up to this many options, and this
# depth, at which a stand-in is hardly a better buy than real options.
FEW_OPTIONS, DEEP = 600, 32
