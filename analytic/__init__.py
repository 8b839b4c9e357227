"""The closed forms, one theory to a module: pure functions in any consistent units.

x runs to the right and y up from mid-depth. Tension and sagging are positive, V = dM/dx, and β
runs anticlockwise from +x about the hole's centre, in degrees. M and V act at that centre.
"""
