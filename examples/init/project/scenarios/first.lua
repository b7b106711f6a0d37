local gaugerig = require "gaugerig"

-- The directory above this file's, so that the tests run from anywhere.
local project = (debug.getinfo(1, "S").source:match "^@(.*/)" or "") .. "../"

describe("the firmware", function()
  local rig, firmware

  before_each(function()
    rig = gaugerig.load(project .. "board.rig")
    firmware = rig:firmware(gaugerig.firmware_path() or project .. "build/gaugerig/firmware.so")
    rig:run "5s"
  end)

  -- Change the pattern to what your firmware prints.
  local function next_voltage_mv() return tonumber(firmware:wait_for("voltage_mv=(%d+)", "30s")) end

  it("follows the cell's voltage", function()
    assert.near(rig.parts.battery:state().voltage_mv, next_voltage_mv(), 20)

    rig.parts.battery:force { voltage_mv = 3300 }
    rig:run "10s"
    assert.near(3300, next_voltage_mv(), 20)
  end)

  it("reports nothing while the gauge is silent, and then recovers", function()
    next_voltage_mv()
    local printed_count = #firmware:output()
    local silence = rig:inject { kind = "nack_address", chip = rig.parts.gauge, times = "forever" }
    rig:run "30s"
    assert.not_matches("voltage_mv=", firmware:output():sub(printed_count + 1))

    silence:clear()
    assert.near(rig.parts.battery:state().voltage_mv, next_voltage_mv(), 20)
  end)
end)
