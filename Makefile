# A thin front to CMake.
BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
PREFIX ?= /usr/local
MAKEFLAGS += --no-print-directory

# The shell reads these from its environment, so a path may hold any character. It would not expand a ~ there.
export DESTDIR
export GAUGERIG_PREFIX = $(if $(filter ~ ~/%,$(firstword $(PREFIX))),$(HOME)$(PREFIX:~%=%),$(PREFIX))

.PHONY: all install uninstall package demo test test-sanitized benchmark freestanding lint format docs clean

all:
	@cmake -S . -B $(BUILD) --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF $(CMAKE_FLAGS)
	@cmake --build $(BUILD) -j $(JOBS)

install:
	@ci/install-packages build
	@$(MAKE) all
	@ci/install $(BUILD) "$$GAUGERIG_PREFIX"

uninstall:
	@ci/uninstall "$$GAUGERIG_PREFIX"

package:
	@ci/install-packages build package
	@$(MAKE) all
	@ci/package $(BUILD) $(BUILD)

demo:
	@ci/install-packages build demo
	@$(MAKE) all
	@ci/demo $(BUILD)

test:
	@ci/install-packages build test
	@$(MAKE) all CMAKE_FLAGS="-DGAUGERIG_TESTS=ON $(CMAKE_FLAGS)"
	@ci/test $(BUILD) $(JOBS) $(TEST_FLAGS)

# Tests tagged #long repeat, thousands of times, paths that other tests take under the sanitizers.
test-sanitized:
	@$(MAKE) test TEST_FLAGS="--exclude '#long'" BUILD=$(BUILD)/sanitized CMAKE_FLAGS="-DGAUGERIG_SANITIZE=ON $(CMAKE_FLAGS)"

benchmark:
	@ci/install-packages build test
	@$(MAKE) all CMAKE_FLAGS="-DGAUGERIG_TESTS=ON $(CMAKE_FLAGS)"
	@LUA_PATH="tests/support/?.lua;;" $(BUILD)/gaugerig run tests/benchmark/table.lua --no-fork $(BENCHMARK_FLAGS)

freestanding:
	@ci/install-packages freestanding
	@ci/freestanding emulators $(JOBS)

lint:
	@ci/install-packages build test lint
	@$(MAKE) all CMAKE_FLAGS="-DGAUGERIG_TESTS=ON $(CMAKE_FLAGS)"
	@ci/lint $(BUILD) $(JOBS)

format:
	@git ls-files -z --cached --others --exclude-standard '*.c' '*.cpp' '*.ino' '*.h' | xargs -0 clang-format -i

docs: all
	@GAUGERIG_UPDATE_DOCS=1 LUA_PATH="tests/support/?.lua;;" $(BUILD)/gaugerig run tests/docs --filter tables

clean:
	rm -rf $(BUILD)
