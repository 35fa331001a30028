# `make figures` builds these files, and `make generated` this list.
---
version: https://codecheck.org.uk/spec/config/1.0/
paper:
  title: Smoothing of the higher-order Stokes phenomenon
  authors:
  - name: C. J. Howls
  - name: J. R. King
  - name: G. Nemes
  - name: A. B. Olde Daalhuis
  reference: https://arxiv.org/abs/2410.04894
manifest:
- file: figures/fig01_borel_plane.pdf
  comment: Figure 1. The Borel plane. The contour goes round the first singularity.
- file: figures/fig02_ordinary_stokes.pdf
  comment: Figure 2. F1 as z = abs_z exp(i theta) crosses arg(sigma0 z) = pi.
- file: figures/fig03_three_cases.pdf
  comment: Figure 3. A sketch, with no parameters.
- file: figures/fig04_f2_z_crossing.pdf
  comment: Figure 4. F2 across the same line. Keep the singulants well apart in argument.
- file: figures/fig05_f2_sigma_crossing.pdf
  comment: Figure 5. F2 as sigma0 = abs_sigma0 exp(i theta) turns through sigma1. Keep N1/N0 near abs(sigma1/sigma0).
- file: figures/fig06_erfc_surface.pdf
  comment: Figure 6. The convolved erfc, with the curves x = slice_x and y = slice_y.
- file: figures/fig07_ghost.pdf
  comment: Figure 7. The ghost. It needs arg sigma1 equal to, or just above, arg sigma0.
- file: figures/fig08_gamma_level0.pdf
  comment: Figure 8. Gamma and 1/Gamma after N terms of Stirling's series.
- file: figures/fig09_gamma_level1.pdf
  comment: Figure 9. The same after one re-expansion.
- file: figures/fig10_ode_transseries.pdf
  comment: Figure 10. The nonlinear ODE on the line z = re_z + i t.
- file: figures/fig11_steepest_descent.pdf
  comment: Figure 11. Steepest descent paths of the telegraph equation's integral.
- file: figures/fig12_telegraph_ghost.pdf
  comment: Figure 12. The ghost in its solution, at x = abs_x exp(i theta).
- file: figures/fig13_telegraph_phases.pdf
  comment: Figure 13. The two arguments that reach pi together there.
- file: figures/fig14_late_terms.pdf
  comment: Figure 14. The late term T_r at beta = abs_beta exp(i theta).
- file: figures/fig15_uniform_approximation.pdf
  comment: Figure 15. Theorem 9.3 at arg(sigma0 z) = pi + theta. Keep sigma1/sigma0 near N1/N0.
