"""`Model` and `Solution`: a thin, labelled front over layers 1 to 3."""
