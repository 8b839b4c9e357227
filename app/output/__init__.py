"""Turning results into text, JSON, CSV and HTML, and writing files safely."""
