import codecs
import runpy

import jsonschema
import pytest
import yaml

from hyperstokes.errors import ConfigError
from hyperstokes.pipeline.config import documents, loading
from hyperstokes.pipeline.config.schema import schema
from hyperstokes.pipeline.parameters.keys import as_yaml
from hyperstokes.pipeline.parameters.resolution import Resolution

from support import CATALOGUE, ROOT, configure, resolved

SHIPPED = (ROOT / "config.yaml").read_text()
EDITED = "# café\nfigures:\n  ghost:\n    N0: 31.5  # Größe\n"


@pytest.mark.parametrize(
    "content",
    [
        EDITED.encode("utf-8-sig"),
        EDITED.encode("utf-16"),
        codecs.BOM_UTF16_BE + EDITED.encode("utf-16-be"),
        EDITED.encode("utf-16-le"),
        EDITED.encode("cp1252"),
        EDITED.replace("café", "設定").replace("Größe", "ソ").encode("shift_jis"),
        EDITED.replace("\n", "\r\n").encode(),
        EDITED.replace("\n", "\r").encode(),
        EDITED.replace(": 3", ":\u00a03").encode(),
        EDITED.replace("  #", "\t#").encode(),
        b"---\n" + EDITED.encode() + b"\x1a",
        b'{"figures": {"ghost": {"N0": 31.5}}}',
    ],
)
def test_as_people_save_it(tmp_path, content):
    (tmp_path / "config.yaml").write_bytes(content)
    assert loading.load([tmp_path / "config.yaml"]) == configure(EDITED)


def test_a_legacy_code_page_in_a_value_is_not_guessed(tmp_path):
    (tmp_path / "config.yaml").write_bytes("figures:\n  ghost: {N0: 2×3}\n".encode("cp1252"))
    with pytest.raises(ConfigError, match=r"line 2.*UTF-8"):
        loading.load([tmp_path / "config.yaml"])


def test_greek_keys_anchors_and_empty_blocks():
    plain = configure("figures: {ghost: {sigma0: i, theta: [1]}, f2_z_crossing: {sigma0: i, theta: [1], N1: 10}}")
    assert (
        configure("figures:\n ghost: &a {σ₀: I, θ: [1]}\n f2_z_crossing: {<<: *a, N1: 010}\n late_terms:\nstyle:\n")
        == plain
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("figures:\n  ghost:\n    n0: 3", r"line 3: figures.ghost.n0 = \"3\": unknown key; did you mean N0"),
        ("figures:\n  gohst: {}", "line 2: figures.gohst: unknown key; did you mean ghost"),
        ("ghost:\n  N0: 3", "line 1: ghost: unknown key; .*under `figures:`"),
        (
            "figures:\n  ghost:\n    N0: 3\n    N0: 4",
            "line 4: figures.ghost.N0: duplicate key, already given on line 3",
        ),
        ("figures:\n  ghost:\n    sigma0: 3\n    σ0: 4", "line 4.*duplicate"),
        ("figures:\n  ghost: {N0: 3, N0: 3}", "line 2.*duplicate"),
        ("problems:\n  a:\n    coefficients: {1, 1, 2}", r"line 3: .*write the list in \[ \]"),
        ("problems:\n  a:\n    coefficients: {1,1/2,\n      1}", r"line 3: .*write the list in \[ \]"),
        ("figures:\n\tghost: {}", "line 2.*tab"),
        ("figures:\n  ghost: {N0: 3\nstyle: {}", "line 2.*not valid YAML"),
        ("figures:\n  ghost: {N0:3}", "space after the colon"),
        ("figures:\n  ghost:\n    sigma0: 1 + exp(i*pi)", "line 3: figures.ghost.sigma0 = .*must not be zero"),
        ("figures:\n  ghost:\n    N0: -1", r"line 3: figures.ghost.N0 = \"-1\": must have Re N > -1"),
        ("figures:\n  ghost:\n    N0: optimum", "did you mean `optimal`"),
        ("figures:\n  ghost:\n    N0:", "line 3.*no value"),
        ("figures:\n  ghost:\n    N0: 30,3", "line 3.*30,3.*comma"),
        ("figures:\n  ghost: {N0: 30,3}", "line 2.*30,3.*decimal point"),
        ("figures:\n  ghost: {theta: [0,5, 0,7]}", "decimal point"),
        ("figures:\n  ghost: {N0: 1:30}", "1:30.*colon"),
        ("figures:\n  ghost: {N0: 90000}", "past the range of a double"),
        ("figures:\n  ghost: {theta: []}", "sweep is empty"),
        ("figures:\n  ghost: {theta: {from: 1, to: 1}}", "sweep is empty"),
        ("figures:\n  ghost: {theta: {from: 1}}", "both from and to"),
        ("figures:\n  ghost:\n    theta:\n      points: 1e9", "line 4: figures.ghost.theta.points.*from 2 to 100001"),
        ("figures:\n  late_terms:\n    S: 100", r"line 3: figures.late_terms.S = \"100\": needs S < r"),
        ("figures:\n  late_terms: {abs_beta: 1}", "caustic"),
        ("figures:\n  telegraph_ghost: {abs_x: 5}", "caustic"),
        ("figures:\n  telegraph_phases: {abs_x: 2}", r"abs\(beta\) < 1"),
        ("figures:\n  gamma_level0: {N: 6.5}", "whole number"),
        ("figures:\n  gamma_level0: {theta: [pi]}", "between -pi and pi"),
        ("figures:\n  erfc_surface: {lambda: 2i}", "cut"),
        ("figures:\n  steepest_descent: {x: [15]}", "is real"),
        ("figures:\n  ghost: {N0: !!python/object/apply:os.getcwd []}", "tag"),
        ("figures:\n  ghost: {theta: {from: 0, to: 180}}", "theta.to.*radians.*write 180°"),
        ("figures:\n  ghost: {sigma0: \\sqrt{2}i}", "single quotes"),
        ('figures:\n  ghost:\n    sigma0: "\\frac{1}{2}"', "single quotes"),
        ("figures:\n  ghost: {abs_z: 500}", "abs_z.*`N0: optimal` and `N1: optimal`, which are 750 and 707 here"),
        ("__use_yte__: true", "unknown key"),
        ("style: {formats: [jpg]}", r"style.formats\[0\].*pdf, png, svg"),
        ("variants:\n  ../up: {ghost: {N0: 3}}", "line 2.*not a plain folder name"),
        ("variants:\n  extra: {ghost: {N0: 3}}", "reserved"),
        ("variants: {a: {}, A: {}}", "only in case"),
        ("variants:\n  big:\n    late_terms:\n      r: 20", "line 4: variants.big.late_terms.r.*S < r"),
        ("[" * 5000, "nest(ed|ing)"),
        ("[" * 20 + "]" * 20, "nested more than 12"),
        (
            "a: &a [1,1,1,1,1,1,1,1]\n"
            + "".join(f"{b}: &{b} [{f'*{a},' * 9}]\n" for a, b in zip("abcdefg", "bcdefgh", strict=True)),
            "50000 values",
        ),
    ],
)
def test_mistakes_get_a_message(text, message):
    with pytest.raises(ConfigError, match=f"file1.yaml.*{message}"):
        configure(SHIPPED, text)


