local BUGGY = "cp tools/fixtures/lc709205f/misses_gauge_reset.so my.so"
local BOARD = "cp tools/fixtures/chips/lc709205f.rig board.rig"
local INSTALL = [[
"$checkout/ci/install" "$build" prefix
prefix=$PWD/prefix
PATH=$prefix/bin:$PATH]]
local OUTSIDE_MAKE = "unset MAKEFLAGS MAKELEVEL MFLAGS"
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
  ["docs/guides/check.md"] = {
    given = { BUGGY, BOARD, MONITOR, SKETCH },
    shortened = { ["check --rig"] = "--settle 1s --shard 1/4" },
  },
  ["docs/guides/install.md"] = { given = { INSTALL } },
  ["docs/guides/tutorial.md"] = { given = { OUTSIDE_MAKE } },
}
