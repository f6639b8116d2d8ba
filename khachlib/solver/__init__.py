"""§1 and §2: the ellipsoid method, and linear programs solved by it."""
