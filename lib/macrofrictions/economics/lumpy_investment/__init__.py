"""Ciarliero (2020), chapter II: firms that replace or maintain a machine, on a credit card.

The chapter does not report the wage, the range of a firm's own productivity, the age of an
entrant's machine or the top of the debt grid. We set the first two to match two ratios of Table 8,
and assume the others.
"""
