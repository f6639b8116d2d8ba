"""Sliders over the figures. Each function needs no argument; a notebook displays what it returns."""

__all__: list[str] = []
