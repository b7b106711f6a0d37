local Bench = require "bench"

describe("bq35100 alerts", function()
  it("follow the sequence captured from a real part", function()
    local bench = Bench.on()
    assert.equal(0, bench:alert_pin())
    assert.same({ "05", "01" }, { bench:fetch(0x0A, 1), bench:fetch(0x0B, 1) })
    for _ = 1, 3 do
      bench.rig:run "5s"
      assert.same({ 1, "01", "01" }, { bench:alert_pin(), bench:fetch(0x0A, 1), bench:fetch(0x0B, 1) })
    end
  end)

  it("are not released by reading BatteryAlert, or by peeking", function()
    local bench = Bench.on()
    bench.gauge:read "battery_alert"
    bench.gauge:peek "battery_status"
    assert.equal(0, bench:alert_pin())
  end)

  it("show only where Alert Config lets them", function()
    local bench = Bench.on({}, { alert_config = 0x02 })
    assert.same({ 1, 0x00 }, { bench:alert_pin(), bench.gauge:read "battery_alert" })
    bench:control(Bench.START)
    bench:stop_and_wait()
    assert.same({ 0, 0x02 }, { bench:alert_pin(), bench.gauge:read "battery_alert" })
    bench:control(Bench.START)
    assert.same({ 0, 0x00 }, { bench:status(Bench.G_DONE), bench.gauge:read "battery_alert" })
  end)

  local function force(voltage_mv)
    return function(cell) cell:force { voltage_mv = voltage_mv } end
  end

  local function heat(temp_c)
    return function(cell) cell:set { temp_c = temp_c } end
  end

  -- With the thresholds of a real part: just short of tripping, tripping, not yet clear, and clear.
  for _, case in ipairs {
    { "BATLOW", 0x80, force(2701), force(2700), force(2700), force(2701) },
    { "TEMPLOW", 0x40, heat(5.1), heat(5), heat(10), heat(10.1) },
    { "TEMPHIGH", 0x20, heat(59.9), heat(60), heat(55), heat(54.9) },
  } do
    local name, bit, short_of, tripping, lingering, clear = table.unpack(case)
    it(name .. " sets after its 2 s, pulls ALERT once, and clears at its own level", function()
      local bench = Bench.on()
      local function after(change, length)
        change(bench.cell)
        bench.rig:run(length)
        local seen = { bench:alert_pin(), bench.gauge:read "battery_alert" & 0xFE }
        bench.gauge:read "battery_status"
        return seen
      end
      bench.gauge:read "battery_status"
      bench:control(Bench.START)
      assert.same({ 1, 0 }, after(short_of, "1h"))
      assert.same({ 1, 0 }, after(tripping, "1.9s"))
      assert.same({ 1, 0 }, after(short_of, "2s"))
      assert.same({ 1, 0 }, after(tripping, "1.9s"))
      assert.same({ 0, bit }, after(tripping, "1.2s"))
      assert.same({ 1, bit }, after(lingering, "1h"))
      assert.same({ 1, 0 }, after(clear, "1.1s"))
    end)
  end

  it("need GAUGE_START and GAUGE_STOP in SOH mode", function()
    local flash = { operation_config_a = Bench.SOH, state_of_health = 6, flash_update_ok_voltage = 0 }
    local bench = Bench.on({ chemistry = "li-mno2", soc_pct = 3 }, flash, { supply_mv = 3300 })
    bench.rig:run "1min"
    assert.equal(0x01, bench.gauge:read "battery_alert")
    bench:control(Bench.START)
    bench:stop_and_wait()
    assert.equal(0x93, bench.gauge:read "battery_alert")
  end)

  it("show DSG from its threshold", function()
    for load_ma, expected in pairs { [6] = 0, [10] = 1 } do
      assert.equal(expected, Bench.on({ load_ma = load_ma }, {}, { dsg_threshold_ma = 10 }).gauge:read(0x0A) & 1)
    end
  end)
end)
