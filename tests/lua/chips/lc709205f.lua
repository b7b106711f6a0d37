-- What check knows of the LC709205F family. Expected values are from the datasheet's Tables 6, 8, 10 and 11.
local Script = require "scripted_use"
local expect = require "expect"

local PROFILE, RESTART = "change_of_the_parameter", 0xAA55

local function started(changes)
  return Script.new("lc709205f", changes):write("apa", 0x2D2D, "status_bit", 1, "ic_power_mode", 1)
end

local function started_203f(changes) return Script.new("lc709203f", changes):write("apa", 0x19, PROFILE, 1) end

local function mistakes(script) return (script:problems "mistakes") end

local function mismatches(script) return (script:problems "mismatches") end

describe("the LC709205F's mistakes", function()
  it("are none for the starting flow, or for limits at the ends of their ranges", function()
    local script = started():write(PROFILE, 0, "design_capacity", 10000, "tsense1_thermistor_b", 3380,
      "alarm_low_cell_voltage", 2500, "alarm_high_cell_voltage", 5000, "alarm_low_temperature", 0x0980,
      "alarm_high_temperature", 0x0DCC, "alarm_low_rsoc", 100):wait "1min":read("rsoc", "cell_voltage")
    assert.same({}, mistakes(script))
    assert.same({}, mismatches(script))
    assert.is_nil(script:ask "fit")
  end)

  it("include a voltage alarm that lost its high byte, with the write to blame", function()
    local script = started_203f():write("alarm_low_cell_voltage", 3400 & 0xFF)
    local list, problem = script:problems "mistakes"
    assert.same({ "alarm_cannot_fire alarm_low_cell_voltage" }, list)
    assert.equal("The low-voltage alarm (0x14) is set to 72 mV (0x0048). The gauge stops below 2500 mV, so the alarm "
      .. "can never fire. The high byte may have been lost.", problem.text)
    assert.equal(script.use.writes[3], problem.write)
  end)

  it("leave a value that the gauge refuses to its rule", function()
    assert.same({}, mistakes(started():write("alarm_low_cell_voltage", 72)))
    local script = started()
    for _ = 1, 5 do script:send { 0x07, 0x55, 0xAA, 0x18 }:wait "1min" end -- the CRC is 0x17
    assert.same({}, mistakes(script))
  end)

  it("include a temperature alarm only if the thermistor is never on", function()
    local script = Script.new "lc709204f":write("alarm_high_temperature", 2732 + 550)
    assert.same({ "alarm_cannot_fire alarm_high_temperature" }, mistakes(script))
    assert.same({}, mistakes(script:write("status_bit", 1, "status_bit", 0)))
  end)

  it("include limits that every cell is past, or that cross", function()
    local list, problem = started_203f():write("alarm_low_cell_voltage", 0x480D):problems "mistakes"
    assert.same({ "alarm_always_on alarm_low_cell_voltage" }, list)
    expect.contains(problem.text, "swapped it would be 3400 mV")
    for subject, writes in pairs {
      alarm_high_cell_voltage = { "alarm_low_cell_voltage", 4200, "alarm_high_cell_voltage", 3300 },
      alarm_high_temperature = { "alarm_low_temperature", 2732 + 450, "alarm_high_temperature", 2732 },
      alarm_low_temperature = { "alarm_low_temperature", 2732 + 700 },
    } do
      assert.same({ "alarm_always_on " .. subject }, mistakes(started():write(table.unpack(writes))))
    end
  end)

  it("include a temperature alarm that is on in any room", function()
    local function with(name, dk) return mistakes(started():write(name, dk)) end
    assert.same({ "alarm_always_on alarm_high_temperature" }, with("alarm_high_temperature", 2732 + 50))
    assert.same({ "alarm_always_on alarm_low_temperature" }, with("alarm_low_temperature", 2732 + 550))
    assert.same({}, with("alarm_high_temperature", 2732 + 500))
    assert.same({}, with("alarm_low_temperature", 2732 + 50))
  end)

  it("include an APA with a byte of 0, except on the LC709203F", function()
    local list, problem = started():write("apa", 0x002D):problems "mistakes"
    assert.same({ "field_written_by_half apa" }, list)
    expect.contains(problem.text, "0x2D2D")
    assert.same({ "field_written_by_half apa" }, mistakes(started():write("apa", 0x2D00)))
    assert.same({ "implausible_setting apa" }, mistakes(started():write("apa", 0)))
    assert.same({}, mistakes(started_203f()))
  end)

  it("include a B constant that no thermistor has, if that thermistor is used", function()
    local b = "tsense1_thermistor_b"
    assert.same({ "field_written_by_half " .. b }, mistakes(started():write(b, 0x34)))
    assert.same({ "implausible_setting " .. b }, mistakes(started():write(b, 0x340D)))
    assert.same({}, mistakes(started():write(b, 4250, "tsense2_thermistor_b", 0)))
  end)

  it("include a design capacity in mAh, but not that of cells in parallel", function()
    assert.same({ "implausible_setting design_capacity" }, mistakes(started():write("design_capacity", 1000)))
    assert.same({}, mistakes(started():write("design_capacity", 60000)))
  end)

  it("include polling a gauge that is left asleep, where no rule does", function()
    local function polled(script) return script:wait "1min":read "cell_voltage":wait "1min":read "cell_voltage" end
    local asleep = { "gauge_never_set_up ic_power_mode" }
    assert.same(asleep, mistakes(polled(Script.new "lc709205f")))
    assert.same(asleep, mistakes(polled(started():write("ic_power_mode", 2))))
    assert.same({}, mistakes(polled(Script.new "lc709205f"):read "rsoc"))
    assert.same({}, mistakes(polled(Script.new "lc709205f"):write("ic_power_mode", 1, "ic_power_mode", 2)))
    local once = polled(Script.new "lc709205f")
    once.use.is_polled = false
    assert.same({}, mistakes(once))
  end)

  it("include restarting the estimate at any period, or at each boot", function()
    for period, count in pairs { ["10ms"] = 40, ["1s"] = 10, ["1d"] = 3 } do
      local script = started()
      for _ = 1, count do script:write("initial_rsoc", RESTART):wait(period) end
      assert.same({ "estimate_restarted initial_rsoc" }, mistakes(script), period)
    end
    local script = started()
    for _ = 1, 3 do script:boot():write(PROFILE, 0):wait "100ms" end
    local list, problem = script:problems "mistakes"
    assert.same({ "estimate_restarted " .. PROFILE }, list)
    expect.contains(problem.text, "at each boot")
  end)

  it("do not include a set-up that retries, or that tries each Before RSOC", function()
    local script = started():write(PROFILE, 0, PROFILE, 0, PROFILE, 0)
    for _, value in ipairs { 0xAA55, 0xAA56, 0xAA57, 0xAA58, 0xAA56 } do
      script:write("before_rsoc", value):wait "3s"
    end
    assert.same({}, mistakes(script))
  end)
end)

