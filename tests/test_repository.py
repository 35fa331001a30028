"""Files that must stay in step, and the direction of imports."""

import doctest
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

import hyperstokes
from hyperstokes.cli.init import ENTRIES
from hyperstokes.pipeline.sources import imported_by

from support import ROOT

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_environment_yml_names_the_same_dependencies():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert conda == ["python" + PYPROJECT["project"]["requires-python"], *PYPROJECT["project"]["dependencies"]]


def test_every_dependency_is_pinned():
    pinned = set(
        re.findall(r"^([\w-]+)==", (ROOT / "constraints.txt").read_text().lower().replace("_", "-"), re.MULTILINE)
    )
    wanted = PYPROJECT["project"]["dependencies"] + PYPROJECT["project"]["optional-dependencies"]["dev"]
    assert {re.match(r"[\w-]+", name)[0] for name in wanted} <= pinned


def test_the_wheel_carries_what_init_copies():
    assert PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"] == {
        entry: f"hyperstokes/project/{entry}" for entry in ENTRIES
    }


def test_citation_has_the_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == hyperstokes.__version__


def test_the_slurm_profile_covers_every_rule_that_runs_a_job(workspace):
    rules = re.findall(
        r"^(?:compute|plot|judge|join|second|ledger)_\w+", workspace.snakemake("--list-rules"), re.MULTILINE
    )
    resources = yaml.safe_load((ROOT / "workflow/profiles/slurm/config.yaml").read_text())["set-resources"]
    assert set(resources) == set(rules)
    assert all(set(entry) == {"mem_mb", "runtime"} for entry in resources.values())


def test_plot_scripts_do_no_mathematics():
    code = "import runpy, sys; [runpy.run_path(p) for p in sys.argv[1:]]; "
    code += "print(*{'flint', 'mpmath', 'pandas'} & set(sys.modules))"
    assert (
        subprocess.check_output([sys.executable, "-c", code, *ROOT.glob("scripts/plot/*.py")], text=True).strip() == ""
    )


@pytest.mark.parametrize(
    ("files", "allowed"),
    [
        ("special/*.py", {"special"}),
        ("applications/*.py", {"special", "applications"}),
        ("claims/figure_reference.py", {"claims"}),
    ],
)
def test_imports_run_one_way(files, allowed):
    used = {Path(source).parent.name for file in (ROOT / "src/hyperstokes").glob(files) for source in imported_by(file)}
    assert used - {"hyperstokes"} == allowed


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_and_examples_in_the_docs(page):
    text = page.read_text()
    assert [link for link in re.findall(r"\]\(([^):#]+)[)#]", text) if not (page.parent / link).exists()] == []
    examples = doctest.DocTestParser().get_doctest(text.replace("```", ""), {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0
