"""Formulas as mathematicians type them, read by a grammar of our own. Nothing is ever run as code."""