describe("the LC709205F's harmful writes", function()
  it("are described for each part, and leave Initial RSOC out", function()
    local newer, older = started(), started_203f()
    expect.contains(newer.file.harm({ register = PROFILE }, newer.chip), "power-on")
    expect.contains(older.file.harm({ register = PROFILE }, older.chip), "present voltage")
    expect.contains(older.file.harm({ register = "before_rsoc" }, older.chip), "highest voltage")
    assert.is_nil(newer.file.harm({ register = "initial_rsoc" }, newer.chip))
    assert.is_nil(newer.file.harm({ register = "apa" }, newer.chip))
  end)
end)

describe("the rig that fits an LC709205F's settings", function()
  it("has the profile's chemistry and the APA's capacity", function()
    for _, row in ipairs {
      { "lc709205f", 0, 0x1515, { capacity_mah = 100 } },
      { "lc709205f", 0, 0x3434, { capacity_mah = 1500 } }, -- the example of equation 1
      { "lc709205f", 1, 0x1010, { capacity_mah = 2600 } },
      { "lc709204f", 3, 0x2828, { chemistry = "li-ion-4.35", capacity_mah = 2000 } },
      { "lc709204f", 4, 0x0D0D, { chemistry = "li-ion-4.4", capacity_mah = 500 } },
      { "lc709203f", 0, 0x08, { chemistry = "li-ion-4.35", capacity_mah = 100 } },
      { "lc709203f", 1, 0x36, { capacity_mah = 3000 } },
    } do
      local function set_up(changes) return Script.new(row[1], changes):write("apa", row[3], PROFILE, row[2]) end
      local fit = set_up():ask "fit"
      assert.same(row[4], fit.cell)
      assert.same({}, mismatches(set_up(fit)))
    end
  end)

  it("prefers the design capacity, and has the shunt and the thermistor", function()
    local fit = started():write("design_capacity", 12000, "sense_resistance", 0x01F4, "tsense1_thermistor_b", 3950)
      :ask "fit"
    assert.same({
      story = "a 4.2 V cell of about 1200 mAh, with a 50 mOhm shunt and a thermistor with B = 3950 K",
      cell = { capacity_mah = 1200, thermistor_b_k = 3950 },
      options = { sense_mohm = 50 },
    }, fit)
  end)

  it("follows a profile that is read back, but not one that is ignored, or absurd values", function()
    assert.is_nil(Script.new "lc709203f":write("apa", 0x19):ask "fit")
    assert.equal("li-ion-4.35", Script.new "lc709203f":read(PROFILE):ask "fit".cell.chemistry)
    assert.is_nil(started():write("apa", 0xF0F0, "tsense1_thermistor_b", 52):ask "fit")
  end)
end)

