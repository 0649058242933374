"""Wrong learners: `catalogue` and `corners` name each, and `parts` has their wrong steps."""
