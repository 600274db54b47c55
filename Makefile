# Every target sets up what it needs: a virtual environment in .venv, and the system's libraries.
PYTHON ?= python3
BIN := .venv/bin
QUICK_TESTS := tests/released tests/test_platforms.py tests/test_standalone.py tests/histories/test_signal.py tests/fitting/test_curves.py \
	tests/readers/test_formats.py::test_a_unit_tetrahedron_keeps_each_middle_node_on_its_edge \
	tests/studies/test_failures.py::test_a_cluster_gets_the_files_that_a_part_includes

.PHONY: demo test lowest lint manual benchmarks meshes picture validation setup

demo: setup
	$(BIN)/borelife run running-210.25 --out out/demo

test: setup
	@sh .ci/system-packages tests
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadfile

# Quick tests that reach every dependency, with each of those at its lower bound.
lowest: setup .venv-lowest/installed
	OPENBLAS_NUM_THREADS=1 .venv-lowest/bin/pytest --disable-warnings $(QUICK_TESTS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

manual: setup
	$(BIN)/pytest tests/test_manual.py --as-written

benchmarks: setup
	@sh .ci/system-packages tests
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[benchmarks]'
	for each in block release manifold critical_plane sweep counting large_mesh; do $(BIN)/python benchmarks/$$each.py || exit; done

meshes: setup
	$(BIN)/borelife export meshes/three-bores.toml meshes/three-bores.vtu
	$(BIN)/borelife export meshes/four-bores.toml meshes/four-bores.vtu
	$(BIN)/python meshes/kidney_block.py pipeline/borelife/parts/file/solids/kidney-block.step

picture: demo
	cp out/demo/part.png docs/running-210.25.png

# DATA names a folder of outside test data, whose rows are then added.
validation: setup
	$(BIN)/borelife validate --markdown $(if $(DATA),--data $(DATA)) > docs/validation.md.new
	mv docs/validation.md.new docs/validation.md

setup: .venv/installed
	@sh .ci/system-packages gmsh

.venv/installed: pyproject.toml
	@echo "Installing borelife and its Python packages into .venv"
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "borelife needs Python 3.11 or later: make PYTHON=...")'
	@sh .ci/system-packages venv $(PYTHON)
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@

.venv-lowest/installed: pyproject.toml .ci/lower_bounds.py
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) .ci/lower_bounds.py > .venv-lowest/bounds.txt
	.venv-lowest/bin/pip install --quiet --disable-pip-version-check --no-compile --only-binary :all: \
		--requirement .venv-lowest/bounds.txt --editable . hypothesis psutil pytest
	@touch $@
