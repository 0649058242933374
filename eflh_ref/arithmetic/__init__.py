"""Numbers: rationals, vectors, the one place that rounds, and enclosures of real numbers."""
