"""Wrong learners: `catalogue` names each, and `parts` has their wrong steps."""