def test_every_mistake_is_listed_at_once():
    with pytest.raises(ConfigError) as caught:
        configure("figures: {ghost: {N0: x, sigma1: 0}, late_terms: {q: 1}}\nstyle: {dpi: 1}")
    assert len(str(caught.value).splitlines()) == 4


@pytest.mark.parametrize(("size", "message"), [(0, "empty"), (1_000_001, "larger than")])
def test_file_size(tmp_path, size, message):
    (tmp_path / "config.yaml").write_text("#" * size)
    with pytest.raises(ConfigError, match=message):
        loading.load([tmp_path / "config.yaml"])


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("gamma_level0", ["N"]),
        ("gamma_level1", ["N"]),
        ("ode_transseries", ["N0", "N1", "N2"]),
        ("telegraph_ghost", ["N0_plus", "N0_minus"]),
        ("late_terms", ["S"]),
    ],
)
def test_optimal_gives_the_papers_truncations(name, keys):
    assert resolved(name, **dict.fromkeys(keys, "optimal")) == resolved(name)


@pytest.mark.parametrize(
    ("name", "changes", "warning"),
    [
        ("ordinary_stokes", {"N0": 60}, "far from optimal"),
        ("ordinary_stokes", {"theta": [0.1, 0.2]}, "does not cross"),
        ("f2_z_crossing", {"sigma1": "1.4i"}, "breaks down"),
        ("f2_sigma_crossing", {"z": "20i"}, "own Stokes line"),
        ("ghost", {"sigma0": "1.5i - 1e-30"}, "step, not a ghost"),
        ("late_terms", {"abs_beta": 8, "S": "optimal"}, "other saddle"),
        ("uniform_approximation", {"sigma1": "0.9exp(1.2i)"}, "not uniform"),
    ],
)
def test_warnings_say_why(name, changes, warning):
    assert any(warning in text for text in resolved(name, **changes)["warnings"])


def test_an_equation_in_single_quotes_draws_a_warning():
    views = configure("problems: {a: {equation: 'w'' - w = 1/z'}}").problems["a"]
    assert all("single quotes" in view["warnings"][0] and ">-" in view["warnings"][0] for view in views.values())


@pytest.mark.parametrize("text", ["{w''} = w", "[z w']' = \\nu w", "'a' # b", 'a: "b" \\frac12', "- w''", "null"])
def test_a_written_value_reads_back_the_same(text):
    written = as_yaml({"key": text})
    assert documents.parse(written, "").plain() == yaml.safe_load(written) == {"key": text}


def test_a_wrong_key_in_a_figures_code_gets_the_right_ones():
    ghost = CATALOGUE["ghost"]
    with pytest.raises(AttributeError, match="N0"):
        _ = ghost.parameters(resolved("ghost")["parameters"]).n0
    with pytest.raises(KeyError, match="N0"):
        Resolution("ghost", ghost.keys, resolved("ghost")["parameters"]).number("n0")


def test_variants_lie_over_the_merged_figures_and_can_be_switched_off():
    figures = configure(
        SHIPPED, "figures: {ghost: {N1: 28}}\nvariants: {sharper: null, mine: {ghost: {N0: 31}}}"
    ).figures
    assert list(figures) == ["", "mine"]
    assert figures["mine"] == {"ghost": resolved("ghost", N0=31, N1=28)}


def test_config_yaml_holds_every_key_at_its_default():
    shipped, defaults = configure(SHIPPED), configure("")
    assert (shipped.figures[""], shipped.style, shipped.warnings()) == (defaults.figures[""], defaults.style, [])
    for name, block in yaml.safe_load(SHIPPED)["figures"].items():
        assert set(block) == set(CATALOGUE[name].keys)


def test_the_generated_files_are_current():
    for file, text in runpy.run_path(str(ROOT / "tools/generate.py"))["generated"]().items():
        assert (ROOT / file).read_text() == text, "run `make generated`"


def test_the_schema_judges_configs():
    jsonschema.validate(yaml.safe_load(SHIPPED), schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"variants": {"a": {"ghost": {"n0": 1}}}}, schema())
