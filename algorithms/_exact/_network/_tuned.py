"""The tuned numbers of a network's search. Any values give true bounds."""

# The stages.

# A narrow beam soon finds a design to prune with. Each later one is this many times as wide.
FIRST_BEAM, WIDENING = 48, 8
# With a beam this wide, other orders of the subsystems get their turn.
RACING_BEAM = FIRST_BEAM * WIDENING**2
# An order by importance prunes sooner, which pays for a diagram up to this many times as large.
MOST_GROWTH = 20
# Building such a diagram is given up after this many steps for each compact node, or in all.
STEPS_A_NODE, MOST_STEPS = 200, 200_000
# Planes are dear, so they are tried only if narrow beams leave a gap of more than this factor.
LOOSE = 4
# Options are narrowed again once the best value has fallen below this share of what it was.
MUCH_BETTER = 0.95

# The branching.

# The most numbers in one batch of children, which keeps its arrays small and the deadline near.
CELLS_AT_ONCE = 300_000
# The most numbers that the partial choices of a beam, or of all levels of a stack, may hold.
MOST_CELLS = 6_000_000
# Partial choices that can only tie are followed, to find the cheapest, up to this many.
MOST_TIES = 20_000
# A plane costs as much as thousands of children. A level gets this many for each √(its members).
PLANES_A_ROOT = 0.2

# The grids.

# The cells of a budget's grid. More give a sharper bound, and take longer to fill.
MOST_GRID_CELLS, FEWEST_GRID_CELLS = 400, 4
# Large diagrams get fewer cells, so that the tables hold about this many numbers: 100 MB.
MOST_ENTRIES = 12_000_000
# Each further budget is one more table to fill and to look up.
MOST_SINGLE_BUDGETS = 3
# Spending has a finer grid. Every look-up tries all amounts, so it reads the grid in spans.
SPENDING_CELLS, SPANS = 1_024, 128

# The planes.

# A subsystem enters the linear program with this many options. Others do when a plane picks them.
FIRST_OPTIONS = 12
# A plane this close to the program's own value is not worth another round of options.
CLOSE = 0.003
# The most such rounds for one plane.
MOST_ROUNDS = 30
# A larger diagram's program takes too long to solve hundreds of times.
MOST_NODES = 1_500
# Each level keeps its latest planes, up to this many, since every partial choice meets them all.
MOST_PLANES = 120
# The rounds of options that the program may take in for one partial choice's plane.
ROUNDS_A_PLANE = 2
# Narrowing goes on while its last pass left no more than this share of the options.
WORTH_A_PASS = 0.85
# The rounds of options that the program may take in for one probe of an option.
ROUNDS_A_PROBE = 2

# The neighbourhoods.

# The subsystems that each try chooses afresh: few enough for the bound to be close.
FREE = 8
# Smaller networks are proved sooner than they are improved.
FEWEST_SUBSYSTEMS = 13
# A try need not prove anything, so its beam is narrow.
TRIAL_BEAM = 200
# Added to each distance, so that far subsystems are sometimes freed before the nearest.
DISTANCE_OFFSET = 2
