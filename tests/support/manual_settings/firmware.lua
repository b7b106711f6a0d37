local OWN_DRIVER = "cp examples/own-driver/main.c main.c; cp examples/own-driver/scenario.lua my_test.lua"
local DRIVER = "echo 'int driver;' >driver.c"
local INSTALL = [[
"$checkout/ci/install" "$build" prefix
prefix=$PWD/prefix
export PKG_CONFIG_PATH=prefix/lib/pkgconfig CMAKE_PREFIX_PATH=$prefix]]
local SOME_TESTS = "--shard 1/8"

return {
  ["docs/guides/avr.md"] = { shortened = { ["gaugerig run"] = SOME_TESTS } },
  ["docs/guides/c-tests.md"] = { given = { INSTALL } },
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
}
