"""Algorithms 1, 2 and 3 in plain Python floats, as a program that `eflh check` can test.

Copy it as a start for your own. The formulas are those of docs/spec.md, and the messages are those
of docs/oracle.md. Check it with: eflh check --all -- python candidate.py
"""

import json
import sys
from itertools import accumulate, count
from math import dist, exp, hypot, log, log1p, sqrt


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def minus(a, b):
    return [p - q for p, q in zip(a, b)]


def moved(x, size, direction):
    """The point x + size·direction."""
    return [p + size * q for p, q in zip(x, direction)]


# The losses.


def value_and_gradient(loss, x):
    """The value and a subgradient at x of a loss, such as {"name": "linear", "g": [1.0]}."""
    if loss["name"] == "quadratic":
        offset = minus(x, loss["z"])
        value = loss["lambda"] / 2 * dot(offset, offset)
        gradient = [loss["lambda"] * entry for entry in offset]
    else:
        # Every other loss depends on x only through a·x, for one vector a.
        a = loss[{"linear": "g", "log_wealth": "r"}.get(loss["name"], "a")]
        value, slope = value_and_slope(loss, dot(a, x))
        gradient = [slope * entry for entry in a]
    if "ridge" in loss:
        value += loss["ridge"] / 2 * dot(x, x)
        gradient = moved(gradient, loss["ridge"], x)
    return value, gradient


def value_and_slope(loss, u):
    """The loss as a function of u = a·x, and its derivative. At a kink the derivative is 0."""
    name, y = loss["name"], loss.get("y")
    if name == "linear":
        return u, 1
    if name == "squared":
        return (u - y) ** 2, 2 * (u - y)
    if name == "log_wealth":
        return -log(u), -1 / u
    if name == "logistic":
        # Only exp(−|margin|) is taken, which cannot overflow, and log1p keeps a small loss.
        margin = y * u
        tail = exp(-abs(margin))
        if margin < 0:
            return log1p(tail) - margin, -y / (1 + tail)
        return log1p(tail), -y * tail / (1 + tail)
    if name not in ("absolute", "pinball"):
        raise NotImplementedError(f"no loss {name}")
    if u == y:
        return 0, 0
    if name == "absolute":
        slope = 1 if u > y else -1
    else:
        slope = 1 - loss["quantile"] if u > y else -loss["quantile"]
    return slope * (u - y), slope


# The domains.


def project(domain, y):
    """The point of the domain that is nearest to y."""
    if domain["name"] == "box":
        bounds = zip(y, domain["lower"], domain["upper"])
        return [min(max(entry, low), high) for entry, low, high in bounds]
    if domain["name"] == "ball":
        center, radius = domain["center"], domain["radius"]
        shrink = radius / max(radius, dist(y, center))
        return moved(center, shrink, minus(y, center))
    # On the simplex, lower every coordinate by the θ that leaves the positive ones summing to 1.
    sums_of_largest = accumulate(sorted(y, reverse=True))
    theta = max((total - 1) / k for k, total in enumerate(sums_of_largest, 1))
    return [max(entry - theta, 0) for entry in y]


def newton_step(domain, D, x, A, b):
    """The z in the domain with the least b·(z − x) + (z − x)ᵀA(z − x)/2.

    With b = g/β, that is the projection of x − A⁻¹g/β in the norm of A. It is found by projected
    gradient steps, which need no inverse.
    """
    step = 1 / max(sum(map(abs, row)) for row in A)  # That sum bounds A's eigenvalues.
    z = x
    for _ in range(10_000):
        offset = minus(z, x)
        slope = [dot(row, offset) + entry for row, entry in zip(A, b)]
        previous = z
        z = project(domain, moved(z, -step, slope))
        # The threshold scales with the domain, which may be tiny, or far from 0.
        if dist(previous, z) <= 1e-15 * (D + hypot(*z)):
            break
    return z


# The experts.


