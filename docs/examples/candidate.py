"""Algorithms 1 to 3 in plain Python floats. Check it with: eflh check -- python candidate.py"""

import json
import sys
from math import dist, exp, hypot, log, log1p, sqrt
from types import SimpleNamespace


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def logistic(m):
    """ln(1 + exp(m)) and its slope. Only exp(−|m|) is taken, which cannot overflow."""
    tail = exp(-abs(m))
    return max(m, 0) + log1p(tail), (1 if m > 0 else tail) / (1 + tail)


def value_and_gradient(f, x):
    if f["name"] == "quadratic":
        offset = [p - q for p, q in zip(x, f["z"])]
        return f["lambda"] / 2 * dot(offset, offset), [f["lambda"] * c for c in offset]
    a, y = f.get("a") or f.get("g") or f["r"], f.get("y")
    if f["name"] == "logistic":
        a = [-y * c for c in a]
    u = dot(a, x)
    value, slope = {
        "linear": lambda: (u, 1),
        "squared": lambda: ((u - y) ** 2, 2 * (u - y)),
        "absolute": lambda: (abs(u - y), (u > y) - (u < y)),
        "logistic": lambda: logistic(u),
        "log_wealth": lambda: (-log(u), -1 / u),
    }[f["name"]]()
    return value, [slope * c for c in a]


def project(K, y):
    if K["name"] == "box":
        return [min(max(c, low), high) for c, low, high in zip(y, K["lower"], K["upper"])]
    if K["name"] == "ball":
        shrink = K["radius"] / max(K["radius"], dist(y, K["center"]))
        return [o + shrink * (c - o) for c, o in zip(y, K["center"])]
    ordered = sorted(y, reverse=True)
    drop = max((sum(ordered[:k]) - 1) / k for k in range(1, len(y) + 1))
    return [max(c - drop, 0) for c in y]


def newton_step(K, D, x, A, pull):
    """The z in K with the least pull·(z − x) + (z − x)ᵀA(z − x)/2, by projected gradient steps."""
    z, steepest = x, max(sum(map(abs, row)) for row in A)
    for _ in range(10_000):
        move = [p - q for p, q in zip(z, x)]
        last, z = z, project(K, [c - (dot(r, move) + p) / steepest for c, r, p in zip(z, A, pull)])
        if dist(last, z) <= 1e-15 * (D + hypot(*z)):  # no threshold may be without units
            break
    return z


class EFLH:
    def __init__(self, fields):
        self.s = s = SimpleNamespace(**fields)
        self.name, self.t, self.experts, self.lengths = s.algorithm["name"], 0, [], {}
        self.beta = min(1 / (4 * s.G * s.D), s.expert.get("alpha", 1)) / 2
        k = 1
        while (
            self.name != "basic"
            and (size := 2 ** (1 + s.algorithm["epsilon"]) ** k / 2) <= s.horizon
        ):
            if s.algorithm["levels"] == "distinct" and self.lengths.get(k - 1) == int(size) + 1:
                del self.lengths[k - 1]
            self.lengths[k], k = int(size) + 1, k + 1
        self.next_round()

    def births(self, t):
        """Each newborn's lifespan and tuning length."""
        if self.name == "basic":
            k = max(k for k in range(7) if t % 2 ** (2**k - 1) == 0)
            return [(2 ** (2**k + 1),) * 2]
        due = [(4 * l, l) for l in self.lengths.values() if (t - 1) % l == 0]
        return due[-1:] if self.name == "exp-concave" and t > 1 else due

    def next_round(self):
        s, t = self.s, self.t + 1
        alive, births = [e for e in self.experts if t < e.born + e.lifespan], self.births(t)
        if self.name == "exp-concave":
            total = sum(e.w for e in alive)
            for e in alive:
                e.w *= (1 - 1 / t if births else 1) / total
        for lifespan, l in births:
            eta = min(0.5, sqrt(log(s.horizon) / l)) / (s.G * s.D)
            w = eta if self.name != "exp-concave" else 1 / t / len(births)
            d = range(len(s.start))
            A = [[(i == j) / (self.beta * s.D) ** 2 for j in d] for i in d]
            alive.append(
                SimpleNamespace(born=t, lifespan=lifespan, l=l, eta=eta, w=w, x=s.start, A=A)
            )
        self.t, self.experts = t, alive

    def predict(self):
        w = [e.w for e in self.experts]
        return [dot(w, column) / sum(w) for column in zip(*[e.x for e in self.experts])]

    def update(self, loss):
        s, (played, _) = self.s, value_and_gradient(loss, self.predict())
        for e in self.experts:
            own, g = value_and_gradient(loss, e.x)
            if self.name == "exp-concave":
                e.w *= exp(s.algorithm["alpha"] * (played - own))  # exp(−α·own) could underflow
            else:
                e.w *= 1 + e.eta * (played - own)
            if s.expert["name"] == "ons":
                e.A = [[a + p * q for a, q in zip(row, g)] for row, p in zip(e.A, g)]
                e.x = newton_step(s.domain, s.D, e.x, e.A, [c / self.beta for c in g])
                continue
            age = self.t - e.born + 1
            if s.expert["name"] == "ogd-strongly-convex":
                step = 1 / (s.expert["lambda"] * age)
            else:
                step = s.D / (s.G * sqrt(e.l if s.expert["name"] == "ogd" else age))
            e.x = project(s.domain, [p - step * q for p, q in zip(e.x, g)])
        self.next_round()


if __name__ == "__main__":
    for message in map(json.loads, sys.stdin):
        reply, loss = {"ok": True}, message.get("loss", {})
        if message.get("algorithm", {}).get("name") == "surrogate":
            reply = {"skip": "no surrogate"}
        elif loss.get("name") == "pinball" or "ridge" in loss:
            reply = {"skip": "no pinball loss, and no ridge"}
        elif message["op"] == "start":
            learner = EFLH(message)
        elif message["op"] == "update":
            learner.update(loss)
        else:
            reply = {"x": learner.predict()}
        print(json.dumps(reply), flush=True)
