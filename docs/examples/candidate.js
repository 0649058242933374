// Algorithm 1 with the gradient-descent experts. Check it with: eflh check -- node candidate.js
const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (a, b) => sum(a.map((value, i) => value * b[i]));

function valueAndGradient(f, x) {
  if (f.name === "quadratic") {
    const offset = x.map((c, i) => c - f.z[i]);
    return [(f.lambda / 2) * dot(offset, offset), offset.map((c) => f.lambda * c)];
  }
  const a = f.a ?? f.g ?? f.r, y = f.y, u = dot(a, x);
  const [value, slope] = {
    linear: [u, 1],
    squared: [(u - y) ** 2, 2 * (u - y)],
    absolute: [Math.abs(u - y), Math.sign(u - y)],
    // In this form, a large margin cannot overflow.
    logistic: [Math.max(-y * u, 0) + Math.log1p(Math.exp(-Math.abs(u))), -y / (1 + Math.exp(y * u))],
    log_wealth: [-Math.log(u), -1 / u],
  }[f.name];
  return [value, a.map((c) => slope * c)];
}

function project(K, y) {
  if (K.name === "box") return y.map((c, i) => Math.min(Math.max(c, K.lower[i]), K.upper[i]));
  if (K.name === "ball") {
    const offset = y.map((c, i) => c - K.center[i]);
    const shrink = K.radius / Math.max(K.radius, Math.hypot(...offset));
    return offset.map((c, i) => K.center[i] + shrink * c);
  }
  const ordered = [...y].sort((p, q) => q - p);
  const drop = Math.max(...ordered.map((_, k) => (sum(ordered.slice(0, k + 1)) - 1) / (k + 1)));
  return y.map((c) => Math.max(c - drop, 0));
}

let game, t, experts;

function nextRound() {
  t += 1;
  let k = 0;
  while (t % 2 ** (2 ** (k + 1) - 1) === 0) k += 1;
  const lifespan = 2 ** (2 ** k + 1);
  const eta = Math.min(0.5, Math.sqrt(Math.log(game.horizon) / lifespan)) / (game.G * game.D);
  experts = experts.filter((e) => t < e.born + e.lifespan);
  experts.push({ born: t, level: k, lifespan, eta, w: eta, x: game.start });
}

function predict() {
  const W = sum(experts.map((e) => e.w));
  const x = game.start.map((_, i) => sum(experts.map((e) => e.w * e.x[i])) / W);
  return { x, experts: experts.map((e) => ({ ...e, share: e.w / W })) };
}

function update({ loss }) {
  if (loss.name === "pinball" || loss.ridge) return { skip: "no pinball loss, and no ridge" };
  const [played] = valueAndGradient(loss, predict().x);
  for (const e of experts) {
    const [own, g] = valueAndGradient(loss, e.x), age = t - e.born + 1;
    const step = {
      "ogd": game.D / (game.G * Math.sqrt(e.lifespan)),
      "ogd-anytime": game.D / (game.G * Math.sqrt(age)),
      "ogd-strongly-convex": 1 / (game.expert.lambda * age),
    }[game.expert.name];
    e.w *= 1 + e.eta * (played - own);
    e.x = project(game.domain, e.x.map((c, i) => c - step * g[i]));
  }
  nextRound();
  return { ok: true };
}

function start(message) {
  if (message.algorithm.name !== "basic") return { skip: "only Algorithm 1" };
  if (message.expert.name === "ons") return { skip: "no ONS" };
  [game, t, experts] = [message, 0, []];
  nextRound();
  return { ok: true };
}

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const message = JSON.parse(line);
  console.log(JSON.stringify({ start, predict, update }[message.op](message)));
});
