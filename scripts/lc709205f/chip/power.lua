local bench = require "bench"

local function answers(rig) return rig.i2c:transfer(bench.ADDRESS) ~= nil end

describe("LC709205F power", function()
  it("is silent for T_INIT after the cell goes in", function()
    local rig, cell = bench.powered()
    cell:remove()
    assert.is_false(answers(rig))
    rig:run "1s"
    cell:insert()
    rig:run "89ms"
    assert.is_false(answers(rig))
    rig:run "1ms"
    assert.is_true(answers(rig))
  end)

  it("resets below 2.4 V, but not at 2.5 V", function()
    local rig, cell, gauge = bench.running()
    for voltage_mv, status in pairs { [2500] = 0x0040, [2390] = 0x00C0 } do
      bench.start(gauge)
      cell:force { voltage_mv = voltage_mv }
      rig:run "1ms"
      cell:force {}
      rig:run "100ms"
      assert.equal(status, gauge:read "battery_status")
    end
  end)

  it("resets when the pack's protection trips, and returns with the charger", function()
    local rig, cell, gauge = bench.running { soc_pct = 3 }
    cell:set { load_ma = 200 }
    rig:run "1h"
    assert.is_false(answers(rig))
    cell:set { load_ma = -100 }
    rig:run "1min"
    assert.equal(0x00C0, gauge:read "battery_status")
  end)

  it("starts as soon as a recovering cell passes 2.4 V", function()
    local rig, cell = bench.powered { protection = false, soc_pct = 10, load_ma = 1000 }
    rig:run_until(function() return cell:state().voltage_mv < 1500 end, "1h")
    cell:set { load_ma = 0 }
    rig:run_until(function() return cell:state().voltage_mv >= 2400 end, "1h", { every = "10ms" })
    assert.is_false(answers(rig))
    rig:run "100ms"
    assert.is_true(answers(rig))
  end)

  it("does not finish starting if the cell comes out again", function()
    local rig, cell, gauge = bench.powered({}, { apa_at_reset = 0x1234 })
    assert.equal(0x1234, gauge:read "apa")
    gauge:reset()
    rig:run "50ms"
    cell:remove()
    rig:run "1s"
    assert.is_false(answers(rig))
  end)

  it("measures nothing in Sleep, and carries on from the old estimate", function()
    local rig, cell, gauge = bench.running()
    gauge:write("ic_power_mode", 2)
    cell:set { soc_pct = 20 }
    rig:run "1h"
    assert.same({ 3816, 60 }, { gauge:read "cell_voltage", gauge:read "rsoc" })
    gauge:write("ic_power_mode", 1)
    rig:run "3s"
    assert.same({ 3609, 60 }, { gauge:read "cell_voltage", gauge:read "rsoc" })
  end)

  it("samples about every second after a change, and every two once steady", function()
    local rig, cell, gauge = bench.running()
    local function sample_gap_s(step_mv)
      local times = {}
      for index = 1, 2 do
        local voltage_mv = gauge:peek "cell_voltage" + step_mv
        cell:force { voltage_mv = voltage_mv }
        rig:run_until(function() return gauge:peek "cell_voltage" == voltage_mv end, "5s")
        times[index] = rig:now_s()
      end
      return times[2] - times[1]
    end
    assert.near(1, sample_gap_s(1), 0.01)
    rig:run "1min"
    assert.near(2, sample_gap_s(1), 0.01)
    assert.near(1, sample_gap_s(50), 0.01)
  end)
end)

-- The voltages are rows of Dialog UM-B-075 section 5.4, for 20, 40, 60 and 80 %.
describe("LC709205F start-up samples", function()
  local rig, cell, gauge

  before_each(function()
    rig, cell, gauge = bench.powered()
    cell:remove()
    cell:force { voltage_mv = 3609 }
    cell:insert()
    rig:run "5ms"
    for _, voltage_mv in ipairs { 3741, 3816, 3985, 3675 } do
      rig:run "10ms"
      cell:force { voltage_mv = voltage_mv }
    end
    rig:run "100ms"
  end)

  it("start RSOC from the first, and leave the last in Cell Voltage", function()
    assert.same({ 20, 3985 }, { gauge:read "rsoc", gauge:read "cell_voltage" })
  end)

  it("are each chosen by Before RSOC", function()
    for index, rsoc in ipairs { 20, 40, 60, 80 } do
      gauge:write("before_rsoc", 0xAA54 + index)
      assert.equal(rsoc, gauge:read "rsoc")
    end
    assert.same({}, bench.broken_rules(rig))
  end)

  it("give way to the present voltage within 1.5 ms of Initial RSOC", function()
    gauge:write("initial_rsoc", 0xAA55)
    assert.equal(20, gauge:read "rsoc")
    assert.same({ "rsoc_not_ready" }, bench.broken_rules(rig))
    rig:run "1ms"
    assert.equal(30, gauge:read "rsoc")
  end)

  it("return to the first when the profile is written", function()
    gauge:write("before_rsoc", 0xAA58)
    gauge:write("change_of_the_parameter", 0)
    assert.equal(20, gauge:read "rsoc")
  end)
end)
