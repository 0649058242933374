"""The vocabulary that every proof shares, so that its formulas read as they do on paper.

A proof opens with `from ..prelude import *`, and with the statements that it proves and the lemmas
that it builds on. mypy checks that each name is defined.
"""

from ..checker.logic import *  # Statements, proofs and definitions.
from ..checker.terms import *  # Formulas, such as `both`, `eq`, `ln` and `sqrt`.
from ..facts import *  # The textbook facts.
from ..model import *  # The symbols and the rules of a run.
from ..notation import *  # The variables, and the textbook's symbols.
from .algebra import *  # Laws of products, logarithms and powers.
from .registry import *  # `proves`, `lemma` and `direct`.
