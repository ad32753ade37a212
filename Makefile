PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# As pip does for any install but an editable one.
COMPILE := $(BIN)/python -m compileall -q .typing/bookproof/*/
# The tests find nodejs-order-book here.
export NODE_PATH := $(abspath $(VENV))/node_modules

.PHONY: certify test lint benchmark

certify: $(VENV)/.kit
	$(BIN)/bookproof certify

test: $(VENV)/.dev
	$(BIN)/pytest -n auto --dist worksteal $(PYTEST_ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/.dev
	$(BIN)/pip install --quiet --editable '.[benchmarks]'
	$(BIN)/python -m benchmarks

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Bookproof needs Python 3.11 or later; name one with make PYTHON=...")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.kit: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	$(COMPILE)
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[engines,dev]'
	if command -v npm >/dev/null; then \
		npm install --silent --no-package-lock --prefix $(VENV) nodejs-order-book@10.1.1; fi
	$(COMPILE)
	touch $@ $(VENV)/.kit
