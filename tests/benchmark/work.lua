-- gaugerig's side of the benchmark. Each piece checks that its work was done, and prints a line for table.lua to check.
local gaugerig = require "gaugerig"

local length, load_ma = gaugerig.setting("length", "1s"), gaugerig.setting("load_ma", 0)
local kind, isolate = gaugerig.setting "kind", gaugerig.setting("isolate", true)

local function gauge_rig()
  local rig = gaugerig.new()
  local cell = rig:cell { capacity_mah = 1000, load_ma = load_ma }
  rig:chip("lc709205f", { cell = cell })
  rig:run "1s"
  return rig, rig:firmware(gaugerig.firmware_path()), cell
end

describe("#benchmark", function()
  it("reads words", function()
    local _, fw = gauge_rig()
    print(fw:wait_for("%d+ good reads", "1y"))
  end)

  it("follows a discharge", function()
    local rig, fw, cell = gauge_rig()
    rig:run(length)
    local voltage_mv, rsoc_pct = fw:wait_for("mv=(%d+) rsoc=(%d+)", "2s")
    assert.near(cell:state().voltage_mv, tonumber(voltage_mv), 5)
    assert.near(cell:state().soc_pct, tonumber(rsoc_pct), 3)
    print("rsoc=" .. rsoc_pct)
  end)

  it("sweeps a scenario", function()
    print(gaugerig.sweep(function(rig)
      rig:chip("lc709205f", { cell = rig:cell { soc_pct = 60 } })
      local fw = rig:firmware(gaugerig.firmware_path())
      rig:run "3s"
      for voltage_mv in fw:output():gmatch "voltage_mv=(%d+)" do assert.near(3816, tonumber(voltage_mv), 5) end
    end, { kinds = kind and { kind }, isolate = isolate }) .. " cases")
  end)

  it("runs the meter", function()
    local rig = gaugerig.load(gaugerig.fixture "tida-01546.rig")
    local fw = rig:firmware(gaugerig.firmware_path())
    rig:run(length)
    local voltage_mv = fw:wait_for("voltage_mv=(%d+)", "49h")
    assert.near(rig.parts.battery:state().ocv_mv, tonumber(voltage_mv), 50)
    print("voltage_mv=" .. voltage_mv)
  end)
end)
