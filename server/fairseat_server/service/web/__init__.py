"""The HTTP port: who may call it, what it serves, and the page to count on."""
