"""A second implementation, in 60-digit mpmath. It shares no code and few methods with the first.

Schedules are simulated round by round, weights are never stabilised, the simplex is reached by
Michelot's elimination, and ONS's step is found by projected gradient descent. Algorithms, experts,
domains and losses are the dictionaries of a scenario file, and a vector is a list.
"""

from dataclasses import dataclass

from mpmath import exp, fdot, floor, log, mp, mpf, norm, sign, sqrt


def number(value):
    """A number of a scenario file, or a list of them, in mpmath."""
    if isinstance(value, list):
        return [number(entry) for entry in value]
    return mpf(value)


def parsed(part):
    """An algorithm, expert, domain or loss, with its numbers in mpmath."""
    words = ("name", "levels")
    return {key: value if key in words else number(value) for key, value in part.items()}


def scaled(c, v):
    return [c * q for q in v]


def plus_multiple(x, c, v):
    """x + c·v."""
    return [p + c * q for p, q in zip(x, v)]


def minus(x, y):
    return plus_multiple(x, -1, y)


def value_and_gradient(loss, x):
    value, g = value_and_gradient_without_ridge(loss, x)
    ridge = loss.get("ridge", 0)
    return value + ridge * fdot(x, x) / 2, plus_multiple(g, ridge, x)


def value_and_gradient_without_ridge(loss, x):
    name = loss["name"]
    if name == "exp_concave_surrogate":
        gamma, g = loss["gamma"], loss["g"]
        height = fdot(g, minus(x, loss["y"])) + 1 / gamma
        return gamma * height**2 / 2, scaled(gamma * height, g)
    if name == "linear":
        return fdot(loss["g"], x), loss["g"]
    if name == "quadratic":
        v = minus(x, loss["z"])
        return loss["lambda"] * fdot(v, v) / 2, scaled(loss["lambda"], v)
    if name == "log_wealth":
        wealth = fdot(loss["r"], x)
        return -log(wealth), scaled(-1 / wealth, loss["r"])
    a, y = loss["a"], loss["y"]
    u = fdot(a, x)
    if name == "logistic":
        return log(1 + exp(-y * u)), scaled(-y / (1 + exp(y * u)), a)
    if name == "squared":
        return (u - y) ** 2, scaled(2 * (u - y), a)
    if name == "pinball":
        q = loss["quantile"]
        slope = {1: 1 - q, 0: 0, -1: -q}[int(sign(u - y))]
        return max(q * (y - u), (q - 1) * (y - u)), scaled(slope, a)
    assert name == "absolute"
    return abs(u - y), scaled(sign(u - y), a)


def nearest(K, y):
    """The point of the domain K that is nearest to y."""
    if K["name"] == "box":
        return [min(max(c, low), high) for c, low, high in zip(y, K["lower"], K["upper"])]
    if K["name"] == "ball":
        offset = minus(y, K["center"])
        distance = sqrt(fdot(offset, offset))
        if distance <= K["radius"]:
            return y
        return plus_multiple(K["center"], K["radius"] / distance, offset)
    # Drop the coordinates that an equal cut would make negative, until there are none.
    kept = y
    while True:
        cut = (sum(kept) - 1) / len(kept)
        if min(kept) >= cut:
            return [max(c - cut, 0) for c in y]
        kept = [c for c in kept if c >= cut]


def newton_step(K, D, x, A, b):
    """The z in K with the least (z − x)ᵀA(z − x)/2 + b·z. With b = g/β, that is ONS's step."""
    largest_row_sum = max(sum(map(abs, row)) for row in A)  # It bounds A's eigenvalues.
    z = x
    while True:
        slope = [fdot(row, minus(z, x)) + c for row, c in zip(A, b)]
        previous = z
        z = nearest(K, plus_multiple(z, -1 / largest_row_sum, slope))
        if max(map(abs, minus(z, previous))) < D * mpf(10) ** -31:
            return z


def births(algorithm, T, t):
    """The lifespan and the tuning length of each expert that is born in round t."""
    if algorithm["name"] == "basic":
        level = max(k for k in range(6) if t % 2 ** (2**k - 1) == 0)
        lifespan = 2 ** (2**level + 1)
        return [(lifespan, lifespan)]
    lengths = []
    k = 1
    while (size := 2 ** ((1 + algorithm["epsilon"]) ** k) / 2) <= T:
        lengths.append(int(floor(size)) + 1)
        k += 1
    if algorithm["levels"] == "distinct":
        lengths = sorted(set(lengths))
    due = [(4 * l, l) for l in lengths if (t - 1) % l == 0]
    if algorithm["name"] == "exp-concave" and t > 1:
        return due[-1:]
    return due


@dataclass
class Expert:
    lifespan: int
    l: int
    eta: mpf
    w: mpf
    x: list
    A: list  # Only ONS uses it.
    age: int = 1


