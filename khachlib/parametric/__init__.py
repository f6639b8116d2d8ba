"""§3: two objectives, and the sweep over their weight λ."""
