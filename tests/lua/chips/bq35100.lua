-- What check knows of the bq35100. Addresses and ranges are those of docs/chips/bq35100.md.
local Script = require "scripted_use"
local expect = require "expect"
local gaugerig = require "gaugerig"

local CC_GAIN, CC_DELTA, CONFIG, ALERTS, HOT, BATLOW = 0x4000, 0x4004, 0x41B1, 0x41B2, 0x41D6, 0x41DB
local CAPACITY, SERIES, R_DATA_SECONDS = 0x41FE, 0x4206, 0x4255
local START, STOP, SEAL, ENTER_CAL, NEW_BATTERY = 0x0011, 0x0012, 0x0020, 0x0081, 0xA613
local GAIN_10_MOHM, DELTA_10_MOHM = { 0x7F, 0x74, 0x1F, 0x21 }, { 0x94, 0x0A, 0xE0, 0xC4 } -- 0.4768 and 568844
local GAIN_1_OHM, DELTA_1_OHM = { 0x79, 0x1C, 0x3C, 0xE2 }, { 0x8D, 0x31, 0xC3, 0x8B } -- 0.004768 and 5688

local function gauge(changes) return Script.new("bq35100", changes) end

local function with_flash(flash, cell) return gauge { cell = cell, options = { flash = flash } } end

local function word(value) return { value >> 8 & 0xFF, value & 0xFF } end

local function mistakes(script) return (script:problems "mistakes") end

local function mismatches(script) return (script:problems "mismatches") end

describe("the bq35100's mistakes", function()
  it("include reading the total of a gauge that is never started", function()
    local script = gauge():read "accumulated_capacity"
    assert.same({ "gauge_never_set_up accumulated_capacity" }, mistakes(script))
    script.use.is_polled = false
    assert.same({}, mistakes(script))
    assert.same({}, mistakes(gauge():read "voltage"))
    local by_bytes = gauge():send { 0x3E, 0x11 }:send { 0x3F, 0x00 }:write("control", STOP):read "accumulated_capacity"
    assert.same({}, mistakes(by_bytes))
  end)

  it("include a round capacity with its bytes swapped", function()
    assert.same({ "implausible_setting cell_design_capacity" }, mistakes(gauge():store(CAPACITY, { 0x28, 0x0A })))
    assert.same({}, mistakes(gauge():store(CAPACITY, word(2600))))
    assert.same({}, mistakes(gauge():store(CAPACITY, word(1250))))
  end)

  it("include looking for a masked EOS", function()
    local script = gauge():store(CONFIG, { 0x82 })
    assert.same({}, mistakes(script))
    assert.same({ "alarm_cannot_fire alert_config" }, mistakes(script:read "battery_alert"))
    assert.same({}, mistakes(script:store(ALERTS, { 0xFB })))
  end)

  it("include NEW_BATTERY at each boot, but not once", function()
    local script = gauge():write("control", NEW_BATTERY):wait "1h"
    assert.same({}, mistakes(script))
    for _ = 1, 2 do script:boot():write("control", NEW_BATTERY):wait "1h" end
    assert.same({ "estimate_restarted control" }, mistakes(script))
  end)

  it("include a value that is written by half", function()
    local list, problem = gauge():store(R_DATA_SECONDS, { 15 }):problems "mistakes"
    assert.same({ "field_written_by_half r_data_seconds" }, list)
    expect.contains(problem.text, "leaves it at 3855")
    assert.same({ 0x60, 0x59, 0x05 }, problem.write.written)
  end)

  it("do not include bytes that come one by one, a low byte alone, or the end of a block", function()
    assert.same({}, mistakes(gauge():store(CAPACITY, { 0x0E }):store(CAPACITY + 1, { 0xD8 })))
    assert.same({}, mistakes(gauge():store(R_DATA_SECONDS + 1, { 20 })))
    local script = with_flash { full_unseal_step_1 = 0x1234 }
    assert.same({}, mistakes(script:store(CONFIG, script.chip.flash:read(CONFIG, 32))))
  end)

  it("include limits that cannot fire or are always on, unless they are masked or a rule reports them", function()
    local name = "batlow_voltage_set_threshold"
    assert.same({ "alarm_cannot_fire " .. name }, mistakes(gauge():store(BATLOW, word(2900 & 0xFF))))
    assert.same({ "alarm_always_on " .. name }, mistakes(gauge():store(BATLOW, word(4200))))
    assert.same({ "alarm_always_on ot_dsg" }, mistakes(gauge():store(HOT, word(45))))
    assert.same({ "alarm_always_on under_temperature_set_threshold" }, mistakes(gauge():store(0x41E0, word(700))))
    assert.same({}, mistakes(gauge():store(BATLOW, word(84)):store(ALERTS, { 0x03 })))
    for _, limit_mv in ipairs { 0, 2900, 21515 } do assert.same({}, mistakes(gauge():store(BATLOW, word(limit_mv)))) end
  end)

  it("include an undefined mode, and gains that disagree", function()
    assert.same({ "implausible_setting operation_config_a" }, mistakes(gauge():store(CONFIG, { 0x83 })))
    local script = gauge():write("control", START):store(CC_GAIN, GAIN_10_MOHM)
    assert.same({}, mistakes(script))
    assert.same({ "implausible_setting cc_delta" }, mistakes(script:read "accumulated_capacity"))
    assert.same({}, mistakes(script:store(CC_DELTA, DELTA_10_MOHM)))
  end)
end)

