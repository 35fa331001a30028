"""A series that is known only by its coefficients: its Borel singularities and its sum, each with an error."""
