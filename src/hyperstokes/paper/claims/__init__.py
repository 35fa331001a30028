"""The paper's checkable statements, and the slow mpmath definitions that judge them."""
