"""Every stated limit. Input past one is refused at once; docs/scenarios.md lists them."""

MIN_PRECISION = 64
MAX_PRECISION = 16_384
MAX_DIGITS = 100_000  # of one number, and the size of its decimal exponent
MAX_HORIZON_DIGITS = 1_000
MAX_LEVELS = 10_000
MAX_DIMENSION = 100_000
MAX_ONS_DIMENSION = 200
MAX_NESTING = 16
MAX_FILE_BYTES = 256 * 2**20
MAX_UNROUNDED_BITS = 2**22  # of all weights together, or 1/16 of it for one expert's point
MAX_CERTIFY_BITS = 2**16
MAX_WORST_ROUNDS = 100_000  # all intervals, where a projection gives the best point
MAX_WORST_SEARCHED_ROUNDS = 10_000  # the worst interval, otherwise
MAX_BY_LENGTH_SEARCHED_ROUNDS = 2_000  # and the worst of each length
MAX_BUDGET_ROUNDS = 10_000  # against the best comparators of a given path length
MAX_BUDGET_DIMENSION = 50
MAX_PATH_EDGES = 5 * 10**7  # of the computed bound: rounds times live experts
MAX_FRESH_CASES = 10_000
MAX_OUTPUT_BYTES = 16 * 2**20  # of a candidate: in one reply, or on standard error in one case
MAX_DRAWN_EXPERTS = 20_000  # in the picture of lifetimes
