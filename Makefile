PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
EXTENSION := vscode-extension

.PHONY: demo test lint lint-extension vsix editors

# The example is broken on purpose, so status 1 is the expected one.
demo: $(VENV)/.demo
	@$(BIN)/errok check examples/broken.y || [ $$? -eq 1 ]

test: $(VENV)/.test
	$(BIN)/pytest -n auto --dist loadfile

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The targets below also need node 20.19 or later, and npm.

lint-extension: $(EXTENSION)/node_modules/.installed
	cd $(EXTENSION) && npm run --silent lint

vsix: $(EXTENSION)/node_modules/.installed | $(BIN)/python
	$(BIN)/python $(EXTENSION)/package.py dist/errok.vsix

# What `make test` needs to drive real editors. Without it, those tests skip.
editors: $(VENV)/.editors $(EXTENSION)/node_modules/.installed
	tests/editors/install.sh

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.demo: pyproject.toml | $(BIN)/python
	$(PIP) install --editable .
	@touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.editors: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(PIP) install --editable '.[$*]'
	@touch $@

$(EXTENSION)/node_modules/.installed: $(EXTENSION)/package-lock.json
	cd $(EXTENSION) && npm ci --no-audit --no-fund --loglevel=error
	@touch $@
