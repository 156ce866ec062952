"""The equilibrium conditions of each agent, ready to be put together into a model.

Quantities are divided by their trends: `mu` is the growth factor of output's trend, and
capital grows faster by the factor `Upsilon`. Set both to one for an economy without growth.
"""
