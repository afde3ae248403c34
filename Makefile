PYTHON ?= python3
VENV ?= .venv
DB ?= fixtures/demo.mm
BIN := $(VENV)/bin
PACKAGES := runtime schemas reorder verifier reconstruction importer exporter library render cli
SOURCES := pyproject.toml setup.py $(shell find api $(PACKAGES) -type f -not -path '*/__pycache__/*')
MMTRACE := $(BIN)/mmtrace

.PHONY: demo test test-interpreted lint bench bench-search bench-site schemas clean $(VENV)/source/mmtrace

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

test: $(VENV)/extra-test
	$(BIN)/pytest -n auto $(ARGS)

# A folder of links called mmtrace puts the source itself ahead of the compiled install.
test-interpreted: $(VENV)/extra-test $(VENV)/source/mmtrace
	PYTHONPATH=$(abspath $(VENV))/source $(BIN)/pytest -n auto -m "not slow" $(ARGS)

lint: $(VENV)/extra-test $(VENV)/extra-lint $(VENV)/source/mmtrace
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MYPYPATH=$(VENV)/source $(BIN)/mypy -p mmtrace -p benchmarks -m setup

bench: $(VENV)/extra-bench
	$(BIN)/python -m benchmarks.speed $(ARGS)
	$(BIN)/python -m benchmarks.replay $(ARGS)
	$(BIN)/python -m benchmarks.scaling

bench-search: $(VENV)/extra-bench
	$(BIN)/python -m benchmarks.search $(ARGS)

bench-site: $(VENV)/extra-bench
	$(BIN)/python -m benchmarks.site $(ARGS)

schemas: $(VENV)/installed
	for name in $$($(BIN)/python -c 'from mmtrace.schemas import FORMATS; print(*FORMATS)'); do \
	  $(MMTRACE) schema $$name -o schemas/$$name.schema.json; done

clean:
	rm -rf $(VENV) build demo *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet .
	@$(MMTRACE) --version
	@touch $@

# Asking pip for ".[extra]" would compile the package again.
$(VENV)/extra-%: pyproject.toml | $(VENV)/installed
	$(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]["$*"], sep="\n")' > $@.txt
	$(BIN)/pip install --quiet -r $@.txt
	@touch $@

$(VENV)/source/mmtrace: | $(BIN)/python
	@rm -rf $@ && mkdir -p $@
	@for each in api/*.py api/py.typed api/commands $(PACKAGES); do ln -s "$(CURDIR)/$$each" $@; done
