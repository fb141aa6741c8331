"""Readers of file formats, each of which fills a Draft. `load.py` chooses among them."""
