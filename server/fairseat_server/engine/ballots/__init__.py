"""A profile as the engine counts it: merged, sparse, and with its clones known."""
