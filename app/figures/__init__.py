"""Matplotlib figures. Nothing here touches the global settings."""
