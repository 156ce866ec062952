"""A medium-scale model with sticky prices and wages, and no financial friction.

It replicates no paper. So that it can stand beside Ferrero and Haas's model it borrows their
parameters, which were not estimated for it.
"""
