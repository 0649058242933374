"""The figures of docs/speed.md, measured through the public interface and the commands.

    python -m docs.experiments.benchmark [CHECKOUT]

Given the folder of another version, it also runs that version from a table to a regret. It needs
Linux or macOS, and takes a few minutes.
"""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from eflh_ref import (
    OGD,
    Absolute,
    Ball,
    Basic,
    Bounds,
    Box,
    ExpConcave,
    FloatLearner,
    Full,
    Learner,
    Linear,
    Logistic,
    LogWealth,
    Pinball,
    Quadratic,
    Regret,
    Simplex,
    Squared,
)

HERE = Path(__file__).resolve().parents[2]
T = 10_000
G = 4
DIMENSIONS = (1, 10, 100)
TURN = 500  # The rounds that a learner plays before the plain loop has its turn.
SECONDS_FOR_A_GAME = 10  # A slower game is cut short.
TABLE_ROWS = 30_000
# With these labels in turn, a great many intervals tie for the worst regret of the play 0.
TIED_LABELS = {"`Absolute`": [0.5, -0.5], "`Pinball`": [0.5] + [-0.5] * 9}

# The arguments of a learner that differ from one algorithm to another.
ALGORITHMS = {
    "1": {"algorithm": Basic()},
    "2": {"algorithm": Full("1/2")},
    "3, with OGD": {"algorithm": ExpConcave("1/2", "1/8"), "expert": OGD()},
    "3, with ONS": {"algorithm": ExpConcave("1/2", "1/8")},
}


class OwnSquared:
    """The loss (a·x − y)², as a user would write it."""

    def __init__(self, a: np.ndarray, y: float) -> None:
        self.a = a
        self.y = y

    def value(self, x: np.ndarray, arithmetic: Any) -> float:
        """The loss of the point x."""
        residual = self.a @ x - self.y
        return residual * residual

    def gradient(self, x: np.ndarray, arithmetic: Any) -> np.ndarray:
        """The gradient at the point x."""
        return 2 * (self.a @ x - self.y) * self.a


