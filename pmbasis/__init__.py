"""Preventive-maintenance and asset decisions from failure mechanisms and field data."""
