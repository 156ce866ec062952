"""Ciarliero (2020), chapter III: the rule of Clarida, Galí and Gertler, and velocity after 2008.

The chapter leaves four choices open. `data.CONVENTIONAL` makes them in the usual way.
`data.NEAREST` was picked from about 630 variants because it is closest to Table 9.
"""
