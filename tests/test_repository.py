"""Files that must stay in step, and the direction of imports."""

import ast
import doctest
import re
import subprocess
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest
import yaml
from mpmath import mp

import hyperstokes
from hyperstokes.cli.init import ENTRIES
from hyperstokes.workflow.sources import sources_of

from support import CATALOGUE, ROOT, assert_close

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
FOLDERS_FILES = [*ROOT.glob("scripts/*/*.py"), *ROOT.glob("src/hyperstokes/views/*/*.py")]


def test_environment_yml_names_the_same_dependencies():
    *conda, wheels = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    wanted = ["python" + PYPROJECT["project"]["requires-python"], "pip", *PYPROJECT["project"]["dependencies"]]
    assert sorted(conda + wheels["pip"]) == sorted(wanted)


def test_every_dependency_is_pinned():
    pinned = set(
        re.findall(r"^([\w-]+)==", (ROOT / "constraints.txt").read_text().lower().replace("_", "-"), re.MULTILINE)
    )
    wanted = chain(PYPROJECT["project"]["dependencies"], *PYPROJECT["project"]["optional-dependencies"].values())
    assert {re.match(r"[\w-]+", name)[0] for name in wanted} - pinned == {"hyperstokes"}


def test_the_wheel_carries_what_init_copies():
    assert PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"] == {
        entry: f"hyperstokes/project/{entry}" for entry in ENTRIES
    }


def test_citation_has_the_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == hyperstokes.__version__


def test_plot_files_do_no_mathematics():
    code = "import runpy, sys, hyperstokes.jobs.plot; [runpy.run_path(p) for p in sys.argv[1:]]; "
    code += "print(*{'flint', 'mpmath', 'pandas'} & set(sys.modules))"
    files = [file for file in FOLDERS_FILES if file.name == "plot.py"]
    assert len(files) > 15 and subprocess.check_output([sys.executable, "-c", code, *files], text=True).strip() == ""


def test_a_problem_s_table_follows_the_code_of_every_kind():
    files = ROOT / "src/hyperstokes/jobs/compute.py", ROOT / "src/hyperstokes/views/problem_borel/compute.py"
    sources = {Path(source).absolute() for source in sources_of(*files, deferred=True)}
    kinds = set(ROOT.glob("src/hyperstokes/kinds/*/definition.py"))
    assert len(kinds) >= 2 and kinds <= sources and ROOT / "src/hyperstokes/pictures/canvas.py" not in sources


def test_figures_import_the_documented_interface():
    allowed = ("hyperstokes.kit.", "hyperstokes.paper.applications")
    for file in FOLDERS_FILES:
        modules = re.findall(r"^(?:from|import) (hyperstokes\S*)", file.read_text(), re.MULTILINE)
        assert all(module.startswith(allowed) for module in modules), file


def foreign_private_names(sources):
    """Those that the code imports from matplotlib or reads of an object, also by `getattr`, and defines nowhere."""
    used, own = set(), {"_replace", "_asdict", "_repr_png_"}  # of named tuples, and of notebooks
    for node in chain.from_iterable(ast.walk(ast.parse(source)) for source in sources):
        match node:
            case ast.FunctionDef(name=name) | ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                own.add(name)
            case ast.Attribute(attr=name):
                used.add(name)
            case ast.Call(func=ast.Name(id="getattr" | "setattr" | "hasattr"), args=[_, ast.Constant(value=name), *_]):
                used.add(name)
            case ast.Import() | ast.ImportFrom() if re.search("matplotlib|mpl_toolkits", ast.unparse(node)):
                used.update(re.findall(r"\w+", ast.unparse(node)))
    return {name for name in used - own if name.startswith("_") and not name.startswith("__")}


def test_no_private_name_of_matplotlib_is_used():
    sample = "from matplotlib._a import _b\naxes._c = getattr(axes, '_d')\nself._own = self._own"
    assert foreign_private_names([sample]) == {"_a", "_b", "_c", "_d"}
    sources = [file.read_text() for folder in ("src", "scripts") for file in (ROOT / folder).rglob("*.py")]
    drawing = [source for source in sources if re.search(r"matplotlib|hyperstokes\.(pictures|kit\.plot)", source)]
    assert foreign_private_names(drawing) & foreign_private_names(sources) == set()


def test_only_the_compatibility_module_names_a_figure():
    names = "|".join(
        f"[\"']{name}[\"']|{figure.stem}" if figure.folder.number else name for name, figure in CATALOGUE.items()
    )
    files = [
        *ROOT.glob("src/**/*.py"),
        *ROOT.glob("workflow/**/*.smk"),
        *ROOT.glob("workflow/**/*.yaml"),
        ROOT / "Snakefile",
    ]
    naming = {str(file.relative_to(ROOT)) for file in files if re.search(names, file.read_text())}
    # Two of the released approximations have the names of the figures that show them.
    assert {name for name in naming if "/compat/" not in name} == {"src/hyperstokes/approximations.py"}


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_and_examples_in_the_docs(page):
    text = page.read_text()
    assert [link for link in re.findall(r"\]\(([^):#]+)[)#]", text) if not (page.parent / link).exists()] == []
    if page.name.startswith("tutorial-"):
        return  # its examples need its commands; tests/workflow/test_manual.py follows it
    examples = doctest.DocTestParser().get_doctest(text.replace("```", ""), {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_the_kind_that_the_architecture_page_adds():
    namespace = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/architecture.md").read_text(), re.DOTALL)[1], namespace)
    series, x = namespace["euler"].series[0], mp.mpc(-3, -1)
    assert "K[0,1] = -3.141592654i" in repr(namespace["euler"])
    assert_close(series.hyperasymptotic(2 * x, 1), x * mp.exp(x) * mp.e1(x), 1e-14)
    assert_close(series.borel_sum(-5, "median"), 2.5 * mp.exp(-2.5) * mp.ei(2.5), 1e-14)
    assert_close(series.borel_sum(-5, -1), mp.conj(series.borel_sum(-5)), 1e-14)
    continued = series.borel_sum(hyperstokes.polar(2 * abs(x), mp.arg(x) + 2 * mp.pi))
    assert_close(continued, x * mp.exp(x) * (mp.e1(x) - 2j * mp.pi), 1e-14)
