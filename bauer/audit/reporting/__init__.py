"""Faults as findings, in words."""
