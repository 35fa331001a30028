"""Linear differential equations with rational coefficients."""
