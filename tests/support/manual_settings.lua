-- What the manual's commands take for granted. tests/docs/README.md explains it.
local settings = {}

-- Patterns for the commands that CI does not run.
settings.left_out = {
  ["needs an adapter"] = { "%-%-bridge", "gaugerig bridge " },
  ["needs root or the network"] = { "^sudo ", "^apt", "^dpkg %-i", "^git clone" },
  ["is a target of make, which CI or another test runs, or a long job"] = { "^make" },
  ["fuzzes for many minutes"] = { "tests/fuzz", "build/fuzz" },
  ["is a synopsis"] = { "FILE|DIR" },
}

local BUGGY = "cp tools/fixtures/lc709205f/misses_gauge_reset.so my.so"
local BOARD = "cp tools/fixtures/chips/lc709205f.rig board.rig"
local INSTALL = [[
"$checkout/ci/install" "$build" prefix
prefix=$PWD/prefix
PATH=$prefix/bin:$PATH
export PKG_CONFIG_PATH=prefix/lib/pkgconfig CMAKE_PREFIX_PATH=$prefix]]
local OUTSIDE_MAKE = "unset MAKEFLAGS MAKELEVEL MFLAGS"

-- The bridge guide's commands run against the model adapter, never a real one. A FIFO is the board's serial port.
local MODEL_ADAPTER = [[
model=$build/tests/libmodel_adapter.so
test -f "$model"
gaugerig cc -o board.so examples/own-driver/main.c
mkfifo log
gaugerig() {
  local far="far=board;lazy=1;serial=log;firmware=$top/board.so"
  case "$*" in
    bridge*) far="far=loop" ;;
    *"--role controller"*) far="far=chips;chips=lc709205f" ;;
  esac
  LD_LIBRARY_PATH=${model%/*} LD_PRELOAD=${model##*/} MODEL_ADAPTER=$far command gaugerig "${@/\/dev\/ttyACM0/log}"
}]]

local function copied(example, path) return ("install -D -m 644 examples/hal/%s %s"):format(example, path) end

local function written(line, path) return ("echo '%s' | install -D -m 644 /dev/stdin %s"):format(line, path) end

-- The sample log again, with its voltages 5 mV higher, stands in for a second measurement of the cell.
local SECOND_LOG = [[awk -F, -v OFS=, 'NR > 1 { $3 += 0.005 } 1' pulse-test.csv >discharge.csv]]

local CAREFUL = "cp tools/fixtures/lc709205f/careful.so my.so"
local NO_SWEEP = "--repeats 0"

settings.pages = {
  ["docs/chips/meter-board.md"] = { given = { "cp tools/fixtures/meter/careful.so my.so" } },
  ["docs/guides/bench.md"] = {
    given = { "cp samples/version-1.profile my.profile", "cp tools/fixtures/soc/um_b_075.so my.so" },
  },
  ["docs/guides/bridge.md"] = { given = { MODEL_ADAPTER } },
  ["docs/guides/c-tests.md"] = { given = { INSTALL } },
  ["docs/guides/charging.md"] = { given = { "cp tools/fixtures/charging/careful.so my.so" } },
  ["docs/guides/check.md"] = {
    given = { BUGGY, "cp examples/check/gauge.h .", "cat examples/init/stubs/lc709205f/*.c >main.c" },
    shortened = { ["check checked.so"] = NO_SWEEP },
  },
  ["docs/guides/firmware.md"] = { given = { written("int driver;", "driver.c") } },
  ["docs/guides/install.md"] = { given = { INSTALL } },
  ["docs/guides/own-cells.md"] = { given = { "cp samples/pulse_test.csv pulse-test.csv", SECOND_LOG } },
  ["docs/guides/replay.md"] = { given = { BOARD, "cp samples/capture.vcd ." } },
  ["docs/guides/report.md"] = { given = { CAREFUL }, shortened = { ["gaugerig check"] = NO_SWEEP } },
  ["docs/guides/tutorial.md"] = { given = { OUTSIDE_MAKE } },
  ["docs/internals/bridge.md"] = {
    given = { 'ln -s "$build/tests" tools', "test -f build/tests/libmodel_adapter.so" },
  },
  ["docs/reference/shims/arduino.md"] = {
    given = {
      copied("arduino/voltage.ino", "monitor/monitor.ino"),
      written("void clearAlarms() {}", "monitor/alarms.ino"),
      written("#include <Gauge.h>", "monitor/log.cpp"),
      written("#include <Wire.h>", "libraries/Gauge/src/Gauge.h"),
      written("#include <Gauge.h>", "libraries/Gauge/src/Gauge.cpp"),
    },
  },
  ["docs/reference/shims/esp-idf.md"] = {
    given = {
      copied("esp-idf/main.c", "main/main.c"),
      written("#include <driver/i2c_master.h>", "components/gauge/include/gauge.h"),
      written("#include <gauge.h>", "components/gauge/gauge.c"),
    },
  },
  ["docs/reference/shims/mbed.md"] = {
    given = { copied("mbed/main.cpp", "main.cpp"), written("int retries = MBED_CONF_GAUGE_RETRY;", "gauge/gauge.cpp") },
  },
  ["docs/reference/shims/stm32.md"] = {
    given = {
      copied("stm32/main.c", "Core/Src/main.c"),
      written("#include <stm32f4xx_hal.h>", "Core/Inc/gauge.h"),
      written("#include <gauge.h>", "Core/Src/gauge.c"),
    },
  },
  ["docs/reference/shims/zephyr.md"] = {
    given = { copied("zephyr/main.c", "src/main.c"), written("#include <zephyr/device.h>", "drivers/gauge.c") },
  },
}

return settings
