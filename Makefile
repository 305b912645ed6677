# The front door. CMake does the building, in build/cmake; the products land in build/.

PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
BUILD = cmake --build build/cmake --parallel $(JOBS) --target

.PHONY: all test rom lint install package clean configure FORCE
.NOTPARALLEL:

all: rom build/kernalkit
	build/kernalkit test

test: configure
	@scripts/install-packages test
	$(BUILD) all
	ctest --test-dir build/cmake --parallel $(JOBS) --output-on-failure

rom: configure
	$(BUILD) rom

build/kernal.rom build/kernal-disk.rom: rom ;

build/kernalkit build/unit_tests build/system_tests build/packer: configure FORCE
	$(BUILD) $(@F)

lint: configure
	@scripts/install-packages lint
	JOBS=$(JOBS) scripts/lint

configure:
	@scripts/install-packages build
	@test -f build/cmake/build.ninja || cmake -S . -B build/cmake -G Ninja

clean:
	rm -rf build
