"""The smoothing laws: what a hyperterminant looks like near its Stokes lines."""
