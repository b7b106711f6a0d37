-- For monitor.ino, as a host build or as an image: gaugerig run examples/arduino --firmware FILE
local gaugerig = require "gaugerig"

describe("the sketch", function()
  local rig, cell, fw

  local function boot(jumper_level)
    rig = gaugerig.new()
    cell = rig:cell { soc_pct = 60 }
    local gauge = rig:chip("lc709205f", { cell = cell })
    local path = assert(gaugerig.firmware_path(), "give the built sketch with --firmware")
    fw = rig:firmware(path, { pins = { [2] = gauge:pin "ALARMB" } })
    if jumper_level then fw:pin(4):set(jumper_level) end
    fw:wait_for("voltage_mv", "1s")
  end

  local function expect_voltage()
    assert.near(cell:state().voltage_mv, tonumber(fw:wait_for("voltage_mv=(%d+)", "500ms")), 2)
  end

  it("reports the voltage five times a second", function()
    boot()
    local start_s = rig:now_s()
    for _ = 1, 5 do expect_voltage() end
    assert.near(1, rig:now_s() - start_s, 0.01)
  end)

  -- 2 to 5 are Wire's codes; 6 is a short reply and 7 a bad CRC.
  for _, case in ipairs {
    { "nack_address", 2 }, { "nack_data", 3 }, { "arbitration_lost", 4 }, { "stuck_sda", 5 }, { "stretch", 6 },
    { "bad_crc", 7 }, { "flip_bit", 7 }, { "all_ones", 7 },
  } do
    it(("reports %s as error %d, and recovers"):format(case[1], case[2]), function()
      boot()
      rig:inject { kind = case[1] }
      assert.equal("error=" .. case[2], fw:wait_for("^%a.*=.*", "500ms"))
      expect_voltage()
    end)
  end

  it("sits out a stretch that is shorter than its time-out", function()
    boot()
    rig:inject { kind = "stretch", register = "cell_voltage", duration = "20ms" }
    assert.truthy(fw:wait_for("^%a.*=.*", "500ms"):find "voltage_mv")
  end)

  for _, kind in ipairs { "lost_ack", "nack_data" } do
    it(("writes its settings again after %s"):format(kind), function()
      boot()
      fw:reset()
      local fault = rig:inject { kind = kind, register = "ic_power_mode", direction = "write" }
      assert.equal("3", fw:wait_for("error=(%d)", "500ms"))
      assert.equal(1, fault:fired())
      expect_voltage()
    end)
  end

  it("frees the bus after a reset in mid-transfer", function()
    boot()
    rig:inject { kind = "controller_reset" }
    fw:wait_for("started", "500ms")
    expect_voltage()
  end)

  it("recovers from a stuck SCL, given setWireTimeout", function()
    boot()
    local fault = rig:inject { kind = "stuck_scl" }
    rig:run "1.5s"
    assert.equal("5", fw:wait_for("error=(%d)", "500ms"))
    fault:clear()
    expect_voltage()
  end)

  it("is reported as hung by a stuck SCL, without it", function()
    boot(0)
    rig:inject { kind = "stuck_scl" }
    rig:expect_violation "port.hung_on_bus"
    rig:run "1.5s"
    assert.is_nil(fw:output():find "error")
  end)

  it("lights its LED at a low-voltage interrupt", function()
    boot()
    assert.equal(0, fw:pin(13):get())
    cell:force { voltage_mv = 3300 }
    rig:run_until(function() return fw:pin(13):get() == 1 end, "12s", { every = "100ms" })
  end)
end)
