VENV := .venv
BIN := $(VENV)/bin
# Unless an interpreter is named, an environment that works keeps its own.
OWN := $(shell test -f $(VENV)/book.stamp && $(BIN)/python -I -c '' 2>/dev/null && echo $(BIN)/python)
PYTHON ?= $(or $(OWN),python3)
RUN := $(BIN)/python -m
# One BLAS thread each, or the two workers compete for the same cores.
PYTEST := OPENBLAS_NUM_THREADS=1 $(RUN) pytest --numprocesses=2
IN_TURN = $(PYTHON) -I tooling/lock.py _build

# The user's own settings must not decide which packages are installed and imported.
unexport PYTHONPATH PYTHONHOME PYTHONSAFEPATH PYTHONOPTIMIZE PYTHONWARNINGS
unexport PIP_TARGET PIP_PREFIX MPLBACKEND MATPLOTLIBRC
export PIP_USER := 0

.PHONY: book test quick oldest latest lint notebooks rerun lab verify pdf archive edition
.PHONY: bench picture wheels clean

book: $(VENV)/book.stamp
	$(RUN) tooling.book

test: lint book
	$(PYTEST) --dist=loadgroup

quick: $(VENV)/test.stamp
	$(PYTEST) --quiet -m "not slow"

oldest latest: $(VENV)/book.stamp
	$(RUN) tooling.ranges $@

# PLC2701: tooling imports nothing private. The directions of imports are in pyproject.toml.
lint: $(VENV)/test.stamp
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) ruff check --preview --select PLC2701 tooling --exclude tooling/_released.py
	$(RUN) mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(RUN) tooling.lint

notebooks: $(VENV)/book.stamp
	$(RUN) tooling.notebooks

# WITH travels in the environment, where the shell leaves its brackets alone. TYPED names the
# command line's variables, so that a value which slipped out of WITH's quotes is not lost.
export CHAPTER WITH
TYPED = $(foreach name,$(.VARIABLES),$(if $(findstring command,$(origin $(name))),$(name)))
rerun: $(VENV)/book.stamp
	@test -n "$$CHAPTER" || { echo 'usage: make rerun CHAPTER=paper WITH="R=3 S=0 T=5 P=1"'; exit 2; }
	@$(RUN) tooling.notebooks "$$CHAPTER" --with="$$WITH" --beside="$(TYPED)"

lab: $(VENV)/book.stamp
	$(RUN) tooling.lab

verify: $(VENV)/book.stamp
	@$(RUN) tooling.verify

pdf: $(VENV)/test.stamp book
	$(RUN) tooling.pdf

archive: $(VENV)/book.stamp
	$(RUN) tooling.archive

edition: $(VENV)/test.stamp
	$(RUN) tooling.edition

bench: $(VENV)/test.stamp
	$(RUN) benchmarks

picture: $(VENV)/test.stamp book
	$(RUN) tooling.picture

wheels: $(VENV)/book.stamp
	$(RUN) tooling.wheels

clean:
	$(IN_TURN) rm -rf _build/html _build/.doctrees _build/.executed _build/jupyter_execute \
		_build/notebooks _build/figures

# The installer keeps these two records, and returns at once if they are up to date.
.PHONY: $(VENV)/book.stamp $(VENV)/test.stamp
INSTALL = $(PYTHON) -m tooling.install --venv=$(VENV) $(if $(filter edition,$(MAKECMDGOALS)),--exact)

$(VENV)/book.stamp:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null \
		|| { echo 'PYTHON must name Python 3.11 or later, got $(PYTHON)' >&2; exit 2; }
	@$(INSTALL) book

$(VENV)/test.stamp: $(VENV)/book.stamp
	@$(INSTALL) test
