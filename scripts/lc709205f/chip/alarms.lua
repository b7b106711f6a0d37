local bench = require "bench"

local ZERO_C = bench.ZERO_C

local function force(voltage_mv)
  return function(cell) cell:force { voltage_mv = voltage_mv } end
end

local function set(settings)
  return function(cell) cell:set(settings) end
end

local function rsoc(value)
  return function(_, gauge) gauge:write("rsoc", value) end
end

-- Table 11: limit register, limit, flag bit, a state on the limit and one just past it.
local alarms = {
  { "alarm_high_cell_voltage", 4000, 15, force(4000), force(4001) },
  { "alarm_over_charging_current", 3000, 13, set { load_ma = -300 }, set { load_ma = -300.3 } },
  { "alarm_high_temperature", ZERO_C + 450, 12, set { temp_c = 45 }, set { temp_c = 45.1 } },
  { "alarm_low_cell_voltage", 3700, 11, force(3700), force(3699) },
  { "alarm_over_discharging_current", -3000, 10, set { load_ma = 300 }, set { load_ma = 300.3 } },
  { "alarm_low_rsoc", 58, 9, rsoc(58), rsoc(57) },
  { "alarm_low_temperature", ZERO_C + 50, 8, set { temp_c = 5 }, set { temp_c = 4.9 } },
}

local function observe(rig, gauge)
  rig:run "3s"
  return { pin = gauge:pin("ALARMB"):get(), flags = gauge:read "battery_status" & 0xFF00 }
end

describe("LC709205F alarms", function()
  for _, alarm in ipairs(alarms) do
    local register, limit, bit, on_limit, past_limit = table.unpack(alarm)

    it(register .. " latches its flag while ALARMB follows the condition", function()
      local rig, cell, gauge = bench.running()
      past_limit(cell, gauge)
      assert.same({ pin = 1, flags = 0 }, observe(rig, gauge), "disabled")
      on_limit(cell, gauge)
      gauge:write(register, limit)
      assert.same({ pin = 1, flags = 0 }, observe(rig, gauge), "on the limit")
      past_limit(cell, gauge)
      assert.same({ pin = 0, flags = 1 << bit }, observe(rig, gauge), "past the limit")
      on_limit(cell, gauge)
      assert.same({ pin = 1, flags = 1 << bit }, observe(rig, gauge), "back again")
      gauge:write("battery_status", 0)
      assert.same({ pin = 1, flags = 0 }, observe(rig, gauge), "cleared")
    end)
  end

  describe("once raised", function()
    local rig, cell, gauge

    before_each(function()
      rig, cell, gauge = bench.running()
      gauge:write("alarm_low_cell_voltage", 3900)
      rig:run "3s"
    end)

    it("keep ALARMB low when the flag is cleared, and set it again", function()
      gauge:write("battery_status", 0)
      assert.same({ 0, 0x0040 }, { gauge:pin("ALARMB"):get(), gauge:read "battery_status" })
      assert.same({ pin = 0, flags = 1 << 11 }, observe(rig, gauge))
    end)

    it("set a cleared flag again just as soon after a day without change", function()
      rig:run "1d"
      gauge:write("battery_status", 0)
      assert.same({ pin = 0, flags = 1 << 11 }, observe(rig, gauge))
    end)

    it("keep ALARMB low until the last condition ends", function()
      gauge:write("alarm_low_rsoc", 70)
      rig:run "3s"
      gauge:write("alarm_low_cell_voltage", 0)
      assert.equal(0, gauge:pin("ALARMB"):get())
      gauge:write("alarm_low_rsoc", 0)
      assert.equal(1, gauge:pin("ALARMB"):get())
    end)

    it("release ALARMB in Sleep, and keep the flag", function()
      gauge:write("ic_power_mode", 2)
      assert.same({ pin = 1, flags = 1 << 11 }, observe(rig, gauge))
    end)

    it("are forgotten at a power-on reset", function()
      cell:remove()
      assert.equal(1, gauge:pin("ALARMB"):get())
      cell:insert()
      assert.same({ pin = 1, flags = 0 }, observe(rig, gauge))
    end)
  end)

  it("ignore a temperature that the host wrote", function()
    local rig, _, gauge = bench.running()
    gauge:write("status_bit", 0)
    gauge:write("alarm_high_temperature", ZERO_C + 100)
    gauge:write("alarm_low_temperature", ZERO_C + 400)
    assert.same({ pin = 1, flags = 0 }, observe(rig, gauge))
  end)

  it("store written flags or only clear them, and never set reserved bits", function()
    local _, _, gauge = bench.running()
    gauge:set { on_status_write = "clear_only" }
    gauge:write("battery_status", 0xFFFF)
    assert.equal(0x0040, gauge:read "battery_status")
    gauge:set { on_status_write = "store" }
    gauge:write("battery_status", 0xFFFF)
    assert.equal(0xBFC0, gauge:read "battery_status")
  end)
end)
