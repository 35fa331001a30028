"""Pictures for a manuscript: `width`, the style of one picture, the formats, and drawing from Python."""

import base64
import io
import re
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest
import yaml
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from PIL import Image

import hyperstokes
from hyperstokes import ConfigError, FigureError, tables
from hyperstokes.explorer.screen import on_screen
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.fitting import FitWarning
from hyperstokes.pictures.keys import StyleWarning
from hyperstokes.pictures.labels import told_apart
from hyperstokes.pictures.palette import SAFE
from hyperstokes.pictures.style import styled
from hyperstokes.pictures.wrapping import extent, spaced, wrapped
from hyperstokes.pipeline.config.calls import style_of
from hyperstokes.pipeline.config.style import placed, style_for
from hyperstokes.pipeline.figures.drawing import drawn
from hyperstokes.pipeline.figures.study_picture import study_picture
from hyperstokes.pipeline.interactive import problem_view
from hyperstokes.tables.studies import joined

from legibility import COLUMN, PAGE, assert_legible, shown_texts
from support import CATALOGUE, ROOT, compute, configure

pytestmark = pytest.mark.filterwarnings(
    "error::hyperstokes.pictures.fitting.FitWarning", "error::hyperstokes.pictures.keys.StyleWarning"
)
SHIPPED = [name for name, figure in CATALOGUE.items() if not figure.view]
# One panel that fits a column has room to spare on a page; figures 4 and 6 stand for these there.
SINGLE = "borel_plane ordinary_stokes f2_sigma_crossing ghost gamma_level0 gamma_level1 telegraph_phases late_terms"
BESSEL = {"equation": "z^2 w'' + z w' - (z^2 + nu^2) w = 0", "parameters": {"nu": "1/3"}, "theta": {"points": 9}}


@pytest.fixture
def draw(built_project):
    def draw(name, **style):
        table = tables.read(built_project.path / f"data/{CATALOGUE[name].base()}.parquet")
        return drawn(CATALOGUE[name].folder, table, style_of(style))

    return draw


@cache
def small(name):
    return hyperstokes.figure(name, theta={"points": 41})


@pytest.mark.parametrize("name", SHIPPED)
def test_every_figure_fits_a_column(draw, name):
    assert_legible(draw(name, **COLUMN).figure, 84, 6.4)


@pytest.mark.parametrize("name", [name for name in SHIPPED if name not in SINGLE.split()])
def test_every_figure_fits_a_page(draw, name):
    assert_legible(draw(name, **PAGE).figure, 170, 8.8)


@pytest.mark.parametrize("view", ["borel", "terms", "smoothing"])
def test_a_problem_fits_a_column(view):
    assert_legible(problem_view(view, BESSEL | {"levels": 1}).plot(**COLUMN), 84, 6.4)


def test_a_users_grid_is_stacked_and_a_long_formula_broken():
    terms = [rf"+\frac{{{k}}}{{7}}z^{{{k}}}w" for k in range(1, 20)]
    style = style_of(COLUMN)
    with styled(style):
        canvas = Canvas(tables.StoredTable({}, {"parameters": {}, "understood": [["w''", *terms, "=0"]]}), style)
        canvas.resize(2.5, 1)
        panels = canvas.figure.subplots(1, 3, sharey=True)
        for panel in panels:
            panel.plot([0, 1e3], [0, 1])
        panels[0].set_ylabel("a label that is a good deal longer than any of these panels is tall")
        canvas.show_problem()
    canvas.finish()
    assert_legible(canvas.figure, 84, 8)
    assert len({round(panel.get_position().x0, 6) for panel in panels}) == 1
    assert all(panel.get_ylabel() and panel.get_yticklabels() for panel in panels)
    title = canvas.figure.get_suptitle()
    assert "\n" in title and re.sub(r"[\s$]", "", title) == "w\N{DOUBLE PRIME}" + "".join(terms) + "=0"


def test_a_picture_that_cannot_fit_says_so():
    with pytest.warns(FitWarning, match="does not fit 30 mm.*(overlaps|leaves the page)"):
        figure = small("ghost").plot(width="3cm", font_size=14)
    assert any(text.get_text().startswith("Warning") for text in figure.texts)


