"""The tuned numbers of a tree's search. Any values give true bounds."""

# The shape.

# A network of up to this many subsystems has few enough designs to merge well.
SMALL_NETWORK = 6
# A root with more inputs than this is itself too long a search.
MOST_BLOCKS = 40

# The rounds.

# A network with a larger diagram than this is not searched for modules.
MOST_NODES_TO_DECOMPOSE = 100_000
# The pairs of rows that one merge looks at in the first round, with one resource and with more.
# Each round has this many times more, up to the last.
FIRST_PAIRS, FIRST_PAIRS_OF_SEVERAL = 100_000, 20_000
GROWTH, MOST_PAIRS = 3, 100_000_000
# The widest beam that the first round spends on a network of sampled fronts. It grows likewise.
FIRST_EFFORT = 200
# Caps need less detail than fronts: this share of the pairs, in each of a few passes.
CAPS_SHARE, CAP_PASSES = 0.25, 2
# From this many subsystems on, most of a round's time goes into the small merges, whatever the
# pairs. So the first has this many times more, and its passes for the caps are made into one.
LARGE, MORE_PAIRS_IF_LARGE = 500, 4
# A front that is not complete goes to the top search with this many rows for each side of a merge.
SAMPLES_A_SIDE = 4
# Where the best of every subsystem fits, only a tree this small is searched for a cheaper tie.
MOST_SEARCHED_FOR_TIES = 20
# The most pairs in one merge, where every way to build a module is to be listed.
MOST_PAIRS_TO_LIST = 3_000_000

# The fronts.

# Clusters are about this many times as wide at the far end of a front as at its centre.
FOCUS = 100
# The pairs that are formed, and the rows that are filtered, between two looks at the clock.
PAIRS_AT_ONCE, ROWS_AT_ONCE = 200_000, 20_000

# The bound and the caps.

# From this many modules in series on, Lagrange's bound is as good as merging them, and far cheaper.
MANY_MODULES = 8
# Multipliers within this share of the last are not worth new caps.
ALIKE = 0.03
# A cap is tabulated at a front's own values, and at this many more between them and up to 1.
FILL_POINTS = 24
# A tail's rows are each tried with this many ways to build the inputs before it.
FEW_HEADS = 64
# The most pairs of a tail's row and such a way in one array.
CELLS_AT_ONCE = 1_000_000
