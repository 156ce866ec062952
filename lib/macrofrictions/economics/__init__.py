"""Layer 4: the blocks of each agent, and the studies built from them."""
