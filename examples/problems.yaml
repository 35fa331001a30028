# snakemake --cores 8 problems --config file=examples/problems.yaml      (docs/problems.md explains the keys)

problems:
  bessel:
    equation: z^2 w'' + z w' - (z^2 + nu^2) w = 0
    parameters: {nu: 1/3}
    abs_z: 10

  # The exponents 0, -1 and -2 lie in a line. At c = -i pi the multiplier from 0 to -2 vanishes, and a ghost is left.
  ghostly:
    equation: (z (z w'' + (3z + 1) w' + (2z + 2) w) / (1 + c z))' = 0
    parameters: {c: -i pi}
    abs_z: 20

  pearcey:
    f: -i (t^4/4 + x t^2/2 + y t)
    parameters: {x: 1, y: 1+i}
    map: y

  swallowtail:
    f: -i (t^5/5 + x t^3/3 + y t^2/2 + w t)
    parameters: {x: 1, y: 0.5, w: 0.6+0.3i}
    map: w

  # Berk, Nevins and Roberts's equation, as an integral. Two Stokes lines cross at i sqrt(5 + 3 sqrt(3)).
  bnr:
    f: i (t^4/4 + 3 t^2/2) - x t
    parameters: {x: 3.1931i}
    abs_z: 16
    along: {x: {from: 0.75+3.1931i, to: -0.75+3.1931i, points: 41}}

  # Only the numbers are known. examples/quartic_oscillator.py makes them.
  oscillator:
    coefficients: examples/quartic_oscillator.txt

  # Gamma(z) / z^z. The logarithm repeats its one saddle on every sheet.
  gamma:
    f: t - log(t)
    g: 1/t
    path: [0, inf]
    levels: 2
    theta: {points: 41}

  # The paper's (7.2), once round the origin. The pole comes and goes as beta moves.
  telegraph:
    f: -t - 1/t
    g: 1/(2 pi i t (1 + beta t))
    path: [1/5, i/5, -1/5, -i/5, 1/5]
    parameters: {beta: 1.6-1.6i}
    arg_z: -pi/10
    levels: 2
    theta: {points: 41}
    map: beta
    cells: 50

  # Diffraction by a plasma lens: three real images, and two complex ones that do not contribute.
  lens:
    f: -i ((t - y)^2/2 + 2/(1 + t^2))
    path: [-inf, inf]
    parameters: {y: 1/4}
    series: 2
    abs_z: 30
    levels: 1
    theta: {points: 41}

  # The paper's (6.1), whose exponents 0, -1 and -sqrt(2) lie in a line.
  section6:
    equation: u'' + (1 + sqrt(2)) u' - (2 + 3 sqrt(2)/2) u u' - (7 sqrt(2)/4) u^2 + sqrt(2) u + 1/z = 0
    leading: -1/(sqrt(2) z)
    abs_z: 40
    theta: {from: -0.7, to: 0.7, points: 41}

  painleve:
    equation: y'' = 6 y^2 - x
    leading: sqrt(x/6)
    theta: {from: -0.9, to: 0.9, points: 41}

  # Berk, Nevins and Roberts's equation itself. Its three series are those of eps y'/y, and `leading` picks one.
  bnr_equation:
    equation: eps^3 y''' + 3 eps y' + i x y = 0
    small: eps
    parameters: {x: 1+i}
    leading: 0.4-0.3i
    map: x

  # The poles of the forcing term switch on waves that no power of eps shows.
  forced:
    equation: eps^2 y'' + y = 1/(1+x^2)
    small: eps
    parameters: {x: 1/2+i/2}
    map: x
    along: {x: {from: -0.3+i/2, to: 0.3+i/2, points: 31}}

  # A new line, with the singulant x - 1/2, is active only outside the higher-order line abs(x - 1/2) = 1/2.
  higher_order:
    equation: eps^2 y'' + eps (1 + x) y' + x y = 1
    small: eps
    parameters: {x: 1+i}
    arg_z: -pi/4
    map: x
