"""The tuned numbers of the search under a demand. Any values give true bounds."""

# The first allowances grow by this factor until a subsystem has so many options.
FIRST_GROWTH, FIRST_OPTIONS, FIRST_OPTIONS_IN_A_GROUP = 1.5, 150, 20
# With mixed types, this much more allowance can already bring ten times the options.
GROWTH = 1.25
# The sweeps for a design that can be built, before each search that may choose stand-ins.
QUICK_STEPS = 2

# The most losses, over all options and thresholds, that a table may hold.
MOST_LOSSES = 40_000_000
# The most pairs of ways to build two members of a group.
MOST_PAIRS_IN_A_GROUP = 200_000

# The partial designs that a sweep keeps at first; how that grows with a split, and without one.
FIRST_WIDTH, AFTER_A_SPLIT, WITHOUT_A_SPLIT = 200, 1.3, 4
# The most partial designs times their losses and picks, which bounds the memory.
MOST_CELLS = 10_000_000
# Ranges are split while their secants' error is at least this share of the gap.
WORTH_SPLITTING = 0.5

# The most pairs of a partial design and an option in one array.
PAIRS_AT_ONCE = 1_000_000
# The most points in the list of the later subsystems, and in that of one. Fewer weaken the bound.
LONGEST_LIST, LONGEST_SINGLE_LIST = 2_000, 100
# Rows are compared with each other while their number squared times their columns is below this.
MOST_COMPARISONS = 3_000_000