def regression(rounds: int, d: int) -> tuple[np.ndarray, np.ndarray]:
    """Noisy rows with ‖a‖ <= 1 and |y| <= 1, whose best point changes sign nine times."""
    random = np.random.default_rng(0)
    A = random.uniform(-1, 1, (rounds, d)) / np.sqrt(d)
    signs = np.where(np.arange(rounds) * 10 // rounds % 2, -1, 1)
    return A, 0.6 * signs * A.sum(axis=1) / np.sqrt(d) + random.uniform(-0.3, 0.3, rounds)


def plain_rounds(x: np.ndarray, A: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Projected gradient descent from x, on squared losses in the unit ball."""
    step = 2 / (G * np.sqrt(T))
    for a, label in zip(A, y):
        x = x - step * 2 * (a @ x - label) * a
        norm = np.linalg.norm(x)
        if norm > 1:
            x = x / norm
    return x


class Race(NamedTuple):
    """The processor time of a round, in seconds, and whether the game was too slow to finish."""

    ours: float
    plain: float
    is_cut_short: bool


def race(learner: Any, make_loss: Callable[[np.ndarray, float], Any], d: int) -> Race:
    """Play a game beside the plain loop. The two take turns, so that a busy spell slows both."""
    A, y = regression(T, d)
    x = np.zeros(d)
    ours = plain = 0.0
    rounds = turns = 0
    for first in range(0, T, TURN):
        turn = slice(first, first + TURN)
        began = time.thread_time()
        x = plain_rounds(x, A[turn], y[turn])
        plain += time.thread_time() - began
        turns += 1

        began = time.thread_time()
        deadline = time.monotonic() + SECONDS_FOR_A_GAME - ours
        for a, label in zip(A[turn], y[turn]):
            learner.predict()
            learner.update(make_loss(a, label))
            rounds += 1
            if time.monotonic() > deadline:
                break
        ours += time.thread_time() - began
        if rounds < turn.stop:
            break
    return Race(ours / rounds, plain / (TURN * turns), rounds < T)


def cost(make_learner: Callable[[], Any], make_loss: Any, d: int, plain_times: list[float]) -> str:
    """The cost of a round in plain rounds, as a table's cell. It adds to `plain_times`."""
    races = [race(make_learner(), make_loss, d)]
    if races[0].ours * T < SECONDS_FOR_A_GAME / 4:
        races += [race(make_learner(), make_loss, d) for _ in range(2)]
    plain_times += [one.plain for one in races]
    ratio = statistics.median(one.ours / one.plain for one in races)
    cell = f"{ratio:.1f}" if ratio < 100 else f"{ratio:,.0f}"
    return f"{cell} †" if races[0].is_cut_short else cell


def print_row(*cells: object) -> None:
    """Print one row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_heading(title: str, *columns: str) -> None:
    """Print a title, and the first two rows of its table."""
    print(f"\n**{title}**\n")
    print_row(*columns)
    print("|" + "---|" * len(columns))


def print_rounds() -> None:
    """The cost of a round, for each learner, algorithm and dimension."""
    columns = (f"d = {d}" for d in DIMENSIONS)
    print_heading("A round, in plain rounds", "learner", "loss", "algorithm", *columns)
    plain_times: dict[int, list[float]] = {d: [] for d in DIMENSIONS}
    for kind, make_loss, loss_name in (
        (FloatLearner, Squared, "`Squared`"),
        (FloatLearner, OwnSquared, "your own"),
        (Learner, Squared, "`Squared`"),
    ):
        for name, choices in ALGORITHMS.items():
            cells = []
            for d in DIMENSIONS:
                make_learner = partial(kind, domain=Ball([0] * d, 1), G=G, horizon=T, **choices)
                cells.append(cost(make_learner, make_loss, d, plain_times[d]))
            print_row(f"`{kind.__name__}`", loss_name, name, *cells)
    microseconds = (f"{statistics.median(times) * 1e6:.1f} µs" for times in plain_times.values())
    print_row("a plain round", "", "", *microseconds)


def print_other_losses() -> None:
    """The cost of a round of Algorithm 1 in floats at d = 100, for the other built-in losses."""
    d = 100
    ball = Ball([0] * d, 1)
    games = {
        "`Linear`": (ball, lambda a, y: Linear(a)),
        "`Quadratic`": (ball, lambda a, y: Quadratic(a, 1.0)),
        "`Absolute`": (ball, Absolute),
        "`Pinball`": (ball, lambda a, y: Pinball(a, y, 0.9)),
        "`Logistic`": (ball, lambda a, y: Logistic(a, 1 if y > 0 else -1)),
        "`Squared` with a ridge": (ball, lambda a, y: Squared(a, y, ridge=0.1)),
        "`LogWealth`, on a simplex": (Simplex(d), lambda a, y: LogWealth(1 + a)),
    }
    print_heading(f"The other losses, with `FloatLearner` and Algorithm 1 at d = {d}", *games)
    cells = []
    for domain, make_loss in games.values():
        largest_gradient = G + 1 if domain is ball else 12
        make_learner = partial(FloatLearner, Basic(), domain, G=largest_gradient, horizon=T)
        cells.append(cost(make_learner, make_loss, d, []))
    print_row(*cells)


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """The result of some work, and its processor time in seconds."""
    began = time.thread_time()
    return work(), time.thread_time() - began


def all_intervals(losses: list[Any], d: int, is_still: bool = False) -> list[str]:
    """The seconds that `Learner` takes to play, then the times of `worst` and `audit` as ratios.

    Each includes the making of its own `Regret`. If `is_still`, it measures the constant play 0.
    """
    domain = Box([-1], [1]) if d == 1 else Ball([0] * d, 1)
    learner = Learner(Basic(), domain, G=G, horizon=len(losses))
    plays = []

    def play() -> None:
        for loss in losses:
            plays.append(learner.predict())
            learner.update(loss)

    _, seconds = timed(play)
    regret = partial(Regret, domain, losses, [domain.middle] * len(losses) if is_still else plays)
    bounds = Bounds(Basic(), len(losses), G=G, domain=domain)
    jobs = [lambda: regret().worst(), lambda: regret().audit(bounds)]
    if len(losses) < T:
        jobs.append(lambda: regret().audit(bounds.paper))
        jobs.append(lambda: regret().audit(lambda s, t: (t - s + 1) ** 0.5))
    ratios = [f"{timed(job)[1] / seconds:.1f}" for job in jobs]
    return [f"{seconds:.2f}", *ratios, *[""] * (4 - len(jobs))]


def print_all_intervals() -> None:
    """The cost of the worst interval and of an audit, beside that of playing the game exactly."""
    audits = (f"`audit`, {bound}" for bound in ("computed bound", "paper's bound", "a function"))
    columns = ("loss", "d", "rounds", "`Learner`, seconds", "`worst`", *audits)
    print_heading("All intervals, in games of `Learner`", *columns)
    kinds = {
        "`Absolute`": Absolute,
        "`Pinball`": lambda a, y: Pinball(a, y, 0.9),
        "`Logistic`": lambda a, y: Logistic(a, 1 if y > 0 else -1),
    }

    def print_game(name: str, d: int, rounds: int) -> None:
        losses = list(map(kinds[name], *regression(rounds, d)))
        print_row(name, d, f"{rounds:,}", *all_intervals(losses, d))

    for rounds in (T // 10, T):
        for name in ("`Absolute`", "`Pinball`"):
            print_game(name, 1, rounds)
            turns = [kinds[name]([1], y) for y in islice(cycle(TIED_LABELS[name]), rounds)]
            print_row(f"{name}, with ties", 1, f"{rounds:,}", *all_intervals(turns, 1, True))
        print_game("`Logistic`", 2, rounds)
    for name in ("`Absolute`", "`Logistic`"):
        for d in (3, 10):
            print_game(name, d, T // 10)


class Usage(NamedTuple):
    """The processor time and the peak memory of a command."""

    seconds: float
    megabytes: float


def eflh(words: Iterable[object], output: Path, checkout: Path = HERE, status: int = 0) -> Usage:
    """Run a command of the version in `checkout`, which must end with this exit status."""
    command = [sys.executable, "-m", "eflh_ref", *map(str, words)]
    env = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    with output.open("wb") as file:
        process = subprocess.Popen(
            command, cwd=checkout, env=env, stdout=file, stderr=subprocess.DEVNULL
        )
        _, result, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(result)
    if process.returncode != status:
        sys.exit(f"{' '.join(command)} ended with status {process.returncode}, not {status}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6)


def table_to_regret(table: Path, algorithm: str, checkout: Path = HERE) -> tuple[Usage, str]:
    """The usage of `eflh scenario` and then `eflh regret`, and the line that gives the regret."""
    game = table.with_name("game.json")
    answer = table.with_name("answer.txt")
    first = eflh(["scenario", table, "--loss", "squared", "--algorithm", algorithm], game, checkout)
    second = eflh(["regret", game, "--engine", "numpy"], answer, checkout)
    both = Usage(first.seconds + second.seconds, max(first.megabytes, second.megabytes))
    return both, answer.read_text("utf-8").splitlines()[0]


def print_commands(folder: Path, other: Path | None) -> None:
    """The time and memory from a table to a regret, and the time to refuse a wide table."""
    table = folder / "table.csv"
    heading = ",".join([*(f"x{i}" for i in range(1, 11)), "y"])
    columns = ["rows of 11 columns", "algorithm", "seconds", "µs a row", "peak memory, MB"]
    if other:
        columns += [f"time, as a share of that of {other}", "the same regret"]
    print_heading("From a table to a regret", *columns)
    for rows, algorithm in (
        (TABLE_ROWS, "basic"),
        (TABLE_ROWS, "full"),
        (TABLE_ROWS, "exp-concave"),
        (10 * TABLE_ROWS, "basic"),
    ):
        data = np.column_stack(regression(rows, 10))
        np.savetxt(table, data, "%.6f", ",", header=heading, comments="")
        (seconds, megabytes), answer = table_to_regret(table, algorithm)
        cells = [f"{seconds:.1f}", f"{seconds / rows * 1e6:.0f}", f"{megabytes:,.0f}"]
        if other and rows == TABLE_ROWS:
            theirs, their_answer = table_to_regret(table, algorithm, other)
            cells += [f"{seconds / theirs.seconds:.2f}", "yes" if answer == their_answer else "NO"]
        print_row(f"{rows:,}", f"`{algorithm}`", *cells)

    width = 150_000
    table.write_text((",".join(["0.25"] * width) + "\n") * 10, "utf-8")
    words = ["scenario", table, "--loss", "squared", "--algorithm", "basic"]
    ignored = folder / "ignored.txt"
    ratio = statistics.median(
        eflh(words, ignored, status=2).seconds / eflh(["--version"], ignored).seconds
        for _ in range(3)
    )
    print(f"\nTo refuse a table of {width:,} columns takes {ratio:.1f} times as long as")
    print("`eflh --version`.")


def processor() -> str:
    """The name of this machine's processor."""
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text("utf-8").splitlines() if cpuinfo.exists() else []:
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.machine()


def main(arguments: list[str]) -> None:
    """Print all the figures as Markdown."""
    versions = f"Python {platform.python_version()} and NumPy {np.__version__}"
    print(f"Measured with {versions}, on one core of this processor: {processor()}.")
    print_rounds()
    print_other_losses()
    print_all_intervals()
    with tempfile.TemporaryDirectory() as folder:
        print_commands(Path(folder), Path(arguments[0]).resolve() if arguments else None)


if __name__ == "__main__":
    main(sys.argv[1:])
