-- What a host loses when it does not let the gauge finish, and what it may safely repeat.
local Bench = require "bench"

local function eos_bench(cell, options) return Bench.on(cell, { operation_config_a = Bench.EOS }, options) end

describe("bq35100 sessions", function()
  it("ignore a second GAUGE_STOP after G_DONE", function()
    local bench = Bench.on()
    bench:control(Bench.START, "2s")
    bench:stop_and_wait()
    bench:control(Bench.STOP)
    bench:power_cycle()
    assert.same({}, bench:broken_rules())
  end)

  it("lose the total at a RESET while gauging", function()
    local bench = Bench.on { load_ma = 5 }
    bench:control(Bench.START, "1h")
    bench:control(Bench.RESET, "1s")
    assert.equal(0, bench.gauge:read "accumulated_capacity")
    assert.same({ "interrupted" }, bench:broken_rules())
  end)

  it("lose an EOS measurement at a GAUGE_START inside its window", function()
    local bench = eos_bench()
    bench:control(Bench.START, "1s")
    bench:control(Bench.STOP, "5s")
    bench:control(Bench.START)
    assert.same({ "interrupted" }, bench:broken_rules())
  end)

  it("start each set time afresh", function()
    local bench = Bench.on(nil, { batlow_voltage_set_time = 10 }, { supply_mv = 3300 })
    bench.cell:force { voltage_mv = 2600 }
    bench:control(Bench.START, "1.5s")
    bench:control(Bench.STOP, "1h")
    bench:control(Bench.START, "5s")
    assert.equal(0, bench.gauge:read "battery_alert" & 0x80)
    bench.rig:run "7s"
    assert.equal(0x80, bench.gauge:read "battery_alert" & 0x80)
  end)

  it("keep a setting that waits for a reset", function()
    local bench = eos_bench(nil, { settings_apply = "after_reset" })
    bench:write_flash(0x425D, "0A")
    bench:write_flash(0x41B1, "81")
    bench:control(Bench.START, "1s")
    bench:stop_and_wait()
    bench:control(0x002E, "1s")
    assert.same({ "0A", "91" }, { bench:read_flash(0x425D, 1), bench:read_flash(0x41B1, 1) })
  end)
end)

describe("bq35100 EOS readings", function()
  it("are dropped, with a warning, when GE rose under load", function()
    local bench = eos_bench { load_ma = 10 }
    bench:control(Bench.START, "1s")
    bench.cell:set { load_ma = 60 }
    bench.rig:run "200ms"
    bench.cell:set { load_ma = 0 }
    bench:stop_and_wait()
    assert.same({ 0, { "bad_ocv" } }, { bench.gauge:read "measured_z", bench:broken_rules() })
  end)

  it("come from the top of a stepped pulse", function()
    local bench = eos_bench()
    bench:control(Bench.START, "1s")
    for _, load_ma in ipairs { 25, 50, 0 } do
      bench.cell:set { load_ma = load_ma }
      bench.rig:run "500ms"
    end
    bench:stop_and_wait()
    assert.is_true(bench.gauge:read "measured_z" > 0)
    assert.same({}, bench:broken_rules())
  end)

  it("alone use up the passivation delay", function()
    local bench = eos_bench()
    for _ = 1, 3 do
      bench:control(Bench.START, "1s")
      bench:stop_and_wait()
    end
    bench:pulse()
    assert.equal(0, bench.gauge:read "scaled_r")
  end)
end)
