"""What the engine can be asked, a call to a file."""
