"""The special functions, in ball arithmetic.

Everything here takes and returns Arb balls and works at `flint.ctx.prec`. A result may be too wide to be of use;
`balls.refine` repeats a computation at rising precision until it is not.
"""