def plays_of_algorithm(algorithm, expert, K, G, D, T, start, warm, losses, learnt_from=None):
    """The plays of Algorithm 1, 2 or 3. `learnt_from(loss, play)` may replace each round's loss."""
    is_algorithm_3 = algorithm["name"] == "exp-concave"
    coordinates = range(len(start))
    beta = min(1 / (4 * G * D), expert.get("alpha", 1)) / 2
    first_A = [[(i == j) / (beta * D) ** 2 for j in coordinates] for i in coordinates]
    alive, result = [], []
    for t, loss in enumerate(losses, 1):
        alive = [e for e in alive if e.age <= e.lifespan]
        born = births(algorithm, T, t)
        if is_algorithm_3:
            total = sum(e.w for e in alive)
            for e in alive:
                e.w *= (1 - mpf(len(born)) / t) / total
        for lifespan, l in born:
            eta = min(mpf(1) / 2, sqrt(log(T) / l)) / (G * D)
            w = mpf(1) / (t * len(born)) if is_algorithm_3 else eta
            alive.append(Expert(lifespan, l, eta, w, start, first_A))

        W = sum(e.w for e in alive)
        play = [sum(e.w * e.x[i] for e in alive) / W for i in coordinates]
        result.append(play)
        if warm:
            start = play

        if learnt_from:
            loss = learnt_from(loss, play)
        play_loss, _ = value_and_gradient(loss, play)
        for e in alive:
            own_loss, g = value_and_gradient(loss, e.x)
            if is_algorithm_3:
                e.w *= exp(-algorithm["alpha"] * own_loss)
            else:
                e.w *= 1 + e.eta * (play_loss - own_loss)
            if expert["name"] == "ons":
                e.A = [plus_multiple(row, c, g) for row, c in zip(e.A, g)]
                e.x = newton_step(K, D, e.x, e.A, scaled(1 / beta, g))
            else:
                e.x = nearest(K, plus_multiple(e.x, -step_size(expert, e, G, D), g))
            e.age += 1
    return result


def step_size(expert, e, G, D):
    if expert["name"] == "ogd-strongly-convex":
        return 1 / (expert["lambda"] * e.age)
    if expert["name"] == "ogd-anytime":
        return D / (G * sqrt(e.age))
    return D / (G * sqrt(e.l))


def box_around(K, dimension):
    if K["name"] == "box":
        return K
    if K["name"] == "simplex":
        return {"name": "box", "lower": [mpf(0)] * dimension, "upper": [mpf(1)] * dimension}
    lower = [c - K["radius"] for c in K["center"]]
    upper = [c + K["radius"] for c in K["center"]]
    return {"name": "box", "lower": lower, "upper": upper}


def plays_of_surrogate_learner(algorithm, K, G, T, start, warm, losses):
    box = box_around(K, len(start))
    D = norm(minus(box["upper"], box["lower"]))
    lambda_ = algorithm.get("lambda")
    if lambda_:
        G += lambda_ * D
        alpha = lambda_ / G**2
        expert = {"name": "ogd-strongly-convex", "lambda": lambda_}
    else:
        gamma = min(algorithm["alpha"], 1 / (G * D)) / 2
        G = 3 * G / 2
        alpha = 4 * gamma / 9
        expert = {"name": "ons", "alpha": alpha}

    def surrogate_loss(loss, y):
        x = nearest(K, y)
        _, g = value_and_gradient(loss, x)
        n = minus(y, x)
        if norm(n) > 1e-40 and fdot(g, n) < 0:
            g = plus_multiple(g, -fdot(g, n) / fdot(n, n), n)
        if lambda_:
            return {"name": "quadratic", "lambda": lambda_, "z": plus_multiple(x, -1 / lambda_, g)}
        return {"name": "exp_concave_surrogate", "gamma": gamma, "g": g, "y": y}

    algorithm_3 = algorithm | {"name": "exp-concave", "alpha": alpha}
    in_box = plays_of_algorithm(
        algorithm_3, expert, box, G, D, T, start, warm, losses, surrogate_loss
    )
    return [nearest(K, y) for y in in_box]


@mp.workdps(60)
def plays(scenario):
    """The play of each round of a scenario, which is given as the dictionary of its file."""
    algorithm = parsed(scenario["algorithm"])
    K = parsed(scenario["domain"])
    G, D, T, start = (number(scenario[name]) for name in ("G", "D", "horizon", "start"))
    losses = [parsed(loss) for loss in scenario["losses"]]
    warm = scenario.get("warm_start", False)
    if algorithm["name"] == "surrogate":
        return plays_of_surrogate_learner(algorithm, K, G, T, start, warm, losses)
    return plays_of_algorithm(
        algorithm, parsed(scenario["expert"]), K, G, D, T, start, warm, losses
    )
