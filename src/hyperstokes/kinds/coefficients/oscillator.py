"""The ground state of the quartic oscillator -y'' + (x^2 + g x^4) y = E y, as a series in g = 1/z."""

from flint import fmpq, fmpz


def quartic_oscillator(count: int) -> list[fmpq]:
    """The first `count` coefficients of E(g) = 1 + 3g/4 - 21g^2/16 + ..., exactly.

    Put y = exp(-x^2/2) times the sum over n and j of (-g/4)^n a[n][j] x^(2j), with a[0] = [1] and a[n][0] = 0
    afterwards. Each power of g and x gives a[n][j] from a[n][j+1] and the earlier rows, and E_n is -2 (-1/4)^n a[n][1].
    """
    rows = [[fmpq(1)]]
    for n in range(1, count):
        row = [fmpq(0)] * (2 * n + 2)
        for j in range(2 * n, 0, -1):
            total = (2 * j + 2) * (2 * j + 1) * row[j + 1] + (4 * rows[n - 1][j - 2] if j >= 2 else 0)
            total -= 2 * sum(rows[n - k][1] * rows[k][j] for k in range((j + 1) // 2, n))
            row[j] = total / (4 * j)
        rows.append(row)
    return [fmpq(1), *(-2 * rows[n][1] / fmpz(-4) ** n for n in range(1, count))][:count]
