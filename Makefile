# A thin front to CMake.
BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
MAKEFLAGS += --no-print-directory

.PHONY: all demo test test-sanitized lint format docs clean

all:
	@cmake -S . -B $(BUILD) --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF $(CMAKE_FLAGS)
	@cmake --build $(BUILD) -j $(JOBS)

demo:
	@ci/install-packages build
	@$(MAKE) all
	@ci/demo $(BUILD)

test:
	@ci/install-packages build test
	@$(MAKE) all CMAKE_FLAGS="-DGAUGERIG_TESTS=ON $(CMAKE_FLAGS)"
	@ci/test $(BUILD) $(JOBS) $(TEST_FLAGS)

# Tests tagged #long repeat, thousands of times, paths that other tests take under the sanitizers.
test-sanitized:
	@$(MAKE) test TEST_FLAGS="--exclude '#long'" BUILD=$(BUILD)/sanitized CMAKE_FLAGS="-DGAUGERIG_SANITIZE=ON $(CMAKE_FLAGS)"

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
