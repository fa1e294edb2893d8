# Every target does its own set-up. See README.md.

PG_CONFIG ?= /usr/lib/postgresql/15/bin/pg_config
export PG_CONFIG

# The demo's options reach its script as they were typed, even with a $ in them.
$(foreach option,FILE RANGE SRID LAYER WATER OUT,$(eval export DEMO_$(option) := $$(value $(option))))
unexport FILE RANGE SRID LAYER WATER OUT

PYTHON := target/venv/bin/python

.PHONY: demo install test lint bench deb fuzz package

demo: package
	@scripts/setup server $(if $(value FILE),gdal)
	@scripts/with-cluster scripts/demo

install: package
	@scripts/install

test: package
	@scripts/setup server gdal test
	cargo test --locked -p minstation-geometry -p minstation-exports
	scripts/pg-test
	scripts/with-cluster $(PYTHON) -m pytest

lint:
	@scripts/setup build test lint
	scripts/lint

bench: package
	@scripts/setup server bench
	@scripts/with-cluster $(PYTHON) -m bench $(ONLY)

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
