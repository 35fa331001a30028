"""Numerical analysis that knows no asymptotics: balls, quadrature, power series, Taylor steps, the limit on work."""
