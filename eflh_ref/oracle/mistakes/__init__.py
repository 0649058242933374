"""Wrong learners, each of which makes one named mistake. `catalogue` lists them all."""
