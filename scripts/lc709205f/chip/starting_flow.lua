local bench = require "bench"

describe("LC709205F usage rules", function()
  it("find nothing in the starting flow and normal use", function()
    local rig, _, gauge = bench.running()
    rig:run "1h"
    for _, name in ipairs { "battery_status", "cell_voltage", "rsoc", "time_to_empty" } do gauge:read(name) end
    assert.same({}, bench.broken_rules(rig))
  end)

  it("report RSOC read before the starting flow, or without APA", function()
    local rig, _, gauge = bench.powered()
    gauge:read "cell_voltage"
    gauge:read "rsoc"
    gauge:write("ic_power_mode", 1)
    gauge:read "ite"
    assert.same({ "not_initialised", "starting_flow_order", "not_initialised" }, bench.broken_rules(rig))
  end)

  it("report INITIALIZED cleared too early, or never", function()
    local rig, _, gauge = bench.powered()
    gauge:write("battery_status", 0)
    gauge:write("battery_status", 0x80)
    gauge:write("apa", bench.APA_1000_MAH)
    gauge:write("ic_power_mode", 1)
    gauge:read "rsoc"
    assert.same({ "starting_flow_order", "initialized_not_cleared" }, bench.broken_rules(rig))
  end)

  it("report a host that goes on reading after a reset", function()
    local rig, _, gauge = bench.running()
    gauge:reset()
    rig:run "100ms"
    gauge:read "rsoc"
    assert.same({ "not_reinitialised" }, bench.broken_rules(rig))
  end)

  it("forgive reads between a reset and the host's next look at INITIALIZED, for a second", function()
    for _, next_step in ipairs { function(rig) rig:run "2s" end, function(_, gauge) gauge:read "battery_status" end } do
      local rig, _, gauge = bench.running()
      gauge:read "battery_status"
      gauge:reset()
      rig:run "100ms"
      gauge:read "rsoc"
      assert.same({}, bench.broken_rules(rig))
      next_step(rig, gauge)
      gauge:read "rsoc"
      assert.same({ "not_reinitialised" }, bench.broken_rules(rig))
    end
  end)

  it("warn of an old voltage read in Sleep", function()
    local rig, _, gauge = bench.running()
    gauge:write("ic_power_mode", 2)
    gauge:read "cell_voltage"
    rig:run "1min"
    gauge:read "cell_voltage"
    gauge:read "rsoc"
    assert.same({ "stale_sample", "stale_sample" }, bench.broken_rules(rig))
  end)

  it("warn of a read between waking and the first sample", function()
    local rig, _, gauge = bench.running()
    gauge:write("ic_power_mode", 2)
    rig:run "1min"
    gauge:write("ic_power_mode", 1)
    gauge:read "cell_voltage"
    rig:run "1s"
    gauge:read "cell_voltage"
    assert.same({ "stale_sample" }, bench.broken_rules(rig))
  end)

  it("are not quieted by an RSOC command before each read", function()
    local rig, _, gauge = bench.powered()
    for _ = 1, 2 do
      gauge:write("change_of_the_parameter", 0)
      gauge:read "rsoc"
      rig:run "1min"
    end
    assert.same({ "not_initialised" }, bench.broken_rules(rig))
  end)

  it("warn of a profile or a sense resistance that is not the board's", function()
    local rig, _, gauge = bench.running({ chemistry = "li-ion-4.4" }, { sense_mohm = 50 })
    gauge:read "rsoc"
    gauge:read "full_charge_capacity"
    gauge:write("change_of_the_parameter", 4)
    gauge:write("sense_resistance", 500)
    gauge:read "remaining_capacity"
    assert.same({ "wrong_profile", "wrong_sense_resistance" }, bench.broken_rules(rig))
  end)

  it("only warn when an LC709203F, which has no flag for it, was reset", function()
    local rig, _, gauge = bench.powered({}, {}, "lc709203f")
    gauge:write("apa", 0x19)
    gauge:write("change_of_the_parameter", 1)
    gauge:read "rsoc"
    gauge:reset()
    rig:run "1s"
    gauge:read "rsoc"
    assert.same({ "rsoc_not_ready", "reset_unnoticed" }, bench.broken_rules(rig))
  end)

  it("warn when the profile is written to a gauge that has been running", function()
    local rig, _, gauge = bench.running()
    gauge:write("change_of_the_parameter", 0)
    rig:run "1h"
    gauge:write("change_of_the_parameter", 0)
    assert.same({ "rsoc_restarted" }, bench.broken_rules(rig))
  end)

  it("warn when the host lets the temperature go stale", function()
    local rig, cell, gauge = bench.running()
    gauge:write("status_bit", 0)
    cell:set { temp_c = 5 }
    for _ = 1, 2 do
      gauge:write("cell_temperature", bench.ZERO_C + 250)
      rig:run "40s"
      gauge:read "rsoc"
    end
    gauge:write("cell_temperature", bench.ZERO_C + 55)
    rig:run "5min"
    gauge:read "rsoc"
    assert.same({ "temperature_stale" }, bench.broken_rules(rig))
  end)

  it("warn of current against Current Direction", function()
    for mode, load_ma in pairs { [1] = 100, [0xFFFF] = -100 } do
      local rig, cell, gauge = bench.running { load_ma = -load_ma }
      gauge:write("current_direction", mode)
      rig:run "1min"
      assert.same({}, bench.broken_rules(rig))
      cell:set { load_ma = load_ma }
      rig:run "1min"
      assert.same({ "direction_mismatch" }, bench.broken_rules(rig))
    end
  end)
end)
