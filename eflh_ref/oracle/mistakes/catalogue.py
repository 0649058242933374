"""Every wrong learner, by the name of its mistake.

The vectors are aimed at them, the checks are tested on them, and a report names the one that a
failing candidate plays like.
"""

from . import fields, misreadings, numerical

# These show in ordinary games, so the checks of the paper's claims are tried on them too.
MISREADINGS = {mistake.name: mistake for mistake in misreadings.MISTAKES}

MISTAKES = MISREADINGS | {m.name: m for m in (*numerical.MISTAKES, *fields.MISTAKES)}
