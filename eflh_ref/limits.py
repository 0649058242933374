"""Every limit on input. Each is checked as early as the input shows it.

docs/scenarios.md lists them.
"""

# Numbers and files.
MAX_DIGITS = 100_000  # The digits of one number, and the size of its decimal exponent.
MAX_NESTING = 16  # The depth of JSON.
MAX_FILE_BYTES = 256 * 2**20

# A game.
MIN_PRECISION = 64  # In bits.
MAX_PRECISION = 16_384
MAX_HORIZON_DIGITS = 1_000
MAX_LEVELS = 10_000
MAX_DIMENSION = 100_000
MAX_ONS_DIMENSION = 200

# Playing it. Only the run can tell that these are reached.
MAX_UNROUNDED_BITS = 2**22  # For all the weights together. One expert's point may have 1/16 of it.
MAX_CERTIFY_BITS = 2**16

# Measuring its regret.
MAX_WORST_ROUNDS = 100_000  # For all intervals, if a projection gives each one's best point.
MAX_WORST_SEARCHED_ROUNDS = 10_000  # For the worst interval, if best points need a search.
MAX_BY_LENGTH_SEARCHED_ROUNDS = 2_000  # Likewise, for the worst interval of each length.
MAX_AUDIT_CALLED_ROUNDS = 10_000  # For an audit of a function, which is called on every interval.
MAX_BUDGET_ROUNDS = 10_000  # For regret with a path budget.
MAX_BUDGET_DIMENSION = 50
MAX_PATH_EDGES = 5 * 10**7  # For the computed bound: the rounds times the live experts.

# Checking a candidate.
MAX_FRESH_CASES = 10_000
MAX_OUTPUT_BYTES = 16 * 2**20  # In one reply, or on standard error in one case.

# Drawing.
MAX_DRAWN_EXPERTS = 20_000  # In the picture of lifetimes.
