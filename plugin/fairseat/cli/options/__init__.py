"""The options that commands share, with the code that acts on each group."""
