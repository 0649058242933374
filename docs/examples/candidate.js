// Algorithm 1 with the gradient-descent experts, as a program that `eflh check` can test.
//
// Copy it as a start for your own. The formulas are those of docs/spec.md, and the messages are
// those of docs/oracle.md. Check it with: eflh check --all -- node candidate.js

const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (a, b) => sum(a.map((entry, i) => entry * b[i]));
const minus = (a, b) => a.map((entry, i) => entry - b[i]);
// The point x + size·direction.
const moved = (x, size, direction) => x.map((entry, i) => entry + size * direction[i]);

// The value and a subgradient at x of a loss, such as {"name": "linear", "g": [1.0]}.
function valueAndGradient(loss, x) {
  let value, gradient;
  if (loss.name === "quadratic") {
    const offset = minus(x, loss.z);
    value = (loss.lambda / 2) * dot(offset, offset);
    gradient = offset.map((entry) => loss.lambda * entry);
  } else {
    // Every other loss depends on x only through a·x, for one vector a.
    const a = loss.a ?? loss.g ?? loss.r;
    const along = valueAndSlope(loss, dot(a, x));
    value = along.value;
    gradient = a.map((entry) => along.slope * entry);
  }
  const ridge = loss.ridge ?? 0;
  return { value: value + (ridge / 2) * dot(x, x), gradient: moved(gradient, ridge, x) };
}

// The loss as a function of u = a·x, and its derivative. At a kink the derivative is 0.
function valueAndSlope(loss, u) {
  const y = loss.y;
  switch (loss.name) {
    case "linear":
      return { value: u, slope: 1 };
    case "squared":
      return { value: (u - y) ** 2, slope: 2 * (u - y) };
    case "absolute":
      return { value: Math.abs(u - y), slope: Math.sign(u - y) };
    case "pinball": {
      if (u === y) return { value: 0, slope: 0 };
      const slope = u > y ? 1 - loss.quantile : -loss.quantile;
      return { value: slope * (u - y), slope };
    }
    case "logistic": {
      // In this form a large margin cannot overflow the value, and log1p keeps a small loss.
      const margin = y * u;
      const value = Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
      return { value, slope: -y / (1 + Math.exp(margin)) };
    }
    case "log_wealth":
      return { value: -Math.log(u), slope: -1 / u };
  }
}

// The point of the domain that is nearest to y.
function project(domain, y) {
  if (domain.name === "box") {
    return y.map((entry, i) => Math.min(Math.max(entry, domain.lower[i]), domain.upper[i]));
  }
  if (domain.name === "ball") {
    const offset = minus(y, domain.center);
    const shrink = domain.radius / Math.max(domain.radius, Math.hypot(...offset));
    return moved(domain.center, shrink, offset);
  }
  // On the simplex, lower every coordinate by the θ that leaves the positive ones summing to 1.
  const descending = [...y].sort((p, q) => q - p);
  let sumOfLargest = 0;
  let theta = -Infinity;
  descending.forEach((entry, i) => {
    sumOfLargest += entry;
    theta = Math.max(theta, (sumOfLargest - 1) / (i + 1));
  });
  return y.map((entry) => Math.max(entry - theta, 0));
}

let game; // the fields of the `start` message
let t; // the round
let experts; // those that are alive in round t

// Lines 3 and 10: drop the experts whose life is over, and add this round's newborn.
function beginNextRound() {
  t += 1;
  experts = experts.filter((expert) => t < expert.born + expert.lifespan);
  let level = 0;
  while (t % 2 ** (2 ** (level + 1) - 1) === 0) level += 1;
  const lifespan = 2 ** (2 ** level + 1);
  const eta = Math.min(0.5, Math.sqrt(Math.log(game.horizon) / lifespan)) / (game.G * game.D);
  experts.push({ born: t, level, lifespan, eta, w: eta, x: game.start });
}

// The size of an expert's gradient step in this round.
function stepSize(expert) {
  const age = t - expert.born + 1;
  switch (game.expert.name) {
    case "ogd":
      return game.D / (game.G * Math.sqrt(expert.lifespan));
    case "ogd-anytime":
      return game.D / (game.G * Math.sqrt(age));
    case "ogd-strongly-convex":
      return 1 / (game.expert.lambda * age);
  }
}

// Each of the next three functions answers the message of the same name.

function start(message) {
  if (message.algorithm.name !== "basic") return { skip: "only Algorithm 1" };
  if (message.expert.name === "ons") return { skip: "no ONS" };
  game = message;
  t = 0;
  experts = [];
  beginNextRound();
  return { ok: true };
}

// Lines 5 and 6: play the weighted mean. Listing the experts is optional, and sharpens a report.
function predict() {
  const W = sum(experts.map((expert) => expert.w));
  const x = game.start.map((_, i) => sum(experts.map((expert) => expert.w * expert.x[i])) / W);
  const listed = experts.map(({ born, level, lifespan, w, x }) => {
    return { born, level, lifespan, share: w / W, x };
  });
  return { x, experts: listed };
}

// Line 8: reweigh each expert by its loss. Then let it take its step.
function update({ loss }) {
  const play = valueAndGradient(loss, predict().x);
  for (const expert of experts) {
    const own = valueAndGradient(loss, expert.x);
    expert.w *= 1 + expert.eta * (play.value - own.value);
    expert.x = project(game.domain, moved(expert.x, -stepSize(expert), own.gradient));
  }
  beginNextRound();
  return { ok: true };
}

const handlers = { start, predict, update };
const input = require("readline").createInterface({ input: process.stdin });
input.on("line", (line) => {
  const message = JSON.parse(line);
  const reply = handlers[message.op](message);
  console.log(JSON.stringify(reply));
});
