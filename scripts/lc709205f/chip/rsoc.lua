local bench = require "bench"
local helpers = require "helpers"

describe("LC709205F RSOC", function()
  -- APA from Table 8, profile from Table 10.
  for _, case in ipairs {
    { "li-ion", 1000, 0x2D2D, 0 }, { "li-ion", 100, 0x1515, 0 }, { "li-ion", 3000, 0x3F3F, 0 },
    { "li-ion", 2600, 0x1010, 1, 8 }, { "li-ion", 2600, 0x0606, 2, 8 },
    { "li-ion-4.35", 2000, 0x2828, 3 }, { "li-ion-4.4", 500, 0x0D0D, 4 },
  } do
    local chemistry, capacity_mah, apa, profile, limit_pct = table.unpack(case)
    limit_pct = limit_pct or 3
    it(("stays within %d points at 0.2C: %s, %d mAh, profile %d"):format(limit_pct, chemistry, capacity_mah, profile),
      function()
        local rig, cell, gauge = bench.powered { chemistry = chemistry, capacity_mah = capacity_mah, soc_pct = 100 }
        bench.start(gauge, apa, profile)
        cell:set { load_ma = capacity_mah / 5 }
        assert.near(0, bench.worst_error_pct(rig, cell, gauge, 1), limit_pct)
      end)
  end

  it("stays within 3 points while charging at 0.5C", function()
    local rig, cell, gauge = bench.running { soc_pct = 5 }
    cell:set { load_ma = -500, charge_limit_mv = 4200 }
    assert.near(0, bench.worst_error_pct(rig, cell, gauge, 99), 3)
  end)

  it("stays within 3 points under a pulsed load", function()
    local rig, cell, gauge = bench.running { soc_pct = 100 }
    cell:set { pulse_ma = 1000, pulse_width = "200ms", pulse_period = "1s" }
    assert.near(0, bench.worst_error_pct(rig, cell, gauge, 5), 3)
  end)

  for _, load_ma in ipairs { 0, 200 } do
    it(("converges from an error of 30 points at %d mA, as in Figure 20"):format(load_ma), function()
      local rig, cell, gauge = bench.running { soc_pct = 60 }
      gauge:write("rsoc", 90)
      cell:set { load_ma = load_ma }
      rig:run "1min"
      assert.near(30, gauge:read "rsoc" - cell:state().soc_pct, 3)
      rig:run "2.5h"
      assert.near(cell:state().soc_pct, gauge:read "rsoc", 3)
    end)
  end

  it("sees self-discharge, which no shunt could", function()
    local rig, cell, gauge = bench.running { soc_pct = 90, self_discharge_pct_per_year = 365 }
    rig:run "20d"
    assert.near(70, cell:state().soc_pct, 0.1)
    assert.equal(70, gauge:read "rsoc")
  end)

  it("is off with the wrong profile", function()
    local rig, cell, gauge = bench.powered { soc_pct = 100 }
    bench.start(gauge, 0x1313, 4)
    cell:set { load_ma = 200 }
    assert.is_true(bench.worst_error_pct(rig, cell, gauge, 10) > 6)
  end)

  it("uses the low byte of APA on discharge and the high byte on charge", function()
    local function error_pct(apa, load_ma)
      local rig, cell, gauge = bench.powered { soc_pct = 50 }
      bench.start(gauge, apa)
      cell:set { load_ma = load_ma }
      rig:run "30min"
      return gauge:read "rsoc" - cell:state().soc_pct
    end
    assert.near(0, error_pct(0x052D, 500), 3)
    assert.near(0, error_pct(0x2D05, -500), 3)
    assert.is_true(error_pct(0x2D05, 500) < -6)
    assert.is_true(error_pct(0x052D, -500) > 6)
  end)

  it("keeps a written value in Sleep, and ITE follows it", function()
    local rig, _, gauge = bench.powered()
    gauge:write("rsoc", 25)
    rig:run "1h"
    assert.same({ 25, 250 }, { gauge:read "rsoc", gauge:read "ite" })
  end)

  it("falls in the cold and returns in the warm, unless Current Direction holds it", function()
    for mode, expected in pairs { [0] = { true, true }, [1] = { false, true }, [0xFFFF] = { true, false } } do
      local rig, cell, gauge = bench.running()
      gauge:write("current_direction", mode)
      cell:set { temp_c = -20 }
      rig:run "1min"
      local fell = gauge:read "rsoc" < 58
      cell:set { temp_c = 25 }
      rig:run "1min"
      assert.same(expected, { fell, gauge:read "rsoc" == 60 }, mode)
    end
  end)

  it("rounds as the option says", function()
    for rounding, expected in helpers.sorted_pairs { nearest = { 60, 61 }, down = { 60, 60 }, up = { 61, 61 } } do
      for index, soc_pct in ipairs { 60.25, 60.75 } do
        local _, _, gauge = bench.running({ soc_pct = soc_pct }, { rsoc_rounding = rounding })
        assert.equal(expected[index], gauge:read "rsoc", rounding)
      end
    end
  end)
end)