@pytest.mark.parametrize(("width", "points"), [("84mm", 238.1102), ("3.5 in", 252), ("246texpt", 245.0809)])
def test_the_pdf_has_the_width(width, points):
    small("ghost").plot(width=width, font_size=8).savefig(file := io.BytesIO(), format="pdf")
    assert float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", file.getvalue())[1]) == pytest.approx(points, abs=1e-3)


def test_the_keys_of_one_picture(draw):
    canvas = draw(
        "telegraph_ghost",
        title="My $x$",
        error_strip=False,
        panel_letters=True,
        legend="upper left",
        xlim=["-pi/8", "pi/8"],
        ylim=[[-3, 3], ["auto", 5]],
        ylabel=["left", "right"],
        labels=["mine", ""],
        colours=["orange"],
        line_width=[4],
    )
    left, right = canvas.figure.axes
    assert canvas.figure.get_suptitle() == "My $x$" and [left.get_title(), right.get_title()] == ["(a)", "(b)"]
    assert left.get_ylim() == (-3, 3) and right.get_ylim()[1] == 5 and right.get_ylabel() == "right"
    assert right.get_xticks() == pytest.approx(np.pi / 16 * np.arange(-2, 3)) and "theta" in right.get_xlabel()
    assert [text.get_text() for text in left.get_legend().texts][:2] == ["mine", "subdominant $F^{(1)}$ term"]
    for line in (left.lines[1], left.get_legend().legend_handles[0]):
        assert (to_hex(line.get_color()), line.get_linewidth()) == (to_hex("orange"), 4)
    assert to_hex(right.lines[1].get_color()) == "#d40000", "the other panel has a legend of its own"


def test_an_error_keeps_its_curves_colour_and_things_can_be_switched_off():
    figure = small("ordinary_stokes").plot(colours=["auto", "navy"], title=False, legend=False)
    assert [to_hex(axes.lines[-1].get_color()) for axes in figure.axes] == [to_hex("navy")] * 2
    assert not figure.legends and not figure.get_suptitle()


def legend_of(owner):
    legend = owner.legends[0] if isinstance(owner, Figure) else owner.get_legend()
    return [text.get_text() for text in legend.texts]


@pytest.mark.parametrize(
    ("style", "cause"),
    [
        ({"xlim": [60, 120]}, "hides all of the data, which run from 0.5236 to 2.618"),
        ({"xlim": [0, 180]}, "squeezes the data"),
        ({"xlim": [2.5, 4]}, "hides most"),
        ({"colours": {"green": "orange"}}, "nothing is green; it has black"),
        ({"labels": ["mine"], "legend": False}, "`legend` is false"),
    ],
)
def test_a_key_that_hides_the_data_or_does_nothing_draws_a_warning(style, cause):
    with pytest.warns(StyleWarning, match=cause):
        small("ghost").plot(**style)


def test_limits_that_a_surface_would_spill_over_draw_a_warning():
    canvas = Canvas(tables.StoredTable({}, {"parameters": {}}), placed(style_of({"xlim": [0, 1]}), "style"))
    canvas.figure.add_subplot(projection="3d").plot([0, 2], [0, 1], [0, 1])
    canvas.finish()
    assert "not cut to its box" in canvas.applied.messages("mine")[0]


def test_a_zoom_has_decimal_ticks_and_no_entry_for_a_line_outside_it():
    figure = small("ghost").plot(xlim=[1.58, 1.6])
    assert "1.590" in [label.get_text()[:5] for label in figure.axes[0].get_xticklabels()]
    assert not any("Stokes" in text.get_text() for legend in figure.legends for text in legend.texts)


def test_a_late_mistake_in_the_config_costs_only_its_key():
    style = configure("style: {figures: {fig7: {colours: [red, red, red, red], ylim: [5, auto], ylabel: mine}}}").style
    ghost = small("ghost")
    with pytest.warns(StyleWarning) as said:
        (axes,) = drawn(ghost._folder, ghost._table, style_for(style, "fig07_ghost")).figure.axes
    for key, warning in zip(("colours", "ylim"), said, strict=True):
        assert str(warning.message).startswith(f"style.figures.fig7.{key} is left out of ghost")
    assert axes.get_ylabel() == "mine" and axes.get_ylim()[0] < 0 and to_hex(axes.lines[-1].get_color()) == "#000000"
    with pytest.raises(ConfigError, match="colours does not suit ghost: it has 4 values"):
        ghost.plot(colours=["red"] * 4)