class Expert:
    """A copy of an online learner, which is alive for `lifespan` rounds from round `born`.

    `game` holds the fields of the `start` message. The step and the rate η are tuned to l rounds.
    It begins at the point x.
    """

    def __init__(self, game, born, lifespan, l, x):
        G, D = game["G"], game["D"]
        self.game = game
        self.born = born
        self.lifespan = lifespan
        self.l = l
        self.x = x
        self.eta = min(0.5, sqrt(log(game["horizon"]) / l)) / (G * D)
        self.w = self.eta  # Algorithm 3 sets another first weight.
        if game["expert"]["name"] == "ons":
            self.beta = min(1 / (4 * G * D), game["expert"]["alpha"]) / 2
            axes = range(len(self.x))
            diagonal = 1 / (self.beta * D) ** 2
            self.A = [[diagonal if i == j else 0 for j in axes] for i in axes]

    def step(self, g, t):
        """Move against g, the gradient of round t's loss at this expert's own point."""
        game, name = self.game, self.game["expert"]["name"]
        if name == "ons":
            self.A = [moved(row, entry, g) for row, entry in zip(self.A, g)]  # A + ggᵀ
            b = [entry / self.beta for entry in g]
            self.x = newton_step(game["domain"], game["D"], self.x, self.A, b)
            return
        age = t - self.born + 1
        if name == "ogd":
            size = game["D"] / (game["G"] * sqrt(self.l))
        elif name == "ogd-anytime":
            size = game["D"] / (game["G"] * sqrt(age))
        else:
            size = 1 / (game["expert"]["lambda"] * age)
        self.x = project(game["domain"], moved(self.x, -size, g))


# The algorithms.


def level_lengths(algorithm, horizon):
    """l_1, l_2, … of Algorithms 2 and 3."""
    lengths = []
    for k in count(1):
        size = 2 ** ((1 + algorithm["epsilon"]) ** k) / 2
        if size > horizon:
            break
        lengths.append(int(size) + 1)
    if algorithm["levels"] == "distinct":
        return sorted(set(lengths))
    return lengths


class EFLH:
    """Algorithm 1 ("basic"), 2 ("full") or 3 ("exp-concave"), from the fields of `start`."""

    accepts_warm_start = True  # This tells `assert_conforms` that it may ask for one.

    def __init__(self, game):
        self.game = game
        self.name = game["algorithm"]["name"]
        if self.name not in ("basic", "full", "exp-concave"):
            raise NotImplementedError(f"no algorithm {self.name}")
        if self.name != "basic":
            self.lengths = level_lengths(game["algorithm"], game["horizon"])
        self.t = 0
        self.alive = []
        self.newborns_start = game["start"]
        self.begin_next_round()

    def predict(self):
        """The weighted mean of the live experts' points. It changes nothing."""
        weights = [expert.w for expert in self.alive]
        total = sum(weights)
        coordinates = zip(*[expert.x for expert in self.alive])
        return [dot(weights, coordinate) / total for coordinate in coordinates]

    def update(self, loss):
        """Finish the round: reweigh each expert by its loss, and then let it take its step."""
        play = self.predict()
        play_loss, _ = value_and_gradient(loss, play)
        if self.game.get("warm_start"):
            self.newborns_start = play
        for expert in self.alive:
            own_loss, g = value_and_gradient(loss, expert.x)
            if self.name == "exp-concave":
                # The play's loss cancels in the rescaling. Without it, exp could underflow.
                expert.w *= exp(self.game["algorithm"]["alpha"] * (play_loss - own_loss))
            else:
                expert.w *= 1 + expert.eta * (play_loss - own_loss)
            expert.step(g, self.t)
        self.begin_next_round()

    def begin_next_round(self):
        """Drop the experts whose life is over, and add the newborn."""
        self.t += 1
        t = self.t
        survivors = [expert for expert in self.alive if t < expert.born + expert.lifespan]
        newborn = self.births(t)
        if self.name == "exp-concave":
            # The weights sum to 1. The newborn, if there are any, share 1/t of that.
            left_over = 1 - 1 / t if newborn else 1
            total = sum(expert.w for expert in survivors)
            for expert in survivors:
                expert.w *= left_over / total
            for expert in newborn:
                expert.w = 1 / t / len(newborn)
        self.alive = survivors + newborn

    def births(self, t):
        """The experts that are born in round t."""
        if self.name == "basic":
            k = 0
            while t % 2 ** (2 ** (k + 1) - 1) == 0:
                k += 1
            lifespan = 2 ** (2**k + 1)
            return [Expert(self.game, t, lifespan, lifespan, self.newborns_start)]
        due = [l for l in self.lengths if (t - 1) % l == 0]
        if self.name == "exp-concave" and t > 1:
            due = due[-1:]  # Only the largest level is born.
        return [Expert(self.game, t, 4 * l, l, self.newborns_start) for l in due]


# The protocol.


def main():
    """Answer each line of standard input with one line of standard output."""
    for line in sys.stdin:
        message = json.loads(line)
        reply = {"ok": True}
        try:
            if message["op"] == "start":
                learner = EFLH(message)
                reply["warm_start"] = True  # This tells `eflh check --all` that it may ask for one.
            elif message["op"] == "update":
                learner.update(message["loss"])
            else:
                reply = {"x": learner.predict()}
        except NotImplementedError as missing:
            reply = {"skip": str(missing)}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