describe("LC709205F rescaling", function()
  it("puts 0 % at the ITE offset, as in Figure 19", function()
    local _, _, gauge = bench.running()
    gauge:write("ite_offset", 200)
    assert.same({ 600, 50 }, { gauge:read "ite", gauge:read "rsoc" })
    gauge:write("rsoc", 25)
    assert.equal(400, gauge:read "ite")
    gauge:write("ite_offset", 400)
    assert.equal(0, gauge:read "rsoc")
  end)

  it("moves the offset to ITE at the empty voltage, by equations 3 to 5", function()
    local rig, cell, gauge = bench.running { soc_pct = 40 }
    gauge:write("empty_cell_voltage", 3550)
    cell:set { load_ma = 200 }
    rig:run_until(function() return gauge:peek "cell_voltage" == 3550 end, "3h")
    assert.equal(0, gauge:read "ite_offset")
    rig:run_until(function() return gauge:peek "cell_voltage" < 3550 end, "1h")
    local ite = gauge:read "ite"
    assert.is_true(ite > 100)
    assert.same({ ite, 0 }, { gauge:read "ite_offset", gauge:read "rsoc" })
    rig:run "10min"
    assert.equal(ite, gauge:read "ite_offset")
  end)

  it("leaves the offset alone at 0 C, by equation 5", function()
    local rig, cell, gauge = bench.running { temp_c = 0 }
    gauge:write("empty_cell_voltage", 3550)
    cell:force { voltage_mv = 3500 }
    rig:run "10s"
    assert.equal(0, gauge:read "ite_offset")
  end)

  for _, rate in ipairs { 2, 10, 30 } do
    it(("reaches 100 %% as the charge tapers to %g C"):format(rate / 100), function()
      local rig, cell, gauge = bench.running()
      gauge:write("termination_current_rate", rate)
      cell:set { load_ma = -500, charge_limit_mv = 4200 }
      rig:run_until(function() return cell:state().current_ma < 10 * rate + 100 end, "5h")
      assert.is_true(gauge:read "rsoc" < 100)
      rig:run_until(function() return cell:state().current_ma < 10 * rate end, "5h")
      assert.near(100, gauge:read "rsoc", rate == 2 and 0 or 1)
      assert.equal(rate == 2, gauge:read "ite" >= 995)
    end)
  end
end)

describe("LC709205F times", function()
  it("to empty follows from the charge and the load", function()
    local rig, cell, gauge = bench.running { soc_pct = 80 }
    cell:set { load_ma = 200 }
    rig:run "1h"
    assert.near(180, gauge:read "time_to_empty", 15)
    assert.equal(0xFFFF, gauge:read "time_to_full")
    gauge:write("ite_offset", 300)
    rig:run "3s"
    assert.near(90, gauge:read "time_to_empty", 10)
  end)

  it("to full follows from the charge and the charging current", function()
    local rig, cell, gauge = bench.running { soc_pct = 30 }
    cell:set { load_ma = -200 }
    rig:run "1h"
    assert.near(150, gauge:read "time_to_full", 15)
    assert.equal(0xFFFF, gauge:read "time_to_empty")
  end)

  it("are unknown at rest", function()
    local rig, _, gauge = bench.running()
    rig:run "10min"
    assert.same({ 0xFFFF, 0xFFFF }, { gauge:read "time_to_empty", gauge:read "time_to_full" })
  end)
end)
