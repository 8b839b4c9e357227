"""Elements, assembly, solvers and stress recovery on any mesh. Nothing here knows of beams."""
