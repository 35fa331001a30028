"""Both routes to an installed hyperstokes, each ending in all the figures, a new one, a study and the explorer."""

import subprocess
import sys
import sysconfig
import venv
from urllib.request import ProxyHandler, build_opener

import pytest

from hyperstokes.cli.init import ENTRIES

from support import FIGURES, Workspace, copy_entries


def run(*command, cwd=None):
    result = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def install_and_build(folder, requirement):
    """A new environment borrows this one's dependencies, to save their download, but not its hyperstokes."""
    venv.create(folder / "env")
    python = folder / "env/bin/python"
    site = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'), end='')")
    (folder / site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--ignore-installed",
        requirement,
    )
    assert run(python, "-c", "import hyperstokes; print(hyperstokes.__file__)").startswith(site)
    workspace = Workspace(folder / "my figures", python)
    run(folder / "env/bin/hyperstokes", "init", workspace.path)
    workspace.snakemake()
    assert "certified" in run(folder / "env/bin/hyperstokes", "show", "sharper/ghost", cwd=workspace.path)
    workspace.hyperstokes("new", "mine")
    workspace.snakemake("studies", "--config", "studies={own: {figure: mine, vary: {abs_z: [20, 21]}}}")
    with workspace.explorer() as explorer:
        assert explorer.ask("view", {"subject": "figures.mine/mine", "typed": {"abs_z": "21"}})[-1]["picture"]
        with build_opener(ProxyHandler({})).open(explorer.address) as page:
            assert b"page.js" in page.read()
    return {name: path.read_bytes() for name, path in workspace.outputs().items()}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    copy_entries(source, [*ENTRIES, "src", "pyproject.toml", "README.md", "LICENSE"])
    run("git", "init", "--quiet", cwd=source)
    run("git", "add", ".", cwd=source)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "commit",
        "--no-gpg-sign",
        "-m",
        "Test",
        cwd=source,
    )
    run(sys.executable, "-m", "build", "--no-isolation", cwd=source)
    requirements = {"wheel": next(source.glob("dist/*.whl")), "git": f"git+{source.as_uri()}"}
    return {
        route: install_and_build(tmp_path_factory.mktemp(route), requirement)
        for route, requirement in requirements.items()
    }


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_all_fifteen_figures(built, route):
    for figure in FIGURES.values():
        assert built[route][f"figures/{figure.stem}.png"].startswith(b"\x89PNG")
        pdf = built[route][f"figures/{figure.stem}.pdf"]
        assert b"/FontFile2" in pdf and b"/Subtype /Image" not in pdf, "fonts are embedded, and nothing is a bitmap"


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_a_study_of_a_new_figure(built, route):
    assert built[route]["figures/study_own.png"].startswith(b"\x89PNG")


def test_two_cold_runs_give_the_same_bytes(built):
    assert built["wheel"].keys() == built["git"].keys()
    assert [name for name, content in built["wheel"].items() if content != built["git"][name]] == []
