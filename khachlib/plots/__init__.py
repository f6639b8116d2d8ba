"""Matplotlib figures. Each takes a result and an optional `ax`, and returns the axes."""
