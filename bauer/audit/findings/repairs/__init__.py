"""Small edits that may make a wrong cell exact.

`formula.py` and `edits.py` propose them, `search.py` tries them, and `judge.py` refuses those that
are no fair account of what went wrong.
"""
