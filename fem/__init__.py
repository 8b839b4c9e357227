"""The plane-stress solver. `core` knows meshes and named groups; the rest builds problems on it."""
