"""What a figure's files import: one module for each of them. docs/new-figure.md describes it.

These names are kept from release to release; the package's other inner modules may move.
"""
