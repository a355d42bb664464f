"""Pabulib's files of participatory-budgeting votes."""
