"""Sections 2 and 3 of the paper for any family of series, at `flint.ctx.prec`."""
