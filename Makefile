# Every target does its own set-up. See README.md.

PG_CONFIG ?= /usr/lib/postgresql/15/bin/pg_config
export PG_CONFIG

# The demo's options reach its script as they were typed, even with a $ in them.
DEMO_OPTIONS := FILE RANGE SRID LAYER WATER OUT OBSTACLES AIRSPACE SIGHT GAP MISSIONS AIRCRAFT
$(foreach option,$(DEMO_OPTIONS),$(eval export DEMO_$(option) := $$(value $(option))))
unexport $(DEMO_OPTIONS)

PYTHON := target/venv/bin/python

.PHONY: demo all install test test-versions lint bench figures deb fuzz package

demo: package
	@scripts/setup server $(if $(value FILE)$(value OBSTACLES)$(value AIRSPACE),gdal)
	@scripts/with-cluster scripts/demo

all: package

# PGXN's client runs this under sudo after `make all`, and root may have no Rust.
install:
	@scripts/is-built || $(MAKE) --no-print-directory package
	@scripts/install

test: package
	@scripts/setup server gdal deb test
	cargo test --locked --workspace --exclude minstation --features minstation-geometry/figures
	scripts/pg-test
	scripts/with-cluster $(PYTHON) -m pytest

VERSIONS ?= 14 16 17 18
test-versions:
	@scripts/setup build gdal test
	@set -e; for major in $(VERSIONS); do echo "PostgreSQL $$major"; scripts/test-version $$major; done

lint:
	@scripts/setup build test lint
	scripts/lint

bench: package
	@scripts/setup server bench
	@scripts/with-cluster $(PYTHON) -m bench $(ONLY)

figures: package
	@scripts/setup server
	@scripts/with-cluster scripts/figures

deb: package
	@scripts/setup deb
	@scripts/deb

fuzz:
	@scripts/setup fuzz
	scripts/fuzz $(SECONDS)

# The release build, laid out under target/package as it is installed.
package:
	@scripts/setup build
	@scripts/package
