PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
STRICT := --warningiserror --keep-going

.PHONY: book test lab pdf refresh bench lint test-browser test-install clean

book: $(READY)
	$(BIN)/jupyter-book build . $(STRICT)
	@echo "Open $(CURDIR)/_build/html/index.html"

test: $(READY)
	$(BIN)/pytest --nbval

lab: $(READY)
	$(BIN)/jupyter lab book/index.ipynb

pdf: $(READY)
	$(BIN)/jupyter-book build . --builder latex $(STRICT)
	cd _build/latex && latexmk -xelatex -interaction=nonstopmode -halt-on-error -quiet book.tex
	@echo "Open $(CURDIR)/_build/latex/book.pdf"

refresh: $(READY)
	$(BIN)/python tools/refresh.py $(NOTEBOOKS)

bench: $(READY)
	$(BIN)/python tests/benchmarks/run.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-browser: book
	$(BIN)/pytest -m browser tests/browser

test-install: $(READY)
	$(BIN)/pytest -m install tests/test_install.py

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	touch $@
