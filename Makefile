PYTHON ?= python3
VENV ?= .venv
DB ?= fixtures/demo.mm
BIN := $(VENV)/bin
MMTRACE := $(BIN)/mmtrace
PYTEST := $(BIN)/pytest -n auto --dist worksteal
# As in setup.py: a top-level folder with a file py.typed is a package, and api is mmtrace itself.
PACKAGES := $(filter-out api,$(patsubst %/py.typed,%,$(wildcard */py.typed)))
SOURCES := pyproject.toml setup.py $(shell find api $(PACKAGES) -type f -not -path '*/__pycache__/*')
# Without cached bytecode, each process that a test starts would compile its imports again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo install test test-interpreted test-slow test-dist test-all lint lint-python lint-js dist
.PHONY: bench schemas clean FORCE
.NOTPARALLEL:
.PRECIOUS: $(VENV)/extra-%

# Exit code 3 means that some proof is incomplete, which need not stop a demonstration.
demo: $(VENV)/installed
	@mkdir -p demo
	$(MMTRACE) verify "$(DB)" --allow-incomplete
	$(MMTRACE) export "$(DB)" --allow-incomplete -o demo/trace.jsonl.zst
	$(MMTRACE) validate demo/trace.jsonl.zst
	$(MMTRACE) replay demo/trace.jsonl.zst --allow-incomplete
	$(MMTRACE) reorder demo/trace.jsonl.zst --allow-incomplete --policy su,cumul-su --format csv -o demo/orders.csv
	$(MMTRACE) report "$(DB)" --allow-incomplete -o demo/report
	$(MMTRACE) site "$(DB)" --allow-incomplete -o demo/site
	@best=$$(awk -F, $(MOST_GAIN) demo/orders.csv); echo; if [ -n "$$best" ]; then \
	  $(MMTRACE) reorder "$(DB)" --allow-incomplete --theorem="$$best" && \
	  $(MMTRACE) view "$(DB)" --allow-incomplete --theorem="$$best" -o demo/proof.html && \
	  printf '\nOpen the viewer: demo/proof.html\n'; fi
	@echo "Open the report: demo/report/index.html"
	@echo "Open the site: demo/site/index.html"

# The proof of at most 60 steps whose cumulative cost falls most.
MOST_GAIN := 'NR == 1 { for (i = 1; i <= NF; i++) c[$$i] = i; most = -1; next } \
  $$c["vertices"] <= 60 && (gain = $$c["original_cumulative_cost"] - $$c["reordered_cumulative_cost"]) > most \
  { most = gain; best = $$1 } END { sub(/^\047/, "", best); print best }'

install: $(VENV)/installed

test: $(VENV)/installed $(VENV)/extra-test
	@echo "Running the quick tests: about a minute and a half on two cores."
	$(PYTEST) -m "not slow" $(ARGS)

# The same tests on the source, which is what runs where there is no C compiler. Nothing is built.
test-interpreted: $(VENV)/extra-test $(VENV)/source/mmtrace
	PYTHONPATH=$(abspath $(VENV))/source $(PYTEST) -m "not slow" $(ARGS)

test-slow: $(VENV)/installed $(addprefix $(VENV)/extra-,test dask lint test-slow)
	@echo "Running the slow tests: about thirteen minutes on two cores."
	$(PYTEST) -m slow --ignore tests/test_dist.py $(ARGS)

test-dist: $(VENV)/installed $(VENV)/extra-test dist
	MMTRACE_DIST=$(abspath dist) $(PYTEST) tests/test_dist.py $(ARGS)

test-all: test test-interpreted test-slow test-dist

lint: lint-python lint-js

lint-python: $(addprefix $(VENV)/extra-,test dask lint) $(VENV)/source/mmtrace
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MYPYPATH=$(VENV)/source $(BIN)/mypy -p mmtrace -p benchmarks -m setup

lint-js: node_modules
	npm run --silent lint

