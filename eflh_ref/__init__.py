"""An exact-arithmetic reference of Lu and Hazan's Efficient Follow-the-Leading-History.

The names in `__all__` are the public interface. The modules behind them are for reading.
"""

from .arithmetic.enclosures import Enclosure
from .arithmetic.exact import Exact, to_float, to_fraction, to_numpy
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
from .setting.domains import Ball, Box, Domain, Simplex
from .setting.game import Game
from .setting.losses import (
    Absolute,
    Constants,
    Linear,
    Logistic,
    LogWealth,
    Loss,
    Pinball,
    Quadratic,
    Squared,
)

__version__ = "0.2.0"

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
    "certify",
    "load_scenario",
    "run",
    "to_float",
    "to_fraction",
    "to_numpy",
]
