"""Integrals of exp(-z f(t)) g(t)."""
