"""Fairseat in the terms of other packages. Each adapter imports its own peer, and no other."""
