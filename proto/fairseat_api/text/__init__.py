"""Results in words, for a terminal, a page or a notebook."""
