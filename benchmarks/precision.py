"""The cost of linear sums and multipliers as the digits grow. Prints a table of docs/performance.md."""

from functools import partial

from beyond_the_paper import BESSEL, FOURTH_ORDER, THIRD_ORDER, all_multipliers, first_sum
from mpmath import mp

from measuring import least_seconds

DIGITS = (30, 100, 300)
CALLS = {
    "Borel sum, Bessel, z = 5": partial(first_sum, BESSEL, 0, 5),
    "Its other series, on the Stokes line": partial(first_sum, BESSEL, 1, 5),
    "All six multipliers, third order": partial(all_multipliers, THIRD_ORDER),
    "All twelve multipliers, fourth order": partial(all_multipliers, FOURTH_ORDER),
}


def main() -> None:
    print(f"| From the text, ms | {' | '.join(f'{digits} digits' for digits in DIGITS)} |")
    print("|---" * (len(DIGITS) + 1) + "|")
    for name, call in CALLS.items():
        times = []
        for mp.dps in DIGITS:
            times.append(f"{1000 * least_seconds(call, mp.dps / 100)[0]:.0f}")
        print(f"| {name} | {' | '.join(times)} |", flush=True)


if __name__ == "__main__":
    main()
