"""Fairseat."""
