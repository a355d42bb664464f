"""The compiled inner loops. Each has a typed description in the `.pyi` file beside it."""
