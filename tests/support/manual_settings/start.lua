local CAREFUL = "cp tools/fixtures/lc709205f/careful.so my.so"
local BOARD = "cp tools/fixtures/chips/lc709205f.rig board.rig"
local INSTALL = [[
"$checkout/ci/install" "$build" prefix
prefix=$PWD/prefix
export PKG_CONFIG_PATH=prefix/lib/pkgconfig CMAKE_PREFIX_PATH=$prefix]]
local SOME_TESTS = "--shard 1/8"
local NO_SWEEP = "--repeats 0"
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

return {
  ["README.md"] = {
    given = { "cp samples/pulse_test.csv cycler-log.csv" },
    shortened = { ["scripts/charging"] = SOME_TESTS, ["run examples/arduino"] = SOME_TESTS },
    findings = {
      ["trusts_writes.so"] = "settings_after_lost_write",
      ["--firmware my.so"] = "Repeat with",
      ["replay --chip"] = "CRC of cell_voltage",
    },
  },
  ["docs/guides/check.md"] = {
    given = { CAREFUL, BOARD, MONITOR, SKETCH },
    shortened = { ["check --chip"] = NO_SWEEP, ["check --rig"] = "--settle 1s" },
  },
  ["docs/guides/install.md"] = {
    given = { INSTALL, CAREFUL },
    findings = { ["trusts_writes.so"] = "settings_after_lost_write" },
    shortened = { ["gaugerig run"] = SOME_TESTS, ["gaugerig check"] = "--repeats 1" },
  },
}
