"""Lists of coefficients as people have them, read into exact numbers with an error each."""
