# make demo and make test install all that they need into .venv.
PYTHON ?= python3
ifeq ($(OS),Windows_NT)
BIN := .venv/Scripts
else
BIN := .venv/bin
endif

# The workshop stands in for the examples of its methods. make demo DEMO=all builds every one.
DEMO ?= workshop butterfish video_survey proxy_discards catch_at_age

.PHONY: demo test lint lists bench clean

demo: .venv/installed fishhouse.toml
	$(BIN)/fishhouse run

test: .venv/installed
	$(BIN)/pytest -q -n auto

lint: .venv/installed
	$(BIN)/pip install -q -c constraints.txt ruff mypy sqlfluff import-linter
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfluff lint sql --processes 0
	$(BIN)/mypy -p fishhouse
	$(BIN)/lint-imports --no-cache --no-logo

lists: .venv/installed
	$(BIN)/python -m tests.lists

bench: .venv/installed
	$(PYTHON) -m venv .venv/peers
	.venv/peers/bin/pip install -q -r benchmarks/requirements.txt
	PEER_PYTHON=.venv/peers/bin/python $(BIN)/python -m benchmarks $(ONLY)

# Removes what make demo wrote, so that the next one starts from the examples again.
clean:
	rm -rf .fishhouse data fishhouse.schema.json fishhouse.toml out paper review.html warehouse.duckdb

fishhouse.toml: | .venv/installed
	$(BIN)/fishhouse init . $(addprefix --example ,$(DEMO))

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Fishhouse needs Python 3.11 or later: run make PYTHON=python3.11")'
	@PYTHON=$(PYTHON) sh .ci/system-packages
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -c constraints.txt -e '.[test]'
	$(BIN)/python .ci/link_folders.py
	$(BIN)/python -m compileall -q fishhouse etl analysis reports examples
	touch $@
