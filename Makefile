PYTHON ?= python3
BIN := .venv/bin
EXAMPLE := examples/reactor-protection

.PHONY: report test test-long lint wheel-test benchmark mutation validation

report: .venv/installed
	$(BIN)/casekit report $(EXAMPLE)/protection.case.yaml --assessor $(EXAMPLE)/regulator.yaml -o build/protection.pdf

test: .venv/installed-test
	$(BIN)/pytest -q -n auto

test-long: .venv/installed-test
	CASEKIT_LONG=1 $(BIN)/pytest -q -n auto

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel-test: .venv/installed
	bash .ci/wheel-test $(BIN)/python

benchmark: .venv/installed
	$(BIN)/python -m tests.benchmarks $(if $(PEERS),--peers $(PEERS))

mutation: .venv/installed-test
	$(BIN)/python -m tests.mutation

validation: .venv/installed
	$(BIN)/python -m tests.validation docs/validation.md

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@ .venv/installed
