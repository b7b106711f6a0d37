-- The self-running charger. Thresholds, limits and time-outs are those of the charging note.
local gaugerig = require "gaugerig"

local OFF, PRECHARGE, CC, CV, DONE, PAUSED, STOPPED = 0, 1, 2, 3, 4, 5, 6

describe("charger", function()
  local rig, cell, charger

  local function plug(cell_settings, options)
    rig, options = gaugerig.new(), options or {}
    cell_settings.capacity_mah = cell_settings.capacity_mah or 100
    cell = rig:cell(cell_settings)
    options.cell = cell
    charger = rig:chip("charger", options)
    charger:plug "dcp"
    rig:run "1s"
  end

  ---Returns the cell's last state before the charger's changes.
  local function reach(state, limit)
    local last
    rig:run_until(function()
      if charger:peek "state" == state then return true end
      last = cell:state()
    end, limit)
    return last
  end

  it("goes through pre-charge, CC, CV, done and recharge", function()
    plug { ocv_mv = 2900 }
    assert.same({ PRECHARGE, 2, 0 }, { charger:read "state", cell:state().current_ma, charger:pin("STAT"):get() })
    assert.near(3050, reach(CC, "30min").voltage_mv, 6)
    assert.equal(70, cell:state().current_ma)
    assert.near(4200, reach(CV, "2h").voltage_mv, 2)
    assert.near(7, reach(DONE, "1h").current_ma, 0.3)
    assert.same({ 0, 1 }, { cell:state().current_ma, charger:pin("STAT"):get() })
    cell:set { load_ma = 2 }
    assert.near(4000, reach(OFF, "20h").voltage_mv, 2)
    reach(CC, "1s")
    assert.is_true(cell:extremes().highest_mv < 4202)
  end)

  for fault, case in ipairs { { 2700, 2, 30 }, { 3800, 70, 180 }, { 4170, 15, 360 } } do
    it(("stops after %d minutes in phase %d, until it has been unplugged for 10 s"):format(case[3], fault), function()
      plug { ocv_mv = case[1], internal_short_ohm = case[1] / case[2] }
      rig:run(case[3] - 1 .. "min")
      assert.equal(fault, charger:read "state")
      rig:run "5min"
      assert.same({ STOPPED, fault, 0 }, { charger:read "state", charger:read "fault", cell:state().current_ma })
      for _, gap in ipairs { { "9s", fault }, { "11s", 0 } } do
        charger:unplug()
        rig:run(gap[1])
        charger:plug "dcp"
        assert.equal(gap[2], charger:read "fault")
      end
    end)
  end

  it("stops 100 mV over its voltage", function()
    plug({ soc_pct = 90, protection = false }, { voltage_error_pct = 5 })
    rig:run "2h"
    assert.equal(4, charger:read "fault")
    assert.near(4300, cell:extremes().highest_mv, 6)
  end)

  it("charges from 0 to 45 C, or by the JEITA zones", function()
    for temp_c, ma in pairs { [-1] = { 0, 0 }, [0] = { 70, 35 }, [10] = { 70, 70 }, [45] = { 70, 70 }, [46] = { 0, 35 },
      [61] = { 0, 0 } } do
      for index, jeita in ipairs { false, true } do
        plug({ soc_pct = 30, temp_c = temp_c }, { jeita = jeita })
        assert.same({ ma[index], ma[index] == 0 and PAUSED or CC, 10 * temp_c },
          { cell:state().current_ma, charger:read "state", charger:read "cell_temperature" })
      end
    end
  end)

  it("charges a warm cell to 100 mV less under JEITA", function()
    plug({ soc_pct = 70, temp_c = 50 }, { jeita = true })
    assert.near(4100, reach(DONE, "3h").voltage_mv, 2)
  end)

  it("takes settings as words, low byte first, and refuses those beyond the toolbox's limits", function()
    plug { soc_pct = 30 }
    assert.same({ 0x52, 0x47 }, rig.i2c:transfer(0x6A, { 0x00 }, 2))
    assert.same({}, rig.i2c:transfer(0x6A, { 0x06, 150, 0 }))
    assert.same({ 150, 1500 }, { cell:state().current_ma, charger:read "output_current" })
    for _, bytes in ipairs { { 0x06, 151, 0 }, { 0x05, 0x31, 0x11 }, { 0x08, 51, 0 }, { 0x01, 0, 0 }, { 0x10 } } do
      assert.same({ nil, "nack_data" }, { rig.i2c:transfer(0x6A, bytes) })
    end
    assert.equal(150, charger:read "charge_current")
    charger:write("control", 0)
    assert.same({ OFF, 0 }, { charger:read "state", cell:state().current_ma })
    assert.has_error(function() plug({}, { charge_ma = 151 }) end)
  end)

  it("charges a cell that an LC709205F is watching", function()
    plug({ capacity_mah = 500, soc_pct = 10 }, { enabled = false })
    local gauge = rig:chip("lc709205f", { cell = cell })
    rig:run "2s"
    gauge:write("apa", 0x2121)
    gauge:write("ic_power_mode", 1)
    charger:write("control", 1)
    rig:run "30min"
    assert.near(cell:state().soc_pct, gauge:read "rsoc", 5)
    reach(DONE, "3h")
    assert.near(100, gauge:read "rsoc", 3)
  end)
end)
