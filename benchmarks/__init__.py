"""Finite elements beside theory, as plain data: comparisons, maps, sweeps, published cases."""
