PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint soak bench generated

# Verify the five papers, then write their appendices, briefs and full reports to reports/ and their functions to codegen/.
demo: .venv/installed
	$(BIN)/symgrind verify
	$(BIN)/symgrind report --style appendix
	$(BIN)/symgrind report novikov2025 --style appendix --only 13
	$(BIN)/symgrind report --style brief
	$(BIN)/symgrind report --style full
	$(BIN)/symgrind export --to python

test: .venv/installed
	$(BIN)/python -m pytest -n 2 --dist loadgroup -q

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Search for wrong verdicts among generated cases; see docs/soak.md.
soak: .venv/installed
	$(BIN)/python -m soak

bench: .venv/installed
	$(BIN)/python -m pip install -q -e ".[bench]"
	$(BIN)/python -m benchmarks

# The committed files that follow from derivations/.
generated: .venv/installed
	$(BIN)/symgrind export --to python
	$(BIN)/symgrind report --errata

.venv/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e ".[dev]"
	touch $@