def test_an_image_costs_only_the_pgf(tmp_path):
    canvas = Canvas(tables.StoredTable({}, {"parameters": {}}), style_of({}))
    canvas.panels()[0].imshow([[0, 1]])
    with pytest.warns(StyleWarning, match="cannot hold an image"):
        canvas.save([tmp_path / "a.pgf", tmp_path / "a.pdf"])
    assert r"\errmessage" in (tmp_path / "a.pgf").read_text() and (tmp_path / "a.pdf").exists()


def test_a_strips_own_entry_goes_with_it():
    labels = legend_of(problem_view("smoothing", BESSEL).plot(error_strip=False))
    assert "distance of the two" not in labels and labels[-2:] == ["law, imaginary part", "Stokes line"]


def test_a_studys_keys_reach_its_curves_and_spare_its_errors():
    parts = [compute("ordinary_stokes", abs_z=size, theta={"points": 9}) for size in ("20", "20.001")]
    study = {"figure": "ordinary_stokes", "vary": ["abs_z"], "labels": ["a", "b"], "parameters": {}}
    table = joined(study | {"warnings": [], "notes": []}, parts)
    style = style_of({"xlim": [1, 2], "ylim": [0, 1.1], "xlabel": "phase", "colours": ["red", "navy"]})
    figure = study_picture(CATALOGUE["ordinary_stokes"].folder, table, style).figure
    main, error, worst = figure.axes
    assert [axes.get_xlabel() for axes in figure.axes] == ["phase", "phase", "$|z|$"]
    assert main.get_xlim() == error.get_xlim() == (1, 2) and worst.get_xlim()[0] > 19
    assert main.get_ylim() == (0, 1.1) and error.get_ylim()[1] < 0.1
    assert legend_of(figure) == ["$|z|$ = $20$", "$|z|$ = $20.001$"]
    assert {to_hex(axes.lines[1].get_color()) for axes in (main, error)} == {to_hex("navy")}
    assert told_apart([-0.180382292014 + 1.38833073j, 1.4j]) == [r"{-}0.1804+1.388\mathrm{i}", r"1.4\mathrm{i}"]


def test_lines_of_a_formula_neither_touch_nor_start_with_a_scrap():
    font, formula = FontProperties(size=10, math_fontfamily="cm"), r"$|M-\mathrm{erfc}(\alpha_0\sqrt{N_0/2})|$"
    assert wrapped(formula, extent(formula, font, True)[0] - 5, font) == formula
    _, below = spaced("$\\dfrac{1}{z^2}$\n$|z|$", font).split("\n")
    assert extent(below, font, True)[1] > extent("$|z|$", font, True)[1] + 2
    assert spaced("$z^2$\n$|z|$", font) == "$z^2$\n$|z|$"


@pytest.mark.parametrize(("label", "inches"), [("mine", 7.5), ("w" * 65, 10.5)])
def test_the_explorer_fits_a_wide_picture_if_it_can(label, inches):
    table, style = small("uniform_approximation")._table, style_of({"title": label + label})
    message, _ = on_screen(CATALOGUE["uniform_approximation"], table, style, [], False)
    assert Image.open(io.BytesIO(base64.b64decode(message["picture"]))).width == 160 * inches


def test_an_entry_reaches_its_pictures_and_no_others():
    style = configure(
        "variants: {wide: {ghost: {N0: 20}, late_terms: {S: 20}}}\n"
        "problems: {e1: {equation: w' - w = -1/z}}\n"
        "studies: {sizes: {figure: ghost, vary: {N0: [29, 30]}}}\n"
        "style: {dpi: 50, figures: {wide/ghost: {dpi: 53}, wide: {dpi: 52}, fig07: {dpi: 51, font: cm},"
        " sizes: {dpi: 54}, problem_e1_terms: {dpi: 56}, problem_e1: {dpi: 55}}}"
    ).style
    bases = "fig14_late_terms fig07_ghost wide/fig14_late_terms wide/fig07_ghost study_sizes problem_e1_borel"
    assert [style_for(style, base)["dpi"] for base in [*bases.split(), "problem_e1_terms"]] == list(range(50, 57))
    assert style_for(style, "wide/fig07_ghost")["font"] == "cm"
    assert style_for(style, "fig14_late_terms") == style_of({"dpi": 50})


