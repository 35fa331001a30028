# Needs only Python 3.11+ and make. Everything is installed into .venv, at the versions of constraints.txt.
PYTHON ?= python3
CORES ?= 8
BIN := .venv/bin
SNAKEMAKE := $(BIN)/python -m snakemake
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: figures explore verify report docs test quick-test lint benchmark generated schema contact-sheet

figures: .venv/runtime-installed
	$(SNAKEMAKE) --cores $(CORES)

explore: .venv/explore-installed
	$(BIN)/python -m hyperstokes explore

verify: .venv/runtime-installed
	$(SNAKEMAKE) --cores $(CORES) verify

report: .venv/runtime-installed
	$(SNAKEMAKE) --cores $(CORES) all verify
	$(SNAKEMAKE) --cores $(CORES) all verify --report report.html

# The gallery is built in a folder of its own, which leaves data/ and figures/ as they are.
docs: .venv/docs-installed
	$(SNAKEMAKE) --cores $(CORES) --directory build/gallery figures --config file=examples/problems.yaml 'style={formats: [png]}'
	$(BIN)/python -m tools.manual site --gallery build/gallery

# SymPy needs mpmath below 1.4, so the library's tests run on 1.3 as well.
test: .venv/dev-installed .venv/mpmath-1.3
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile
	PYTHONPATH=.venv/mpmath-1.3 $(BIN)/python -m pytest --numprocesses 2 src tests/unit/library/test_library_inputs.py tests/unit/library/test_approximations.py tests/unit/special/test_smoothing_law.py

quick-test: .venv/dev-installed
	$(BIN)/python -m pytest --numprocesses auto --dist loadfile tests/unit

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow benchmarks src/hyperstokes/cli/bare
	$(SNAKEMAKE) --lint

benchmark: .venv/dev-installed
	for name in functions beyond_the_paper precision nonlinear contours coefficients perturbed pipeline problems scaling explorer studies; do \
		$(BIN)/python benchmarks/$$name.py && echo || exit 1; \
	done

generated schema: .venv/runtime-installed
	$(BIN)/python tools/generate.py

contact-sheet: figures .venv/dev-installed
	$(BIN)/python tools/contact_sheet.py docs/contact-sheet.png figures/fig*.png
	$(BIN)/python tools/screenshot.py docs/explorer.png

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11+ is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/mpmath-1.3: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --target $@ mpmath==1.3.0

.venv/runtime-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/explore-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[explore]'
	touch .venv/runtime-installed $@

.venv/docs-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[docs]'
	touch .venv/runtime-installed $@

.venv/dev-installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	touch .venv/runtime-installed .venv/explore-installed .venv/docs-installed $@