describe("the rig that fits a bq35100's settings", function()
  it("has a load for firmware that calibrates the current", function()
    assert.equal(20, gauge():write("control", ENTER_CAL):read "cal_current":ask "fit".cell.load_ma)
    assert.is_nil(gauge():write("control", ENTER_CAL):read "cal_voltage":ask "fit")
  end)

  it("is the ready one for firmware that only counts charge", function()
    assert.is_nil(gauge():write("control", START):read("accumulated_capacity", "state_of_health"):ask "fit")
  end)

  it("has the capacity, the shunt, the pack and the chemistry, and then suits the firmware", function()
    local function set_up(changes)
      return gauge(changes):store(CAPACITY, word(1400)):store(CC_GAIN, GAIN_10_MOHM):store(SERIES, { 2 })
        :store(CONFIG, { 0xC1 }):read("voltage", "state_of_health")
    end
    local fit = set_up():ask "fit"
    assert.same({
      story = "2 LiMnO2 cells in series of 1400 mAh, with a 10 mOhm shunt",
      cell = { chemistry = "li-mno2", capacity_mah = 1400, series = 2 },
      options = { sense_mohm = 10, supply_mv = 3300 },
    }, fit)
    assert.same({ "wrong_setting operation_config_a", "wrong_setting cell_design_capacity", "wrong_setting cc_gain",
      "wrong_setting series_cell_count" }, mismatches(set_up()))
    assert.same({}, mismatches(set_up(fit)))
  end)

  it("has the mode that the reads suggest, unless the firmware writes one", function()
    assert.same({ operation_config_a = 0x82, alert_config = 0xFB }, gauge():read "measured_z":ask "fit".options.flash)
    local fit = gauge():read "state_of_health":ask "fit"
    assert.same({ "li-mno2", { operation_config_a = 0x81 } }, { fit.cell.chemistry, fit.options.flash })
    assert.is_nil(gauge():store(CONFIG, { 0x80 }):read "scaled_r":ask "fit")
  end)

  it("takes a gain outside its range only with a CC Delta to match, and none that was measured", function()
    assert.is_nil(gauge():store(CC_GAIN, GAIN_1_OHM):ask "fit")
    assert.equal(1000, gauge():store(CC_GAIN, GAIN_1_OHM):store(CC_DELTA, DELTA_1_OHM):ask "fit".options.sense_mohm)
    assert.is_nil(gauge():store(CC_GAIN, { 0xE7, 0x4C, 0x43, 0x7C }):store(CAPACITY, word(-10226)):ask "fit")
    local calibrated = gauge():write("control", ENTER_CAL):store(CC_GAIN, GAIN_10_MOHM)
    assert.is_nil(calibrated:ask "fit")
    assert.same({}, mismatches(calibrated))
  end)

  it("drops the pause before unsealing, but not the one before full access", function()
    local function keys(script, first, second) return script:write("control", first, "control", second) end
    assert.equal("0s", keys(gauge():write("control", SEAL), 0x0414, 0x3672):ask "fit".options.mode_change_time)
    local script = keys(keys(with_flash { sealed = 1 }, 0x0414, 0x3672), 0xFFFF, 0xFFFF)
    assert.is_nil(script:ask "fit")
    assert.is_not_nil(script.use.warnings.mode_change_too_soon)
  end)
end)

