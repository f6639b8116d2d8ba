"""One module per command, each with `configure(parser)` and `run(args)`.

A module's docstring is its help. It imports the library inside `run`, so that help is instant.
"""
