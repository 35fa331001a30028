"""Nonlinear equations: the sectors of a transseries, their multipliers and their sums. See docs/nonlinear.md."""
