"""Mechanism rates, the three Bayes levels, and credit for PM."""
