local expect = require "expect"
local gaugerig = require "gaugerig"

local function busy_rig(seed)
  local rig = gaugerig.new { seed = seed }
  local cell = rig:cell { soc_pct = 80, load_ma = 100, pulse_ma = 500, pulse_width = "30ms", pulse_period = "700ms" }
  local gauge = rig:chip("lc709205f", { cell = cell, noise_mv = 3 })
  local fw = rig:firmware(gaugerig.fixture "lc709205f/careful.so", { pins = { [0] = gauge:pin "ALARMB" } })
  rig:inject { kind = "bad_crc", direction = "read", rate = 0.1 }
  return rig, gauge, fw, cell
end

describe("virtual time", function()
  it("takes every unit", function()
    local seconds = { ["5us"] = 5e-6, ["1.5ms"] = 0.0015, ["2 s"] = 2, ["3min"] = 180, ["1h"] = 3600, ["2d"] = 172800 }
    seconds["1y"] = 365.25 * 86400
    for text, expected in pairs(seconds) do
      local rig = gaugerig.new()
      rig:run(text)
      assert.equal(expected, rig:now_s())
    end
  end)

  it("stops at 200 years", function()
    local rig = gaugerig.new()
    rig:run "150y"
    expect.error("clock stops at 200y", rig.run, rig, "150y")
  end)

  it("gives one seed the same trace and another seed a different one", function()
    local traces = {}
    for index, seed in ipairs { 7, 7, 8 } do
      local rig = busy_rig(seed)
      rig:run "10min"
      traces[index] = rig:trace()
    end
    expect.lacks(traces[1], "earlier events")
    assert.equal(traces[1], traces[2])
    assert.not_equal(traces[1], traces[3])
  end)

  it("leaves the same registers after one hour as after 3,600 seconds", function()
    local whole, whole_gauge, whole_fw, whole_cell = busy_rig(1)
    local sliced, sliced_gauge, sliced_fw, sliced_cell = busy_rig(1)
    whole:run "1h"
    for _ = 1, 3600 do sliced:run "1s" end
    for _, row in ipairs(require("gaugerig.catalogue").chips[1].registers) do
      assert.equal(whole_gauge:peek(row.name), sliced_gauge:peek(row.name), row.name)
    end
    assert.same(whole_cell:state(), sliced_cell:state())
    assert.equal(whole_fw:output(), sliced_fw:output())
    assert.equal(whole:trace(), sliced:trace())
  end)

  it("runs until a condition holds, and returns its value", function()
    local rig = gaugerig.new()
    local cell = rig:cell { load_ma = 500 }
    assert.equal("half", rig:run_until(function() return cell:state().soc_pct <= 50 and "half" end, "2h"))
    assert.near(3600, rig:now_s(), 7.2)
  end)

  it("fails when the condition does not hold in time", function()
    local rig = gaugerig.new()
    expect.error("did not hold within 3s", rig.run_until, rig, function() return false end, "3s")
    assert.equal(3, rig:now_s())
  end)
end)
