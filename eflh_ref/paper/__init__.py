"""The paper itself. Read schedules, experts and algorithms in that order, then guarantees."""
