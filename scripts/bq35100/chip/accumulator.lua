local Bench = require "bench"

local function total_uah(bench) return bench.gauge:read "accumulated_capacity" end

local function drain(bench, load_ma, length)
  bench.cell:set { load_ma = load_ma }
  bench:control(Bench.START, length)
  bench.cell:set { load_ma = 0 }
end

describe("bq35100 accumulator mode", function()
  it("gives the bytes that a user saw for -720 uAh and -6 mA", function()
    local bench = Bench.on { load_ma = 6 }
    bench:control(Bench.START, "432.1s")
    assert.same({ "30 FD FF FF", "FA FF" }, { bench:fetch(0x02, 4), bench:fetch(0x0C, 2) })
  end)

  it("counts and refreshes only between GAUGE_START and GAUGE_STOP", function()
    local bench = Bench.on { load_ma = 36 }
    bench.cell:force { voltage_mv = 3300 }
    bench.rig:run "100s"
    assert.equal(0, total_uah(bench))
    assert.is_true(bench.gauge:read "voltage" > 3500)
    bench:control(Bench.START, "100.5s")
    assert.same({ -1000, 3300, 1 }, { total_uah(bench), bench.gauge:read "voltage", bench:status(1) })
    bench:stop_and_wait()
    bench.rig:run "100s"
    assert.same({ -1005, 0 }, { total_uah(bench), bench:status(1) })
    assert.same({ "not_gauging" }, bench:broken_rules())
  end)

  it("integrates pulses that fall between samples", function()
    local bench = Bench.on { pulse_ma = 100, pulse_width = "10ms", pulse_period = "250ms" }
    bench:control(Bench.START, "1h")
    assert.near(-4000, total_uah(bench), 2)
    assert.equal(-4, bench.gauge:read "current")
  end)

  it("counts ten years of a steady load", function()
    local bench = Bench.on { load_ma = 0.02 }
    bench:control(Bench.START, "10y")
    assert.near(-20 * 87660, total_uah(bench), 20)
  end)

  it("saturates at 125 mV across the shunt, and scales with CC Gain", function()
    local bench = Bench.on({ chemistry = "li-mno2", load_ma = 200 }, { cc_gain = 0.004768 }, { sense_mohm = 1000 })
    bench:control(Bench.START, "2s")
    assert.equal(-125, bench.gauge:read "current")
  end)

  it("keeps the total through GE cycles, round and round its store", function()
    local bench = Bench.on()
    for count = 1, 300 do
      drain(bench, 36, "10s")
      bench:stop_and_wait()
      bench:power_cycle()
      bench.rig:run "1h"
      assert.near(-100 * count, total_uah(bench), 1 + count / 100)
    end
    assert.equal(300, (bench.flash:wear()))
  end)

  it("loses what was unsaved when GE falls before G_DONE", function()
    for _, wait in ipairs { false, "210ms" } do
      local bench = Bench.on()
      drain(bench, 36, "10s")
      bench:stop_and_wait()
      drain(bench, 36, "10s")
      if wait then bench:control(Bench.STOP, wait) end
      bench:power_cycle()
      assert.equal(-100, total_uah(bench))
      assert.same({ "ge_dropped_early" }, bench:broken_rules())
    end
  end)

  it("keeps the total before an interrupted save", function()
    local bench = Bench.on()
    bench.rig:inject { kind = "flash_write_interrupted", nth = 2 }
    for _, expected_uah in ipairs { -100, -100, -200 } do
      drain(bench, 36, "10s")
      bench:control(Bench.STOP, "1s")
      bench:power_cycle()
      assert.equal(expected_uah, total_uah(bench))
    end
  end)

  it("saves nothing without GAUGE_START, or below the flash voltage", function()
    local bench = Bench.on()
    bench:stop_and_wait()
    bench.cell:force { voltage_mv = 2750 }
    drain(bench, 36, "10s")
    bench:stop_and_wait()
    assert.equal(0, (bench.flash:wear()))
    assert.same({ "save_refused" }, bench:broken_rules())
  end)

  it("starts again at NEW_BATTERY, and leaves calibration alone", function()
    local bench = Bench.on({}, { pack_v_offset = 7 })
    drain(bench, 36, "10s")
    bench:stop_and_wait()
    bench:control(Bench.NEW_BATTERY)
    assert.not_equal(Bench.NEW_BATTERY, bench.gauge:read "manufacturer_access_control")
    bench.rig:run "1s"
    assert.equal(0, total_uah(bench))
    bench:power_cycle()
    assert.same({ 0, 7 }, { total_uah(bench), bench.flash:get "pack_v_offset" })
  end)

  it("gives no health or impedance", function()
    local bench = Bench.on()
    assert.same({ 100, 0 }, { bench.gauge:read "state_of_health", bench.gauge:read "measured_z" })
    assert.same({ "wrong_mode", "wrong_mode" }, bench:broken_rules())
  end)
end)

describe("bq35100 lifetime data", function()
  local function live(bench)
    bench:control(Bench.START)
    for _, state in ipairs { { 3600, 50, 20 }, { 3100, -5, 3 } } do
      bench.cell:force { voltage_mv = state[1] }
      bench.cell:set { temp_c = state[2], load_ma = state[3] }
      bench.rig:run "5s"
    end
    bench:stop_and_wait()
    return bench:read_flash(0x4240, 16)
  end

  it("are extremes, saved at GAUGE_STOP once LT_ENABLE has turned them on", function()
    local bench = Bench.on({}, {}, { die_temp_c = 30 })
    local blank = bench:read_flash(0x4240, 16)
    assert.equal(blank, live(bench))
    bench:control(0x002E, "100ms")
    assert.equal(0x0200, bench:status(0x0200))
    assert.equal("0E 10 0C 1C 00 14 00 03 01 F4 FF CE 01 2C 01 2C", live(bench))
    bench:control(Bench.NEW_BATTERY, "1s")
    assert.equal(blank, bench:read_flash(0x4240, 16))
  end)
end)
