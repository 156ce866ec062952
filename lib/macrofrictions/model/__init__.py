"""Layer 1: equations, their derivatives, first-order conditions and the steady state."""