@pytest.mark.parametrize(
    ("style", "cause"),
    [
        ("{width: 84}", "84mm or 84pt"),
        ("{width: 8.4mm}", "between 25.4mm and"),
        ("{ylim: [0, 1]}", "is for one picture"),
        ("{figures: {gost: {title: false}}}", "did you mean ghost"),
        ("{figures: {ghost: {ylim: [1, 0]}}}", "lower one first"),
        (r"{figures: {ghost: {ylabel: '$\input{a}$'}}}", "line 1.*not mathtext"),
        ("{figures: {ghost: {ylabel: 5 $}}}", "not closed"),
        ("{figures: {ghost: {colours: [reddish]}}}", "not a colour"),
        ("{figures: {ghost: {dpi: 50}, fig7: {dpi: 60}}}", "two entries"),
        ("{figures: {ghost: {dpi: 50}}}\nvariants: {ghost: {ghost: {N0: 20}}}", "fig07_ghost or variant_ghost"),
    ],
)
def test_a_style_is_refused_with_the_cause(style, cause):
    with pytest.raises(ConfigError, match=cause):
        configure(f"style: {style}")


def test_the_manuals_examples_are_valid():
    blocks = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/manuscript.md").read_text(), re.DOTALL)
    for block in blocks:
        assert configure(block).style != configure("figures:").style
    assert any("figures" in yaml.safe_load(block)["style"] for block in blocks)


