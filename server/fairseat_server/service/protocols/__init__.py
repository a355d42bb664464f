"""How calls arrive, and how their answers leave."""
