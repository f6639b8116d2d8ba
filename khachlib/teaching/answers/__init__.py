"""The exercises' answers: a module for each notebook, with a dictionary `CHECKS`.

They are kept out of the notebooks so that neither an answer nor a hint is read by accident.
"""
