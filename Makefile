# `make demo` and `make test` need only Python 3.11 or later and a C compiler.

PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null \
	&& echo $$python && break; done)
BIN := .venv/bin
KERNELS := server/fairseat_server/engine/kernels
# An editable install compiles the kernels in place, so it is repeated when one of these changes.
BUILD_INPUTS := pyproject.toml setup.py $(wildcard $(KERNELS)/*.pyx $(KERNELS)/*.pxd)
INSTALL := @echo 'Installing into .venv and compiling the kernels, which takes about a minute.'; \
	$(BIN)/pip install --quiet --disable-pip-version-check --editable

.PHONY: demo test lint docs

demo: .venv/.installed
	$(BIN)/fairseat elect examples/town.cat -k 5 --rule av
	@echo
	$(BIN)/fairseat elect examples/town.cat -k 5 --rule pav

test: .venv/.installed-dev
	$(BIN)/pytest

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	PATH="$(CURDIR)/$(BIN):$$PATH" cython-lint $(wildcard $(KERNELS)/*.pyx $(KERNELS)/*.pxd)
	$(BIN)/lint-imports --no-logo
	$(BIN)/buf lint proto
	$(BIN)/python proto/generate.py --check

docs: .venv/.installed
	$(BIN)/fairseat rules --markdown > docs/rules.md

$(BIN)/pip:
	$(or $(PYTHON),$(error Python 3.11 or later was not found: run make PYTHON=path)) -m venv .venv

.venv/.installed: $(BUILD_INPUTS) | $(BIN)/pip
	$(INSTALL) .
	@touch $@

.venv/.installed-dev: $(BUILD_INPUTS) | $(BIN)/pip
	$(INSTALL) '.[dev]'
	@touch .venv/.installed $@
