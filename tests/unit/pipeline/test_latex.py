"""values.tex: its digits, its keys, and what pdflatex makes of it."""

import re
import shutil
import subprocess
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from hyperstokes import tables
from hyperstokes.notation import spellings
from hyperstokes.pipeline.config.loading import load
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.drawing import drawn
from hyperstokes.pipeline.latex import values
from hyperstokes.pipeline.latex.digits import of_bounded, of_exact
from hyperstokes.pipeline.latex.document import text_of
from hyperstokes.pipeline.latex.text import typewritten
from hyperstokes.workflow.manuscript import subjects
from hyperstokes.workflow.plan import requests_of

from support import CATALOGUE, ROOT, copy_entries

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
needs_packages = pytest.mark.skipif(
    not shutil.which("kpsewhich")
    or subprocess.run(["kpsewhich", "underscore.sty", "siunitx.sty"], capture_output=True).returncode != 0,
    reason="needs the TeX packages underscore and siunitx",
)
EXAMPLE = "examples/manuscript"


@pytest.mark.parametrize(
    ("value", "error", "last"),
    [
        (1.23456, 1e-3, "1.2"),  # 1.2336 to 1.2356 do not all round to 1.23
        (0.99999999, 1e-4, "1.000"),
        (1e-20 - 2.5j, 1e-4, r"-2.500\hsi "),
        (123456 + 700j, 200, r"1.2\times10^{5}"),
        (123456 + 23000j, 20, r"(1.23+0.23\hsi )\times10^{5}"),
        (3e-9, 1e-8, "0.0000000"),
        (0, 0, "0"),
        (0.3, 0.6, None),
    ],
)
def test_digits_stop_where_the_error_begins(value, error, last):
    texts = of_bounded(value, error).texts
    assert (texts[-1] if texts else None) == last


@settings(max_examples=150)
@given(st.floats(-10, 10), st.integers(-300, 300), st.floats(-17, 1))
def test_every_number_within_the_error_rounds_to_the_last_text(mantissa, power, accuracy):
    value, error = mantissa * 10.0**power, 10.0 ** (power + accuracy)
    for text in of_bounded(value, error).texts[-1:]:
        shown = Decimal(text.replace(r"\times10^{", "e").rstrip("}"))
        half_unit = Fraction(10) ** shown.as_tuple().exponent / 2
        assert abs(Fraction(shown) - Fraction(value)) + Fraction(error) <= half_unit


def test_a_parameter_keeps_its_small_part_and_gains_no_zeros():
    assert of_exact(Decimal("1e-6"), Decimal("1.50")) == ([r"1\times10^{-6}+2\hsi ", r"10^{-6}+1.5\hsi "], True)
    assert of_exact(Decimal(1200), Decimal(-1)).texts[-1] == r"1200-\hsi "
    assert of_exact(Decimal("2.1"), Decimal("21")).texts[-1] == r"2.1+21\hsi "
    third = dict(values.parameters("p", {"nu": "1/3"}))["p/nu"]
    assert third.texts[19] == "0." + "3" * 20 and not third.complete


def test_a_vague_row_that_could_be_the_greatest_limits_the_maximum():
    columns = {"q": [2.34567, 2.3, -1.0], "q_err": [1e-9, 0.048, 0.0]}
    found = dict(values.quantities("t", tables.StoredTable(columns, {"columns": {"q": {"kind": "real"}}})))
    assert found["t/q/max"].texts == ["2", "2.3"] and found["t/q/min"] == (["-1"], True)


def test_extremes_skip_placeholders_and_an_unknown_value_has_no_digit():
    columns = {"k": [0, 0, 1, 1], "j": [0, 1, 0, 1], "multiplier": [0.0, 2.0, 3.0, 0.0], "multiplier_err": [0.0] * 4}
    columns |= {"power": [0.0] * 4, "power_err": [0.0, 0.0, float("inf"), float("inf")]}
    kinds = {"multiplier": {"kind": "real"}, "power": {"kind": "real"}}
    found = dict(values.quantities("t", tables.StoredTable(columns, {"columns": kinds})))
    assert found["t/multiplier/min"].texts == ["2"] and found["t/power/1"].texts == found["t/power/max"].texts == []


