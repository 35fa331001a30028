"""Users' own equations and integrals: sections 2 and 3 of the paper for any of them, at `flint.ctx.prec`."""
