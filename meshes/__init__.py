"""Geometry to mesh. The only layer that imports gmsh, and only when a mesh is first made."""
