"""The paper's examples (sections 5 to 8, appendix C), in ball arithmetic at `flint.ctx.prec`."""
