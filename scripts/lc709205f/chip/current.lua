local bench = require "bench"

describe("LC709205F current", function()
  it("is in microvolts across the shunt, in the steps of Table 4", function()
    local rig, cell, gauge = bench.running({ capacity_mah = 5000 }, { sense_mohm = 20 })
    for load_ma, reading_uv in pairs { [-50] = 999, [50] = -999, [400.1] = -8004, [400.2] = -8004, [900.4] = -18012 } do
      cell:set { load_ma = load_ma }
      rig:run "3s"
      assert.equal(reading_uv, gauge:read "dynamic_cell_current", load_ma)
    end
    assert.same({}, bench.broken_rules(rig))
  end)

  it("is reported once beyond 24 mV, and saturates", function()
    local rig, cell, gauge = bench.running({ capacity_mah = 5000 }, { sense_mohm = 100 })
    cell:set { load_ma = 240 }
    rig:run "10s"
    assert.same({}, bench.broken_rules(rig))
    cell:set { load_ma = 400 }
    rig:run "10s"
    assert.equal(-32768, gauge:read "dynamic_cell_current")
    cell:set { load_ma = -400 }
    rig:run "10s"
    assert.equal(32767, gauge:read "dynamic_cell_current")
    assert.same({ "current_out_of_range" }, bench.broken_rules(rig))
  end)

  it("has an average that lags a step and settles on it", function()
    local rig, cell, gauge = bench.running()
    cell:set { load_ma = 300 }
    rig:run "30s"
    assert.near(-3000 * (1 - math.exp(-1)), gauge:read "average_cell_current", 100)
    rig:run "10min"
    assert.equal(-3000, gauge:read "average_cell_current")
  end)

  it("clears Discharging only while the cell charges", function()
    local rig, cell, gauge = bench.running()
    for _, step in ipairs { { -100, 0 }, { 100, 0x40 }, { -100, 0 }, { 0, 0x40 } } do
      cell:set { load_ma = step[1] }
      rig:run "3s"
      gauge:write("battery_status", step[2] ~ 0x40)
      assert.equal(step[2], gauge:read "battery_status")
    end
  end)

  it("is noisy only when asked, and so is the voltage", function()
    local rig, _, gauge = bench.running()
    local function spreads()
      gauge:write("maximum_cell_voltage", 2500)
      gauge:write("minimum_cell_voltage", 5000)
      rig:run "10min"
      return {
        gauge:read "maximum_cell_voltage" - gauge:read "minimum_cell_voltage",
        gauge:read "maximum_cell_current" - gauge:read "minimum_cell_current",
      }
    end
    assert.same({ 0, 0 }, spreads())
    gauge:set { noise_mv = 5, noise_uv = 30 }
    assert.same({ 10, 60 }, spreads())
    gauge:set { noise_mv = 0, voltage_error_mv = -20 }
    rig:run "3s"
    assert.equal(3816 - 20, gauge:read "cell_voltage")
  end)
end)
