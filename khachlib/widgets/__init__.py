"""Sliders over the figures."""
