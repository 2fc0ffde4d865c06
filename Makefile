PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALLED := .venv/installed
# Those that build no PDF and open no other program.
QUICK := filing_gen tests/figures tests/methods tests/render/layout tests/document/test_numbering.py tests/released/test_interface.py \
	tests/inputs/test_values.py tests/inputs/test_yaml.py
# Deno only lints the review page's script.
export DENO_NO_UPDATE_CHECK := 1

.PHONY: filings test quick lint bench scoreboard test-tools clean

filings: $(INSTALLED)
	$(BIN)/filing-gen build states -o output --format all

test: $(INSTALLED) test-tools
	$(BIN)/pytest -q -n auto --dist loadfile

quick: $(INSTALLED)
	$(BIN)/pytest -q -n auto --dist loadfile $(QUICK)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@found=$$($(BIN)/radon cc --min D --show-complexity --show-closures filing_gen) && test -z "$$found" \
		|| { echo "$$found"; echo "radon allows no function a complexity above 20."; exit 1; }
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/deno lint --rules-include=eqeqeq,no-eval templates/web
	$(BIN)/deno fmt --check --line-width=120 $(wildcard templates/web/*.js)

bench: $(INSTALLED) test-tools
	$(BIN)/python -m pip install -q -e ".[bench]"
	$(BIN)/python -m tests.benchmarks

scoreboard: $(INSTALLED)
	$(BIN)/python -m tests.golden.scoreboard

test-tools:
	@$(PYTHON) .ci/set_up.py test

$(INSTALLED): pyproject.toml
	@$(PYTHON) .ci/set_up.py run
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e ".[dev]"
	touch $@

clean:
	rm -rf .venv output/*/
