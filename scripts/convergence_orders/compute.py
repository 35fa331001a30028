"""Beyond the paper: how the errors of Theorems 9.1 to 9.4 fall as N grows, as printed and as corrected."""

from mpmath import mp

from hyperstokes.kit.compute import Quantity, Table, acb, ctx, rounded, widen, with_progress
from hyperstokes.paper.applications import convergence
from hyperstokes.paper.applications.setting import BASE

from .parameters import Parameters

DIGITS = (28, 34)  # the change from one to the other is the estimated error
SCALES = (1, 2, 4, 8, 16, 32, 64, 128)
THEOREMS = {
    "9.1": (convergence.theorem_9_1, ("leading", "printed")),
    "9.2": (convergence.theorem_9_2, ("leading", "printed")),
    "9.3": (convergence.theorem_9_3, ("leading", "printed", "corrected")),
    "9.4": (convergence.theorem_9_4, ("leading", "printed", "corrected")),
}


@ctx.workprec(128)
def compute(p: Parameters, table: Table) -> None:
    rows = [(name, form, scale) for name, (_, forms) in THEOREMS.items() for form in forms for scale in SCALES]
    errors, orders = [], []
    for name, form, scale in with_progress(rows, table.name):
        balls = []
        for size in (scale, scale * 2):
            rough, fine = (acb(mp.workdps(digits)(THEOREMS[name][0])(size, form)) for digits in DIGITS)
            balls.append(widen(fine, abs(fine - rough)))
        errors.append(balls[0])
        orders.append((balls[0] / balls[1]).log() / acb(2).log())
    table.column("theorem", "Which theorem", [name for name, _, _ in rows])
    table.column(
        "form",
        "leading terms alone, or with the additional term as printed or as corrected",
        [form for _, form, _ in rows],
    )
    table.column("N0", f"N0; N1 is N0 times {BASE[1]}/{BASE[0]}", [float(BASE[0]) * scale for _, _, scale in rows])
    where = "at log(z/zeta0) = 0.1 - 0.6i and nu = 0, or for 9.2 at nu = 0.4 + 0.1i"
    scale_name = "the Gaussian in (9.5), the power in (9.12), or (9.18)"
    table.store(
        Quantity("error", f"The error over {scale_name}, {where}", real=True, error="estimated"),
        [rounded(e) for e in errors],
    )
    table.store(
        Quantity("order", "log2 of the error's fall from N to 2N", real=True, error="estimated"),
        [rounded(o) for o in orders],
    )
