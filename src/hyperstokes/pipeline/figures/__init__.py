"""Figures as folders: finding them, and running their parts. The workflow, Python and the explorer all use this."""
