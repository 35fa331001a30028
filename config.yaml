# yaml-language-server: $schema=workflow/config.schema.json
#
# The paper's parameters. Edit, then run `snakemake --cores 8`: only what you changed is rebuilt.
#
# Numbers:      30.3, 1e-6, 1.5i + 0.000001, i*sqrt(2), 15*exp(-i*pi/5), 2pi, 2^0.5
# Truncations:  a number, or `optimal` to follow the other parameters
# Sweeps:       `auto`, a list [0, pi/4, pi/2], or {from: 0, to: pi, points: 401}
#
# docs/configuration.md is the reference.

figures:
  # Figure 1. The Borel plane. The contour goes round the first singularity.
  borel_plane:
    singularities: [0, 1.6+1.3i, -1.2+1.9i, 0.7-1.4i, -2.4-0.9i]
    direction: pi  # of the cuts

  # Figure 2. F1 as z = abs_z exp(i theta) crosses arg(sigma0 z) = pi. Keep N0 near abs(sigma0 z).
  ordinary_stokes:
    sigma0: i*sqrt(2)
    N0: 30.3
    abs_z: 20
    theta: auto

  # Figure 3. A sketch, with no parameters.
  three_cases: {}

  # Figure 4. F2 across the same line. Keep the singulants well apart in argument.
  f2_z_crossing:
    sigma0: i*sqrt(2)
    N0: 30.3
    sigma1: i - 1
    N1: 29
    abs_z: 20
    theta: auto

  # Figure 5. F2 as sigma0 = abs_sigma0 exp(i theta) turns through sigma1. Keep N1/N0 near abs(sigma1/sigma0).
  f2_sigma_crossing:
    abs_sigma0: 1.5
    N0: 30.3
    sigma1: i*sqrt(2)
    N1: 29
    z: 20
    theta: auto

  # Figure 6. The convolved erfc, with the curves x = slice_x and y = slice_y.
  erfc_surface:
    lambda: 1.2
    x: auto
    y: auto
    slice_x: -10.1
    slice_y: -0.5

  # Figure 7. The ghost. It needs arg sigma1 equal to, or just above, arg sigma0.
  ghost:
    sigma0: 1.5i + 0.000001
    N0: 30.3
    sigma1: i*sqrt(2)
    N1: 29
    abs_z: 20
    theta: auto

  # Figure 8. Gamma and 1/Gamma after N terms of Stirling's series. Keep N near 2 pi abs_z.
  gamma_level0:
    N: 62
    abs_z: 10
    theta: auto

  # Figure 9. The same after one re-expansion. Keep N near 4 pi abs_z.
  gamma_level1:
    N: 125
    abs_z: 10
    theta: auto

  # Figure 10. The nonlinear ODE on the line z = re_z + i t. Keep N0 near 1.41 re_z, and N1 near 0.41 re_z.
  ode_transseries:
    N0: 56
    N1: 16
    N2: 2
    re_z: 40
    t: auto  # from -40 to 40 at re_z = 40

  # Figure 11. Steepest descent paths of the telegraph equation's integral, one panel for each x.
  steepest_descent:
    t: 10
    x: [15*exp(-i*pi/5), 15*exp(i*pi/5)]

  # Figure 12. The ghost in its solution, at x = abs_x exp(i theta). Needs abs_x > t/2.
  telegraph_ghost:
    t: 10
    abs_x: 50
    N0_plus: 86
    N0_minus: 23
    theta: auto

  # Figure 13. The two arguments that reach pi together there.
  telegraph_phases:
    t: 10
    abs_x: 50
    theta: auto

  # Figure 14. The late term T_r at beta = abs_beta exp(i theta). Needs abs_beta > 1 and S < r.
  late_terms:
    r: 100
    S: 27
    abs_beta: sqrt(10)
    theta: auto

  # Figure 15. Theorem 9.3 at arg(sigma0 z) = pi + theta. Keep sigma1/sigma0 near N1/N0.
  uniform_approximation:
    sigma0: 1.1*exp(0.5i)
    N0: 44.4
    sigma1: 0.9*exp(0.51i)
    N1: 37.7
    abs_z: 41
    theta: auto

# Changing the style redraws the pictures and recomputes nothing.
style:
  formats: [pdf, png]  # and svg
  size: [6, 4]  # inches, for one panel
  dpi: 200
  font_size: 11

# Each variant builds the figures it names, into data/NAME/ and figures/NAME/. Keys left out come from above.
variants:
  # Figure 7 in the same window at four times the N: the ghost is as tall, and half as wide.
  sharper:
    ghost:
      sigma0: 1.5i + 0.000001
      N0: 121
      sigma1: i*sqrt(2)
      N1: 116
      abs_z: 80
      theta: {from: pi/6, to: 5pi/6}
