"""Layer 3: data and estimation."""
