"""Every rule and axiom by brute force, written from its definition. Nothing here is fast."""
