"""What the proofs of both kinds build on: the schedules, the weighted mean, and the experts."""
