local Bench = require "bench"

local function manganese(cell_settings, flash)
  cell_settings.chemistry = "li-mno2"
  flash = flash or { state_of_health_max_delta = 100 }
  flash.operation_config_a = flash.operation_config_a or Bench.SOH
  return Bench.on(cell_settings, flash)
end

local function health_pct(bench) return bench.gauge:read "state_of_health" end

describe("bq35100 SOH mode", function()
  it("finds the health from the voltage as GE rises, at any temperature", function()
    for _, temp_c in ipairs { -20, 25, 60 } do
      for soc_pct = 30, 100, 10 do
        assert.near(soc_pct, health_pct(manganese { soc_pct = soc_pct, temp_c = temp_c }), 1)
      end
    end
  end)

  it("counts only what lies above the terminate voltage", function()
    -- Our manganese cell rests at 2820 mV when it is 20 % full.
    local bench = manganese({ soc_pct = 60 }, { state_of_health_max_delta = 100, cell_terminate_voltage = 2820 })
    assert.equal(40, health_pct(bench))
  end)

  it("divides a pack's voltage by the series count, and flags a count of 0", function()
    local flash = { operation_config_a = 0xC1, state_of_health_max_delta = 100, series_cell_count = 4 }
    assert.equal(60, health_pct(manganese({ soc_pct = 60, series = 4 }, flash)))
    assert.equal(0x20, manganese({}, { series_cell_count = 0 }):status(0x20))
  end)

  it("falls by at most two points for each GE cycle, and shows that it was limited", function()
    local bench = manganese({ soc_pct = 95 }, {})
    for _, step in ipairs { { 98, 0x10 }, { 96, 0x10 }, { 95, 0 }, { 95, 0 } } do
      assert.same(step, { health_pct(bench), bench:status(0x10) })
      bench:power_cycle()
    end
    assert.equal(3, (bench.flash:wear()))
    assert.same({}, bench:broken_rules())
  end)

  it("is lowered for good by a sample under load, until NEW_BATTERY", function()
    local bench = manganese { soc_pct = 80, load_ma = 200 }
    local spoilt_pct = health_pct(bench)
    assert.is_true(spoilt_pct < 70)
    assert.equal(0x0100, bench:status(0x0100))
    assert.same({ "soh_sample_under_load" }, bench:broken_rules())
    bench.cell:set { load_ma = 0 }
    bench.rig:run "1h"
    bench:power_cycle()
    assert.same({ spoilt_pct, 0 }, { health_pct(bench), bench:status(0x0100) })
    bench:control(Bench.NEW_BATTERY, "1s")
    assert.equal(100, health_pct(bench))
    bench:power_cycle()
    assert.equal(80, health_pct(bench))
  end)

  it("warns of a cell that has not rested", function()
    local bench = manganese { soc_pct = 80 }
    bench.cell:set { load_ma = 200 }
    bench.rig:run "1min"
    bench.cell:set { load_ma = 0 }
    bench:power_cycle()
    assert.same({ "cell_not_rested" }, bench:broken_rules())
  end)
end)

