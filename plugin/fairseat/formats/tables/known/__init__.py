"""Declarations: the words that tables use, and the exports of known tools."""
