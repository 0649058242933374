"""An exact-arithmetic reference of Lu and Hazan's Efficient Follow-the-Leading-History.

The names in `__all__` are the public interface. The modules behind them are for reading. A name is
loaded when it is first used, so that importing one algorithm does not load the whole product.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .adversaries.testing import assert_regret
    from .arithmetic.exact import Enclosure, Exact, to_float, to_fraction, to_numpy
    from .arithmetic.rounding import Arithmetic
    from .bounds.bounds import Bounds
    from .errors import InputError
    from .fast.learner import FloatLearner
    from .learner.choices import (
        FLH,
        OGD,
        ONS,
        SAOL,
        Basic,
        ExpConcave,
        Full,
        OGDAnytime,
        OGDStronglyConvex,
        Plain,
        Surrogate,
    )
    from .learner.learner import Learner
    from .oracle.testing import assert_conforms
    from .paper.experts import Expert
    from .regret.measured import Regret
    from .scenario.certify import certify
    from .scenario.format import Scenario, load_scenario
    from .scenario.run import run
    from .setting.domains import Ball, Box, Simplex
    from .setting.game import Domain, Game, Loss
    from .setting.losses import (
        Absolute,
        Constants,
        Linear,
        Logistic,
        LogWealth,
        Pinball,
        Quadratic,
        Squared,
    )

__version__ = "0.3.0"

__all__ = [
    "FLH",
    "OGD",
    "ONS",
    "SAOL",
    "Absolute",
    "Arithmetic",
    "Ball",
    "Basic",
    "Bounds",
    "Box",
    "Constants",
    "Domain",
    "Enclosure",
    "Exact",
    "ExpConcave",
    "Expert",
    "FloatLearner",
    "Full",
    "Game",
    "InputError",
    "Learner",
    "Linear",
    "LogWealth",
    "Logistic",
    "Loss",
    "OGDAnytime",
    "OGDStronglyConvex",
    "Pinball",
    "Plain",
    "Quadratic",
    "Regret",
    "Scenario",
    "Simplex",
    "Squared",
    "Surrogate",
    "assert_conforms",
    "assert_regret",
    "certify",
    "load_scenario",
    "run",
    "to_float",
    "to_fraction",
    "to_numpy",
]

# The public names in each module.
_NAMES_IN = {
    "adversaries.testing": ["assert_regret"],
    "arithmetic.exact": ["Enclosure", "Exact", "to_float", "to_fraction", "to_numpy"],
    "arithmetic.rounding": ["Arithmetic"],
    "bounds.bounds": ["Bounds"],
    "errors": ["InputError"],
    "fast.learner": ["FloatLearner"],
    "learner.choices": [
        "FLH",
        "OGD",
        "ONS",
        "SAOL",
        "Basic",
        "ExpConcave",
        "Full",
        "OGDAnytime",
        "OGDStronglyConvex",
        "Plain",
        "Surrogate",
    ],
    "learner.learner": ["Learner"],
    "oracle.testing": ["assert_conforms"],
    "paper.experts": ["Expert"],
    "regret.measured": ["Regret"],
    "scenario.certify": ["certify"],
    "scenario.format": ["Scenario", "load_scenario"],
    "scenario.run": ["run"],
    "setting.domains": ["Ball", "Box", "Simplex"],
    "setting.game": ["Domain", "Game", "Loss"],
    "setting.losses": [
        "Absolute",
        "Constants",
        "Linear",
        "Logistic",
        "LogWealth",
        "Pinball",
        "Quadratic",
        "Squared",
    ],
}

if not TYPE_CHECKING:  # A type checker would take this to allow any name at all.

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_IN.items():
            if name in names:
                globals()[name] = getattr(import_module(f".{module}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
