"""Layer 2: solvers. They take plain arrays and know nothing of names."""
