"""Measurements of speed, memory and robustness. Run `python -m beamhole.benchmarks.speed`."""