def test_a_study_gives_the_letters_that_it_keeps_fixed():
    members = [{"parameters": {"parameters": {"kappa": kappa, "mu": "1/4"}, "series": "auto"}} for kappa in "12"]
    assert values.settled({}, {"members": members}) == {"parameters": {"mu": "1/4"}}
    assert values.settled({"series": "auto"}, {"line": {"k": 1, "near": 0, "far": None}}) == {"series": 1}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """What the example manuscript uses of `snakemake latex`, made in this process."""
    path = tmp_path_factory.mktemp("manuscript") / "my project"
    copy_entries(path, [EXAMPLE])
    configuration = load([ROOT / "config.yaml", path / EXAMPLE / "config.yaml"], {}, CATALOGUE)
    wanted = ("fig07_ghost", "sharper/fig07_ghost", "problem_bessel_borel", "problem_bessel_terms")
    requests = [request for request in requests_of(CATALOGUE, configuration) if request.base in wanted]
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(path)
        for request in requests:
            table = computed(request.figure.folder, request.resolved)
            tables.write(path / request.table, table)
            drawn(request.figure.folder, table, request.style).save([path / f"figures/{request.base}.pdf"])
        own = {"key": "own", "parameters": {"note": r"50% \input{x} ^^5c #_$&~"}}
        (path / "figures/values.tex").write_text(text_of([*subjects(requests), own]))
    return path


def pdflatex(folder, name):
    command = ["pdflatex", "-interaction=nonstopmode", name]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=120)
    return run.returncode, run.stdout.replace("\n", "")


@needs_tex
def test_the_example_manuscript_is_one_page_with_bessel_s_multiplier(project):
    status, log = pdflatex(project / EXAMPLE, "manuscript")
    assert status == 0 and "(1 page" in log and "Overfull" not in log and "hyperstokes Warning" not in log, log
    roundings = re.search(r"\{problem_bessel/multiplier/0/1\}.*", (project / "figures/values.tex").read_text())[0]
    with mp.workdps(30):
        assert rf"{{{mp.nstr(2 * mp.cos(mp.pi / 5), 12)}\hsi }}" in roundings


def test_auto_is_settled_from_the_table(project):
    text = (project / "figures/values.tex").read_text()
    assert "auto" not in text
    assert all(f"{{problem_bessel/{key}}}{{exact}}{{{{0}}}}" in text for key in ("series", "terms/series"))


@needs_tex
def test_what_the_macros_give_and_refuse(project):
    (project / "own.tex").write_text(
        r"""\documentclass{article}\input{figures/values.tex}\showboxbreadth=99 \showboxdepth=9 \tracingonline=1
        \begin{document}\section{\hsvalue{ghost/N1}}
        \setbox0\hbox{[\hsvalue{ghost/N0};\hsvalue[2]{ghost/N0};\hsvalue{ghost/sigma1/im};\hsvalue{own/note}]}\showbox0
        \hsvalue[25]{problem_bessel/multiplier/0/1} \hsvalue{ghost/N7} \hsvalue[0]{ghost/N0} \hsfigure{gost}
        \hsfigure[width=2cm]{fig7}\end{document}"""
    )
    status, log = pdflatex(project, "own")
    typeset = "".join(re.findall(r"\\O\w+/cm\w+/m/\w+/10 (.)", log)).replace(":", ".")  # math italic's : is the point
    assert typeset == r"[30.3;30;1.414;50%\input{x}^^5c#_$&~]"
    assert status != 0 and re.search(r"Only 1[56] digits of", log) and "fig07_ghost.pdf" in log
    assert "no value 'ghost/N7'" in log and "no figure 'gost'" in log and "digits asked of 'ghost/N0'" in log


def written_out(folder, parameters, preamble, body):
    """The status and the log of a manuscript that has these values under `my_own`."""
    (folder / "own_values.tex").write_text(text_of([{"key": "my_own", "parameters": parameters}]), encoding="ascii")
    (folder / "packages.tex").write_text(
        rf"\documentclass{{article}}{preamble}\input{{own_values.tex}}\begin{{document}}{body}\end{{document}}"
    )
    return pdflatex(folder, "packages")


