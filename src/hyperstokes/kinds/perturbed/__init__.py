"""Differential equations with a small parameter: their series at each x, and their Stokes graph."""
