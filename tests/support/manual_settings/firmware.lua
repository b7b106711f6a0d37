local INSTALL = [[
"$checkout/ci/install" "$build" prefix
export PKG_CONFIG_PATH=prefix/lib/pkgconfig]]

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

return {
  ["docs/guides/bridge.md"] = { given = { MODEL_ADAPTER } },
  ["docs/guides/c-tests.md"] = { given = { INSTALL } },
  ["docs/guides/firmware.md"] = { given = { written("int driver;", "driver.c") } },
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