# Both wheels are built from the sdist, which shows that it is complete. The object files of the last
# install are offered to that build, which takes those that match. LDSHARED leaves out the library paths
# of this machine's Python, and auditwheel finds the oldest manylinux that the result runs on. It has
# nothing to patch, since the wheel needs only libc.
UNPACKED := build/release/source
dist: $(VENV)/extra-dist
	@echo "Building the sdist and two wheels: about a minute after an install, two without."
	rm -rf dist build/release *.egg-info && mkdir -p $(UNPACKED)/build
	$(BIN)/python -m build --quiet --sdist
	tar -xzf dist/*.tar.gz --strip-components 1 -C $(UNPACKED)
	for objects in build/temp.*; do [ ! -d $$objects ] || cp -R $$objects $(UNPACKED)/build; done
	MMTRACE_COMPILE=0 $(BIN)/python -m build --quiet --wheel --outdir dist $(UNPACKED)
	MMTRACE_COMPILE=1 LDSHARED="$(CC) -shared" $(BIN)/python -m build --quiet --wheel $(UNPACKED)
	$(BIN)/auditwheel repair --patcher none --wheel-dir dist $(UNPACKED)/dist/*.whl
	@ls dist/*

bench: $(VENV)/installed $(VENV)/extra-bench
	$(BIN)/python -m benchmarks.commands $(ARGS)
	$(BIN)/python -m benchmarks.speed $(ARGS)
	$(BIN)/python -m benchmarks.replay $(ARGS)
	$(BIN)/python -m benchmarks.scaling

# bench-search runs benchmarks/search.py, and so on.
bench-%: benchmarks/%.py $(VENV)/installed $(VENV)/extra-bench
	$(BIN)/python -m benchmarks.$* $(ARGS)

schemas: $(VENV)/installed
	for name in $$($(BIN)/python -c 'from mmtrace.schemas import FORMATS; print(*FORMATS)'); do \
	  $(MMTRACE) schema $$name -o schemas/$$name.schema.json; done

clean:
	rm -rf $(VENV) build demo dist node_modules *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# pip hides what setup.py prints unless it is verbose, and then it prints far more. So that goes to a log.
$(VENV)/installed: $(SOURCES) | $(BIN)/python
	@echo "Installing mmtrace and its dependencies in $(VENV), and compiling it: about two minutes"
	@echo "on two cores the first time, and less after that. The log is $(VENV)/install.log."
	@$(BIN)/pip install --verbose . > $(VENV)/install.log 2>&1 || { tail -n 60 $(VENV)/install.log; exit 1; }
	@sed -n 's/^ *\(mmtrace: \)/\1/p' $(VENV)/install.log
	@$(MMTRACE) --version
	@touch $@

# The dependencies and one extra. Asking pip for ".[extra]" would build the package too.
# Most of the modules in the tests' packages are never imported, so pip need not write their bytecode.
$(VENV)/extra-test $(VENV)/extra-test-slow: PIP_OPTIONS := --no-compile
$(VENV)/extra-%: pyproject.toml | $(BIN)/python
	@echo "Installing the packages of the extra '$*': up to half a minute."
	@$(BIN)/python -c $(REQUIREMENTS) $* | grep -v '^mmtrace' > $@.txt
	@$(BIN)/pip install --quiet --disable-pip-version-check $(PIP_OPTIONS) -r $@.txt
	@touch $@

REQUIREMENTS := 'import sys, tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
  print(*project["dependencies"], *project["optional-dependencies"][sys.argv[1]], sep="\n")'

# A folder of links called mmtrace, by which Python and mypy find the source under its installed names.
$(VENV)/source/mmtrace: FORCE | $(BIN)/python
	@rm -rf $@ && mkdir -p $@
	@for each in api/* $(PACKAGES); do ln -s "$(CURDIR)/$$each" $@; done

node_modules: package.json
	npm install --no-audit --no-fund
	@touch $@
