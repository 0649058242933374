"""A second implementation, in 60-digit mpmath. It shares no code and few methods with the first.

Schedules are simulated round by round, weights are never stabilised, the simplex is reached by
Michelot's elimination, and ONS's step is found by projected gradient descent.
"""

from mpmath import exp, fdot, floor, log, mp, mpf, norm, sign, sqrt


def number(value):
    return list(map(number, value)) if isinstance(value, list) else mpf(value)


def parsed(part):
    return {k: v if k in ("name", "levels") else number(v) for k, v in part.items()}


def along(x, c, v):
    return [p + c * q for p, q in zip(x, v)]


def evaluate(f, x):
    (value, g), ridge = evaluate_bare(f, x), f.get("ridge", 0)
    return value + ridge * fdot(x, x) / 2, along(g, ridge, x)


def evaluate_bare(f, x):
    if f["name"] == "valley":
        height = fdot(f["g"], along(x, -1, f["y"])) + 1 / f["gamma"]
        return f["gamma"] * height**2 / 2, [f["gamma"] * height * c for c in f["g"]]
    if f["name"] == "linear":
        return fdot(f["g"], x), f["g"]
    if f["name"] == "quadratic":
        v = along(x, -1, f["z"])
        return f["lambda"] * fdot(v, v) / 2, [f["lambda"] * c for c in v]
    if f["name"] == "log_wealth":
        return -log(fdot(f["r"], x)), [-c / fdot(f["r"], x) for c in f["r"]]
    u, y = fdot(f["a"], x), f["y"]
    if f["name"] == "logistic":
        return log(1 + exp(-y * u)), [-y * c / (1 + exp(y * u)) for c in f["a"]]
    if f["name"] == "squared":
        return (u - y) ** 2, [2 * (u - y) * c for c in f["a"]]
    if f["name"] == "pinball":
        q = f["quantile"]
        slope = {1: 1 - q, 0: 0, -1: -q}[int(sign(u - y))]
        return max(q * (y - u), (q - 1) * (y - u)), [slope * c for c in f["a"]]
    return abs(u - y), [sign(u - y) * c for c in f["a"]]


def nearest(K, y):
    if K["name"] == "box":
        return [sorted(triple)[1] for triple in zip(K["lower"], y, K["upper"])]
    if K["name"] == "ball":
        v = along(y, -1, K["center"])
        return (
            y if (n := sqrt(fdot(v, v))) <= K["radius"] else along(K["center"], K["radius"] / n, v)
        )
    kept = y
    while min(kept) < (excess := (sum(kept) - 1) / len(kept)):
        kept = [c for c in kept if c >= excess]
    return [max(c - excess, 0) for c in y]


def newton(K, D, x, A, pull):
    z, steepest = x, max(sum(map(abs, row)) for row in A)
    while True:
        slope = along([fdot(row, along(z, -1, x)) for row in A], 1, pull)
        last, z = z, nearest(K, along(z, -1 / steepest, slope))
        if max(map(abs, along(z, -1, last))) < D * mpf(10) ** -31:
            return z


def births(algorithm, T, t):
    """(lifespan, l) of each expert born in round t."""
    if algorithm["name"] == "basic":
        return [[(2 ** (2**k + 1),) * 2 for k in range(6) if t % 2 ** (2**k - 1) == 0][-1]]
    lengths = []
    while (size := 2 ** ((1 + algorithm["epsilon"]) ** (len(lengths) + 1)) / 2) <= T:
        lengths.append(int(floor(size)) + 1)
    lengths = sorted(set(lengths)) if algorithm["levels"] == "distinct" else lengths
    due = [(4 * l, l) for l in lengths if (t - 1) % l == 0]
    return due[-1:] if algorithm["name"] == "exp-concave" and t > 1 else due


def surrogate(algorithm, K, G, T, start, losses):
    box = K
    if K["name"] != "box":
        middle, half = K.get("center", [mpf(1) / 2] * len(start)), K.get("radius", mpf(1) / 2)
        lower, upper = ([c + side * half for c in middle] for side in (-1, 1))
        box = {"name": "box", "lower": lower, "upper": upper}
    D, strength = norm(along(box["upper"], -1, box["lower"])), algorithm.get("lambda")
    if strength:
        G += strength * D
        alpha, expert = strength / G**2, {"name": "ogd-strongly-convex", "lambda": strength}
    else:
        gamma = min(algorithm["alpha"], 1 / (G * D)) / 2
        G, alpha = 3 * G / 2, 4 * gamma / 9
        expert = {"name": "ons", "alpha": alpha}

    def stand_in(f, y):
        x = nearest(K, y)
        g, n = evaluate(f, x)[1], along(y, -1, x)
        if norm(n) > 1e-40 and fdot(g, n) < 0:
            g = along(g, -fdot(g, n) / fdot(n, n), n)
        if strength:
            return {"name": "quadratic", "lambda": strength, "z": along(x, -1 / strength, g)}
        return {"name": "valley", "gamma": gamma, "g": g, "y": y}

    third = algorithm | {"name": "exp-concave", "alpha": alpha}
    return [nearest(K, y) for y in game(third, expert, box, G, D, T, start, losses, stand_in)]


@mp.workdps(60)
def plays(scenario):
    algorithm, expert, K = (parsed(scenario.get(p, {})) for p in ("algorithm", "expert", "domain"))
    G, D, T, start = (number(scenario[name]) for name in ("G", "D", "horizon", "start"))
    losses = list(map(parsed, scenario["losses"]))
    if algorithm["name"] == "surrogate":
        return surrogate(algorithm, K, G, T, start, losses)
    return game(algorithm, expert, K, G, D, T, start, losses)


def game(algorithm, expert, K, G, D, T, start, losses, shown=lambda f, x: f):
    third, d = algorithm["name"] == "exp-concave", range(len(start))
    beta = min(1 / (4 * G * D), expert.get("alpha", 1)) / 2
    alive, result = [], []
    for t, loss in enumerate(losses, 1):
        alive, born = [e for e in alive if e["age"] <= e["lifespan"]], births(algorithm, T, t)
        total = sum(e["w"] for e in alive)
        for e in alive if third else ():
            e["w"] *= (1 - mpf(len(born)) / t) / total
        for lifespan, l in born:
            eta = min(mpf(1) / 2, sqrt(log(T) / l)) / (G * D)
            A = [[(i == j) / (beta * D) ** 2 for j in d] for i in d]
            w = mpf(1) / (t * len(born)) if third else eta
            alive.append(
                {"age": 1, "lifespan": lifespan, "l": l, "eta": eta, "w": w, "x": start, "A": A}
            )
        W = sum(e["w"] for e in alive)
        result.append([sum(e["w"] * e["x"][i] for e in alive) / W for i in d])
        f = shown(loss, result[-1])
        played = evaluate(f, result[-1])[0]
        for e in alive:
            own, g = evaluate(f, e["x"])
            e["w"] *= exp(-algorithm["alpha"] * own) if third else 1 + e["eta"] * (played - own)
            if expert["name"] == "ons":
                e["A"] = [along(row, c, g) for row, c in zip(e["A"], g)]
                e["x"] = newton(K, D, e["x"], e["A"], [c / beta for c in g])
            elif expert["name"] == "ogd-strongly-convex":
                e["x"] = nearest(K, along(e["x"], -1 / (expert["lambda"] * e["age"]), g))
            else:
                step = D / (G * sqrt(e["l" if expert["name"] == "ogd" else "age"]))
                e["x"] = nearest(K, along(e["x"], -step, g))
            e["age"] += 1
    return result
