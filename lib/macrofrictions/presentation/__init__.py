"""Layer 5: figures, sliders, the scoreboard and the command line."""
