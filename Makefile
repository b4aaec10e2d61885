PYTHON ?= python3
BIN := .venv/bin
RUN := $(BIN)/python -m

.PHONY: book test lint notebooks rerun lab verify pdf archive bench clean

book: .venv/book.stamp
	$(BIN)/jupyter-book build . --warningiserror --keep-going

test: lint book
	$(RUN) pytest --numprocesses=2 --dist=loadfile

lint: .venv/test.stamp
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	$(RUN) tooling.lint

notebooks: .venv/book.stamp
	$(RUN) tooling.notebooks

rerun: .venv/book.stamp
	@test -n "$(CHAPTER)" || { echo 'usage: make rerun CHAPTER=assortment WITH="lam=20"'; exit 2; }
	@set -f; $(RUN) tooling.notebooks $(CHAPTER) $(WITH)

lab: .venv/book.stamp
	$(BIN)/jupyter-lab book

verify: .venv/book.stamp
	@$(RUN) tooling.verify

pdf: .venv/test.stamp book
	$(RUN) tooling.pdf

archive: book
	$(RUN) tooling.archive

bench: .venv/test.stamp
	$(RUN) benchmarks

clean:
	rm -rf _build/html _build/.doctrees _build/jupyter_execute _build/notebooks _build/figures

.venv/book.stamp: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one with PYTHON=...")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(RUN) pip install --quiet -r requirements.txt
	mkdir -p .venv/share/jupyter/lab/settings
	cp tooling/lab-overrides.json .venv/share/jupyter/lab/settings/overrides.json
	touch $@

.venv/test.stamp: .venv/book.stamp tests/requirements.txt
	$(RUN) pip install --quiet -r tests/requirements.txt
	touch $@