def test_the_safe_palette_survives_grey_and_colour_blindness():
    """Lightness is CIE L*. The two kinds of dichromat are simulated as by Vienot, Brettel and Mollon."""
    rgb = np.array([to_rgb(SAFE.get(name, name)) for name in ("black", "blue", "red", "magenta", "green")])
    linear = np.where(rgb < 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    for red_share in (None, 0.11, 0.29):
        seen = linear.copy()
        if red_share:
            seen[:, :2] = (red_share * linear[:, 0] + (1 - red_share) * linear[:, 1])[:, None]
        lightness = np.maximum(116 * (seen @ [0.2126, 0.7152, 0.0722]) ** (1 / 3) - 16, 0)
        assert np.diff(lightness).min() > (10 if red_share is None else 5)
    figure = small("ordinary_stokes").plot(palette="safe")
    lines = [figure.axes[0].lines[-1], figure.axes[1].lines[-1], figure.legends[0].legend_handles[1]]
    assert {to_hex(line.get_color()) for line in lines} == {SAFE["red"]}


def rendered(path):
    command = ["gs", "-q", "-dSAFER", "-dEPSCrop", "-sDEVICE=pnggray", "-r300", "-o", "-", path]
    page = Image.open(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout))
    return np.array(page.resize((60, 45), Image.Resampling.BOX), float)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Figure 8, which has a translucent curve, in three formats."""
    folder, stirling = tmp_path_factory.mktemp("formats"), CATALOGUE["gamma_level0"].folder
    style = COLUMN | {"font": "Computer Modern", "title": r"50% & \undefined{x} #1 $\alpha$", "height": "63mm"}
    canvas = drawn(stirling, compute("gamma_level0", theta={"points": 41}), style_of(style))
    canvas.save([folder / f"picture.{kind}" for kind in ("eps", "pgf", "pdf")])
    assert all(canvas.mark.encode() in file.read_bytes() for file in folder.iterdir())
    return folder


def test_no_label_is_left_as_tex_and_no_date_is_written(written):
    eps, pgf, pdf = ((written / f"picture.{kind}").read_bytes() for kind in ("eps", "pgf", "pdf"))
    assert b"undefined" not in pgf and b"alpha" not in pgf and b"pgftext" not in pgf
    small("ghost").plot(ylabel=r"\undefined").savefig(written / "own.pgf")
    assert b"pgfpathquadraticcurveto" in (own := (written / "own.pgf").read_bytes()) and b"undefined" not in own
    assert b"CreationDate" not in eps and b"cmr10" in pdf.lower() and b"stix" not in pdf.lower()


@pytest.mark.skipif(not shutil.which("gs"), reason="needs Ghostscript")
@pytest.mark.parametrize("kind", ["eps", "pgf"])
def test_eps_and_pgf_show_what_the_pdf_does(written, kind):
    file = written / f"picture.{kind}"
    if kind == "pgf":
        if not shutil.which("pdflatex") or subprocess.run(["kpsewhich", "pgf.sty"], capture_output=True).returncode:
            pytest.skip("needs pdflatex and its package pgf")
        (written / "paper.tex").write_text(
            r"\documentclass{article}\usepackage{pgf}\hoffset=-1in\voffset=-1in\begin{document}"
            r"\pdfpagewidth=84mm\pdfpageheight=63mm\shipout\hbox{\input{picture.pgf}}\end{document}"
        )
        subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=written, capture_output=True, check=True)
        file = written / "paper.pdf"
    assert np.corrcoef(rendered(file).ravel(), rendered(written / "picture.pdf").ravel())[0, 1] > 0.9


def test_a_panel_is_drawn_into_the_callers_axes():
    figure = Figure()
    FigureCanvasAgg(figure)
    top, bottom = figure.subplots(2)
    (own,) = top.plot([1, 2], [0, 1], color="#d40000")
    stokes = small("ordinary_stokes")
    assert stokes.plot(ax=top, palette="safe", ylim=[0, 2]) is figure and figure.axes == [top, bottom]
    assert np.array_equal(top.lines[2].get_ydata(), stokes.table.exact.abs().to_numpy()) and top.get_ylim() == (0, 2)
    assert "theta" in top.get_xlabel() and top.get_xticklabels() and len(top.get_legend().texts) == 3
    assert own.get_color() == "#d40000" and not bottom.lines and not figure.texts and not figure.legends
    small("uniform_approximation").plot(ax=bottom, panel=1, legend=False)
    assert bottom.get_ylabel().startswith("scaled error") and bottom.get_legend() is None
    figure.canvas.draw()
    with pytest.raises(FigureError, match="no panel 1"):
        stokes.plot(ax=bottom, panel=1)
    with pytest.raises(ConfigError, match="your own figure"):
        stokes.plot(ax=bottom, width="84mm")


def test_calls_share_the_callers_axes_and_stay_within_their_panel():
    figure = Figure(figsize=(7, 3), layout="constrained")
    left, right = figure.subplots(1, 2)
    small("ghost").plot(ax=left, labels=["wide"], title=True)
    hyperstokes.figure("ghost", theta=[1.5, 1.6]).plot(ax=left, labels=["narrow"], colours=["red"])
    problem_view("borel", {"equation": "z w'' + w' + z w = 0"}).plot(ax=right, panel_letters=True)
    boxes = shown_texts(figure)
    assert legend_of(left) == ["wide", "narrow", "Stokes line"] and left.get_xlim()[0] == pytest.approx(np.pi / 6)
    assert boxes[left.title].x0 > 0 and boxes[left.title].x1 < figure.bbox.width / 2 and right.get_title() == "(b)"
    assert not right.get_legend().get_window_extent().overlaps(right.bbox)


def test_the_callers_own_labels_and_legend_are_left_alone():
    axes = Figure(figsize=(3, 2)).subplots()
    axes.plot([1, 2], [0, 1], label="mine")
    own, title = axes.legend(), axes.set_title("a title of the caller's that is much wider than these axes")
    small("uniform_approximation").plot(ax=axes, panel=1, legend=False, font_size=9)
    assert axes.get_legend() is own and "\n" not in title.get_text() and "\n" in axes.get_ylabel()


def test_figure_knows_the_projects_variants_and_problems(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Snakefile").touch()
    (tmp_path / "config.yaml").write_text(
        "figures: {ghost: {N1: 28, theta: {points: 5}}}\nvariants: {wide: {ghost: {N0: 29}}}\n"
        "problems: {e1: {equation: w' - w = -1/z, levels: 0}}\nstyle: {figures: {wide: {ylabel: mine}}}\n"
    )
    wide = hyperstokes.figure("wide/ghost", abs_z=21)
    assert [wide.parameters[key] for key in ("N0", "N1", "abs_z")] == ["29", "28", "21"]
    assert wide.plot().axes[0].get_ylabel() == "mine"
    assert hyperstokes.figure(7, variant="wide", abs_z=21).table.equals(wide.table)
    assert hyperstokes.figure("ghost", theta=[1]).parameters["N1"] == "29"
    assert hyperstokes.figure("problem_e1_terms").table.equals(hyperstokes.figure("e1", view="terms").table)
    with pytest.raises(FigureError, match="ask for one of problem_e1_borel"):
        hyperstokes.figure("e1")
    with pytest.raises(FigureError, match="did you mean wide/ghost"):
        hyperstokes.figure("wid/ghost")