describe("a bq35100's settings against the rig", function()
  it("fail a default gain only if a reading depends on it", function()
    local script = gauge { options = { sense_mohm = 50 } }
    assert.same({}, mismatches(script:read "voltage"))
    local list, problem = script:read("current", "accumulated_capacity"):problems "mismatches"
    assert.same({ "wrong_setting cc_gain", "wrong_setting cc_delta" }, list)
    expect.contains(problem.text, "should be about 0.09536")
  end)

  it("fail a capacity with its bytes swapped, and a pack without EXTVCELL", function()
    expect.contains(select(2, gauge():store(CAPACITY, word(0x280A)):problems "mismatches").text, "would be 2600 mAh")
    assert.same({ "wrong_setting operation_config_a" }, mismatches(gauge { cell = { series = 2 } }:read "voltage"))
  end)

  it("fail a mode that does not give what the firmware reads", function()
    for _, row in ipairs {
      { 0x80, "measured_z", false }, { 0x80, "state_of_health", false }, { 0x82, "accumulated_capacity", false },
      { 0x80, "accumulated_capacity", true }, { 0x82, "state_of_health", true }, { 0x82, "scaled_r", true },
    } do
      assert.same(row[3] and {} or { "wrong_setting operation_config_a" },
        mismatches(with_flash { operation_config_a = row[1] }:read(row[2])), row[2])
    end
  end)
end)

describe("the bq35100's variants", function()
  it("have a sealed gauge only for firmware that needs it unsealed", function()
    assert.same({ "slow_start", "alerts_masked" }, (gauge():read "voltage":named "variants"))
    assert.same({ "sealed" }, (gauge():store(CAPACITY, word(2600)):named "variants"))
    assert.same({ "sealed" }, (gauge():write("control", ENTER_CAL):named "variants"))
  end)

  it("leave out what the rig is already", function()
    local script = gauge { options = { init_time = "1500ms", flash = { sealed = 1, alert_config = 0 } } }
    assert.same({}, (script:store(CAPACITY, word(2600)):read "voltage":named "variants"))
  end)

  it("let firmware unseal with its own keys, and seal again at once", function()
    local function set_up(changes)
      return gauge(changes):write("control", 0x1234, "control", 0x5678):store(CAPACITY, word(3800))
        :write("control", SEAL)
    end
    local script = set_up(select(2, set_up():named "variants").sealed)
    assert.same({}, script.rig:violations())
    assert.same({ 3800, 0x6000 }, { script.chip:read "design_capacity", script.chip:read "control" & 0x6000 })
  end)

  it("are each survived by the careful meter", function()
    local _, variants = gauge():store(CAPACITY, word(2600)):read "voltage":named "variants"
    for _, name in ipairs { "sealed", "slow_start", "alerts_masked" } do
      local rig = gaugerig.load(gaugerig.fixture "tida-01546.rig", { gauge = variants[name].options })
      local firmware = rig:firmware(gaugerig.fixture "meter/careful.so")
      rig:run "25min"
      expect.contains(firmware:output(), "soh_pct=100")
    end
  end)
end)

describe("the bq35100's alerts", function()
  it("are each raised and ended with the gauge on", function()
    for name, bit in pairs { batlow = 7, templow = 6, temphigh = 5 } do
      local script = with_flash({ batlow_voltage_set_threshold = 2220, under_temperature_set_threshold = -400 },
        { load_ma = 60 }):write("control", START):read "battery_status"
      local alarm = select(2, script:named "alarms")[name]
      alarm.provoke()
      script:wait "10s"
      assert.same({ 1 << bit, 0 },
        { script.chip:read "battery_alert" & 0xF0, script.chip:pin(script.file.alarm_pin):get() })
      alarm.relieve()
      assert.equal(0, script:wait "10s".chip:read "battery_alert" & 0xF0)
    end
  end)

  it("leave out those that are masked, or beyond the cell's or the gauge's reach", function()
    assert.same({ "templow" }, (with_flash { alert_config = 0x40 }:named "alarms"))
    local script = with_flash { batlow_voltage_set_threshold = 2000, under_temperature_set_threshold = -25345,
      ot_dsg = 22530 }
    assert.same({}, (script:named "alarms"))
  end)
end)

describe("the bq35100", function()
  it("is busy from GAUGE_START to G_DONE, and during a flash write", function()
    local script = gauge()
    assert.is_false(script:ask "is_busy")
    assert.is_true(script:write("control", START):ask "is_busy")
    assert.is_true(script:write("control", STOP):ask "is_busy")
    assert.is_false(script:wait "1s":ask "is_busy")
    assert.is_true(script:send { 0x3E, 0xB1, 0x41, 0x82 }:send { 0x60, 0x8B, 0x05 }:ask "is_busy")
    script.chip:pin("GE"):set(0)
    assert.is_false(script:ask "is_busy")
  end)

  it("measures the whole of its range of current", function()
    local script = gauge { cell = { resistance_mohm = 100 } }:write("control", START)
    local lowest_ma, highest_ma = table.unpack(script.file.ranges.cell_current_ma)
    script.cell:set { load_ma = -lowest_ma }
    assert.same({ -1200, 0 }, { script:wait "3s".chip:read "current", highest_ma })
  end)
end)