describe("bq35100 EOS mode", function()
  local function thionyl(cell_settings, flash)
    flash = flash or {}
    flash.operation_config_a = Bench.EOS
    return Bench.on(cell_settings, flash)
  end

  ---The gauge has learnt the fresh cell.
  local function learnt(flash)
    local bench = thionyl({}, flash)
    for _ = 1, 3 do bench:pulse() end
    return bench
  end

  it("measures the droop 100 ms into the pulse, over the current", function()
    local bench = thionyl()
    bench:control(Bench.START, "1s")
    bench.cell:force { voltage_mv = 3470 }
    bench.cell:set { load_ma = 40 }
    bench.rig:run "500ms"
    bench.cell:set { load_ma = 0 }
    bench.cell:force { voltage_mv = 3670 }
    bench:stop_and_wait()
    assert.equal(5000, bench.gauge:read "measured_z")
    assert.same({}, bench:broken_rules())
  end)

  it("sets G_DONE R Data Seconds after GAUGE_STOP, and gives 0xFF00 before", function()
    local bench = thionyl({}, { r_data_seconds = 7 })
    bench:control(Bench.START, "1s")
    bench:control(Bench.STOP, "6.9s")
    assert.same({ 0xFF00, 0xFF00 }, { bench.gauge:read "scaled_r", bench.gauge:read "measured_z" })
    bench.gauge:read "state_of_health"
    assert.equal(0, bench:status(Bench.G_DONE))
    bench.rig:run "200ms"
    assert.equal(Bench.G_DONE, bench:status(Bench.G_DONE))
    assert.same({ "result_not_ready", "result_not_ready", "result_not_ready", "no_valid_pulse" }, bench:broken_rules())
  end)

  it("takes no pulse shorter than 100 ms or shallower than 100 mV", function()
    for _, pulse in ipairs { { 50, "99ms" }, { 10, "1s" } } do
      local bench = thionyl()
      bench:pulse(table.unpack(pulse))
      assert.equal(0, bench.gauge:read "measured_z")
      assert.same({ "no_valid_pulse" }, bench:broken_rules())
    end
  end)

  it("reports a second pulse before G_DONE, but not a small steady load", function()
    for load_ma, expected in pairs { [12] = "no_valid_pulse", [50] = "pulse_in_eos_window" } do
      local bench = thionyl()
      bench:control(Bench.START, "1s")
      bench:control(Bench.STOP, "5s")
      bench.cell:set { load_ma = load_ma }
      bench.rig:run "15s"
      assert.same({ expected }, bench:broken_rules())
    end
  end)

  it("drops the first two readings of a passivated cell, then scales to the Ra table", function()
    local bench, measured = thionyl { passivation_pct = 100 }, {}
    for index = 1, 3 do
      assert.equal(-1, bench.flash:get "r_table_scale")
      bench:pulse(50, "1s")
      measured[index] = bench.gauge:read "measured_z"
    end
    assert.is_true(measured[1] > 2 * measured[3])
    assert.near(bench.flash:get "ra_0", bench.gauge:read "scaled_r", 5)
    assert.equal(3, bench.flash:get "eos_detection_pulse_count")
  end)

  it("gives a scaled resistance that does not follow the temperature", function()
    local bench = learnt()
    local warm = { bench.gauge:read "measured_z", bench.gauge:read "scaled_r" }
    bench.cell:set { temp_c = -10 }
    bench:pulse()
    assert.is_true(bench.gauge:read "measured_z" > 2 * warm[1])
    assert.near(warm[2], bench.gauge:read "scaled_r", warm[2] / 20)
  end)

  it("looks the health up by resistance", function()
    local bench = learnt { state_of_health_max_delta = 100 }
    bench.cell:set { soc_pct = 12 }
    bench:pulse()
    assert.near(12, health_pct(bench), 2)
  end)

  it("steers the health to 0 below the smoothing voltage", function()
    -- The cell rests at 3670 mV, half-way between these two.
    local bench = learnt {
      state_of_health_max_delta = 100, cell_terminate_voltage = 3570, eos_soh_smooth_start_voltage = 3770,
    }
    assert.near(50, health_pct(bench), 2)
  end)

  it("moves its averages by the manual's 1/50 and 1/100", function()
    local bench = learnt()
    local before = bench.flash:get "short_trend_average"
    bench.cell:set { soc_pct = 12 }
    bench:pulse()
    local step = 128 * bench.gauge:read "scaled_r" - before
    assert.near(before + step / 50, bench.flash:get "short_trend_average", 1)
    assert.near(before + step / 100, bench.flash:get "long_trend_average", 1)
  end)

  it("raises EOS when the short average passes the long by 20 %, and latches it until NEW_BATTERY", function()
    local bench = learnt { alert_config = 0x08, eos_detection_pulse_count_threshold = 1 }
    local function ratio() return bench.flash:get "short_trend_average" / bench.flash:get "long_trend_average" end
    bench.cell:set { soc_pct = 10 }
    for _ = 1, 50 do
      bench:pulse()
      assert.equal(ratio() > 1.2 and 0x08 or 0, bench.gauge:read "battery_alert")
      if ratio() > 1.2 then break end
    end
    bench.cell:set { soc_pct = 100 }
    bench:power_cycle()
    assert.same({ 0, 0x08 }, { bench:alert_pin(), bench.gauge:read "battery_alert" })
    bench:control(Bench.NEW_BATTERY, "500ms")
    assert.equal(0x08, bench.gauge:read "battery_alert")
    bench.rig:run "500ms"
    assert.same({ 0, -1 }, { bench.gauge:read "battery_alert", bench.flash:get "r_table_scale" })
  end)

  it("holds EOS off until the pulse count reaches its threshold, and masks it by default", function()
    local bench = learnt { eos_detection_pulse_count_threshold = 5, r_short_trend_filter = 1 }
    bench.cell:set { soc_pct = 10 }
    for _, flag in ipairs { 0xFF, 0 } do
      bench:pulse()
      assert.equal(flag, bench.flash:get "eos_not_detected_flag")
    end
    assert.equal(0, bench.gauge:read "battery_alert" & 0x08)
  end)

  it("flags a voltage that rises above the first sample for three samples", function()
    local bench = thionyl()
    bench.cell:force { voltage_mv = 3700 }
    bench:control(Bench.START, "2.5s")
    assert.equal(0, bench:status(0x08))
    bench.rig:run "1s"
    assert.equal(0x08, bench:status(0x08))
  end)
end)
