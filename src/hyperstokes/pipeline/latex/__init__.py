"""figures/values.tex: the numbers and pictures of a project, for a manuscript. docs/latex.md describes it."""
