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

local CAREFUL = "cp tools/fixtures/lc709205f/careful.so my.so"
local OWN_DRIVER = "cp examples/own-driver/main.c main.c; cp examples/own-driver/scenario.lua my_test.lua"
local BOARD = "cp tools/fixtures/chips/lc709205f.rig board.rig"
local DRIVER = "echo 'int driver;' >driver.c"
local INSTALL = [[
"$checkout/ci/install" "$build" prefix
prefix=$PWD/prefix
export PKG_CONFIG_PATH=prefix/lib/pkgconfig CMAKE_PREFIX_PATH=$prefix]]

local SOME_TESTS, NO_SWEEP = "--shard 1/8", "--repeats 0"

-- A program and an image that each address the gauge once, and sleep.
local MONITOR = "echo $'#!/bin/sh\\ni2cget -y 1 0x0b 0x11 wp; sleep 9999999' >monitor; chmod +x monitor"
local SKETCH = [[
avr-gcc -Os -mmcu=atmega328p -o sketch.elf -x c - <<END
#include <avr/io.h>
int main(void) {
    TWBR = 72;
    for (TWCR = 0xA4; !(TWCR & 0x80);) {}
    for (TWDR = 0x16, TWCR = 0x84; !(TWCR & 0x80);) {}
    TWCR = 0x94;
    for (SMCR = 1;;) asm("sleep");
}
END]]

settings.pages = {
  ["README.md"] = {
    given = { "cp samples/pulse_test.csv cycler-log.csv" },
    shortened = { ["scripts/charging"] = SOME_TESTS, ["run examples/arduino"] = SOME_TESTS },
    findings = {
      ["trusts_writes.so"] = "settings_after_lost_write",
      ["--firmware my.so"] = "Repeat with",
      ["replay --chip"] = "CRC of cell_voltage",
    },
  },
  ["docs/guides/avr.md"] = { shortened = { ["gaugerig run"] = SOME_TESTS } },
  ["docs/guides/bench.md"] = {
    given = { "cp samples/version-1.profile my.profile", "cp tools/fixtures/soc/um_b_075.so my.so" },
  },
  ["docs/guides/c-tests.md"] = { given = { INSTALL } },
  ["docs/guides/charging.md"] = {
    given = { "cp tools/fixtures/charging/careful.so my.so" },
    shortened = { ["gaugerig run"] = SOME_TESTS },
  },
  ["docs/guides/check.md"] = {
    given = { CAREFUL, BOARD, MONITOR, SKETCH },
    shortened = { ["check --chip"] = NO_SWEEP, ["check --rig"] = "--settle 1s" },
  },
  ["docs/guides/firmware.md"] = {
    given = { OWN_DRIVER, DRIVER, "{ echo '#include <gaugerig/port.h>'; cat block-1.c; } >board_gaugerig.c" },
    findings = { ["--firmware my.so"] = "Repeat with" },
  },
  ["docs/reference/shims/arduino.md"] = {
    given = {
      "cp examples/hal/arduino/voltage.ino demo.ino",
      "mkdir -p libraries/Gauge/src; echo '#include <Wire.h>' >libraries/Gauge/src/Gauge.cpp",
    },
  },
  ["docs/reference/shims/esp-idf.md"] = { given = { "cp examples/hal/esp-idf/main.c .", DRIVER } },
  ["docs/reference/shims/zephyr.md"] = {
    given = { "cp examples/hal/zephyr/main.c .", DRIVER, "cp block-1.c gaugerig_devicetree.h" },
  },
  ["docs/guides/install.md"] = {
    given = { INSTALL, CAREFUL },
    findings = { ["trusts_writes.so"] = "settings_after_lost_write" },
    shortened = { ["gaugerig run"] = SOME_TESTS, ["gaugerig check"] = "--repeats 1" },
  },
  ["docs/chips/meter-board.md"] = {
    given = { "cp tools/fixtures/meter/careful.so my.so" },
    shortened = { ["gaugerig run"] = SOME_TESTS },
  },
  ["docs/guides/own-cells.md"] = { given = { "cp samples/pulse_test.csv pulse-test.csv; cp pulse-test.csv discharge.csv" } },
  ["docs/guides/recordings.md"] = { shortened = { ["gaugerig run"] = SOME_TESTS } },
  ["docs/guides/replay.md"] = { given = { BOARD, "cp samples/capture.vcd samples/export.csv ." } },
  ["docs/guides/report.md"] = { given = { CAREFUL }, shortened = { ["gaugerig check"] = NO_SWEEP } },
}

return settings