describe("an LC709205F's settings against the rig", function()
  it("pass an APA for half to twice the capacity", function()
    local verdicts = { [0x2020] = false, [0x2121] = true, [0x3A3A] = true, [0x3B3B] = false, [0x2535] = true }
    for apa, passes in pairs(verdicts) do
      assert.same(passes and {} or { "wrong_setting apa" }, mismatches(started():write("apa", apa)), apa)
    end
    expect.contains(select(2, started():write("apa", 0x1515):problems "mismatches").text,
      "about 100 mAh. The rig's cell has 1000 mAh, for which the datasheet gives 0x2D2D.")
  end)

  it("fail a profile for another cell, and name the right one", function()
    local list, problem = started({ cell = { chemistry = "li-ion-4.35" } }):read "rsoc":problems "mismatches"
    assert.same({ "wrong_setting " .. PROFILE }, list)
    expect.contains(problem.text, "needs profile 3")
    assert.same({ "wrong_setting " .. PROFILE }, mismatches(started():write(PROFILE, 1)))
    assert.same({}, mismatches(started({ cell = { capacity_mah = 2600 } }):write("apa", 0x1010, PROFILE, 1)))
    assert.same({ "wrong_setting " .. PROFILE }, mismatches(started_203f():write(PROFILE, 0)))
  end)

  it("fail a default only if a reading depends on it", function()
    local script = started { cell = { chemistry = "li-ion-4.35", capacity_mah = 1500 }, options = { sense_mohm = 20 } }
    assert.same({}, mismatches(script:read "cell_voltage"))
    assert.same({ "wrong_setting design_capacity", "wrong_setting sense_resistance" },
      mismatches(script:read "full_charge_capacity"))
  end)

  it("fail the B constant of another thermistor", function()
    assert.same({}, mismatches(started():write("tsense1_thermistor_b", 3435)))
    assert.same({ "wrong_setting tsense1_thermistor_b" }, mismatches(started():write("tsense1_thermistor_b", 3950)))
  end)
end)

describe("the LC709205F's alarms", function()
  for _, row in ipairs {
    { "alarm_high_cell_voltage", 4990, 15 }, { "alarm_over_charging_current", 5000, 13 },
    { "alarm_high_temperature", 2732 + 550, 12 }, { "alarm_low_cell_voltage", 2510, 11 },
    { "alarm_over_discharging_current", -20000, 10 }, { "alarm_low_rsoc", 1, 9 },
    { "alarm_low_temperature", 2732 - 250, 8 },
  } do
    local name, limit, bit = table.unpack(row)
    it("raise and end " .. name .. ", under load and with settings for another cell", function()
      local script = started { cell = { chemistry = "li-ion-4.35", load_ma = 300 } }
        :write("tsense1_thermistor_b", 3950, "battery_status", 0, name, limit):wait "5s"
      local names, alarms = script:named "alarms"
      local pin = script.chip:pin(script.file.alarm_pin)
      assert.same({ { name }, 1 }, { names, pin:get() })
      alarms[name].provoke()
      script:wait "20min"
      assert.same({ 0, 1 << bit }, { pin:get(), script.chip:read "battery_status" & 0xFF80 })
      alarms[name].relieve()
      script:wait "5s"
      assert.same({ 1, "battery_status" }, { pin:get(), script:ask "latched" })
      assert.near(-300, script.cell:state().current_ma, 0.01)
    end)
  end

  it("lower the RSOC of a sleeping LC709203F without the bus", function()
    local script = started_203f():write("ic_power_mode", 2):wait "1s"
    local transfer_count = #script.rig:transfers()
    select(2, script:named "alarms").alarm_low_rsoc.provoke()
    assert.is_true(script.chip:peek "rsoc" < 8)
    assert.same({ 2, transfer_count }, { script.chip:peek "ic_power_mode", #script.rig:transfers() })
  end)

  it("leave out limits that cannot fire", function()
    assert.same({}, (started_203f():write("alarm_low_rsoc", 0, "alarm_low_cell_voltage", 72):named "alarms"))
    local script = started { options = { sense_mohm = 1 } }:write("status_bit", 0, "alarm_high_temperature", 3200,
      "alarm_high_cell_voltage", 5000, "alarm_over_discharging_current", -20000) -- 20 A trips the protection first
    assert.same({}, (script:named "alarms"))
  end)
end)