@needs_packages
@pytest.mark.parametrize("option", ["", "[strings]"])
def test_keys_and_numbers_under_underscore_babel_siunitx_and_hyperref(project, option):
    preamble = r"\usepackage[english]{babel}\usepackage{siunitx,hyperref}\usepackage" + option + "{underscore}"
    preamble += r"\input{figures/values.tex}\newcommand\own[1]{my_own/#1}\useshorthands*{-}\defineshorthand{-x}{y}"
    preamble += r"\catcode`\-=12 "  # as for Czech, it is active only in the document
    body = r"""\shorthandon{-}\input{own_values.tex}\tableofcontents\catcode`\/=\active\protected\def/{slash}
        \section{A \hsnumber{my_own/p/nu} \hsvalue[2]{my_own/p/a-b} \hsvalue{my_own/p/c}}\section{\hsvalue{my_own/t}}
        \edef\found{\hsnumber{my_own/p/nu};\hsnumber[2]{\own{p/a-b}};\hsnumber{my\_own/p/a1};\hsnumber{my_own/p/c/im}}
        \typeout{[\found;\fpeval{2*\hsnumber[12]{problem_bessel/multiplier/0/1/im}}]}
        \num{\hsnumber[3]{my_own/p/a-b}} $x_1=\hsvalue{problem_bessel/abs_z}$
        \hsfigure[width=1cm]{problem_bessel_terms}"""
    parameters = {"p": {"ν": "1/3", "a-b": "-1.234e-7", "a₁": "1e-9", "c": "1+2i"}, "t": "w″=ν"}
    for _ in range(2):  # the second run reads the contents and the bookmarks
        status, log = written_out(project, parameters, preamble, body)
        assert status == 0 and "Token not allowed" not in log, log
    assert "[0.3333;-1.2e-7;1e-9;2;3.2360679775]" in log  # the last is 4 cos(pi/5)
    marks = re.findall(r"\{\\376\\377(.*?)\}", (project / "packages.out").read_text())
    titles = [mark.encode().decode("unicode_escape").encode("latin-1").decode("utf-16-be") for mark in marks]
    assert titles == ["A 0.3333 -1.2e-7 1+2i", "w″=ν"]


@needs_tex
def test_hsnumber_gives_only_a_real_number(tmp_path):
    body = (
        r"\hsnumber{my_own/c} \hsnumber{my_own/t} \hsnumber{my_own/x} \hsnumber[two]{my_own/n} \hsnumber[-1]{my_own/n}"
    )
    status, log = written_out(tmp_path, {"c": "1+1e-9j", "t": "w", "n": 1}, "", body)
    causes = ("/re or /im to 'my_own/c'", "'my_own/t' is text", "no value 'my_own/x'", "digits asked of 'my_own/n'")
    assert status != 0 and [log.count(cause) for cause in causes] == [1, 1, 1, 2], log


@needs_tex
def test_no_character_stops_pdflatex(tmp_path):
    """Those of the reader's tables are spelt, and any other is at worst named by its code."""
    known = [*spellings.SYMBOLS, *spellings.CONSTANT_SYMBOLS, *spellings.LETTER_SYMBOLS, "z⁻¹a₁½ẏθ̈y\u20db√∞𝜈𝑧µ（\u2062"]
    assert "U+" not in typewritten("".join(known)).replace(r"\symbol{43}", "+")
    blocks = [
        range(0x400),
        range(0x1D00, 0x1D70),
        range(0x2000, 0x2240),
        range(0x1D6E2, 0x1D71C),
        range(0xFF00, 0xFF60),
    ]
    texts = ["x " + "".join(known), "数 😀", *("x " + "".join(map(chr, block)) for block in blocks)]
    body = " ".join(rf"\hsvalue{{my_own/{index}}}" for index in range(len(texts)))
    status, log = written_out(tmp_path, dict(enumerate(texts)), r"\tracinglostchars=2", body)
    assert status == 0 and "Missing character" not in log, log


def test_the_target_rebuilds_a_file_of_other_parameters(workspace):
    """Only one figure is left in the project, to save time."""
    for folder in (workspace.path / "scripts").iterdir():
        if not folder.name.startswith("fig13"):
            shutil.rmtree(folder)
    (workspace.path / "config.yaml").write_text("style: {formats: [pdf]}")
    workspace.snakemake("latex")
    file = workspace.path / "figures/values.tex"
    first = file.read_text()
    assert r"\hsDefineFigure{fig13}{fig13_telegraph_phases}{pdf}" in first and "/arg_sigma0_z/max}" in first
    file.write_text(re.sub("% Fingerprint .*", "% Fingerprint of other parameters", first))
    assert workspace.rebuilt_by("latex") == {"figures/values.tex"} and file.read_text() == first
