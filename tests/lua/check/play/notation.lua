local gaugerig = require "gaugerig"
local notation = require "gaugerig.check.play.notation"

describe("the notation of check", function()
  local function chip(name)
    local rig = gaugerig.new()
    return rig:chip(name, { cell = rig:cell {} })
  end

  it("gives a register or a flash field its title and its code", function()
    local gauge = chip "lc709205f"
    assert.equal("Cell Voltage (0x09)", notation.register(gauge, "cell_voltage"))
    assert.equal("IC Power Mode (0x15)", notation.register(gauge, "ic_power_mode"))
    assert.equal("Change of the Parameter (0x12)", notation.register(gauge, "change_of_the_parameter"))
    assert.equal("CC Gain (0x4000)", notation.register(chip "bq35100", "cc_gain"))
    assert.equal("the lc709205f", notation.register(gauge, nil))
    assert.equal("unlisted", notation.register(gauge, "unlisted"))
  end)

  it("gives a value in hexadecimal at its register's width, and in its unit", function()
    local gauge, primary = chip "lc709205f", chip "bq35100"
    assert.equal("0x2D2D", notation.value(gauge, "apa", 11565))
    assert.equal("0x0D48 (3400 mV)", notation.value(gauge, "alarm_low_cell_voltage", 3400))
    assert.equal("0x0000", notation.value(gauge, "alarm_low_cell_voltage", 0))
    assert.equal("0x0BA6 (2982 x 0.1 K)", notation.value(gauge, "cell_temperature", 2982))
    assert.equal("0x03", notation.value(primary, "alert_config", 3))
    assert.equal("0xFFF4 (-12 mA)", notation.value(primary, "current", -12))
    assert.equal("0.04768", notation.value(primary, "cc_gain", 0.04768))
  end)

  it("gives a duration to three digits, in a unit that suits it", function()
    for length_s, text in pairs { [0.0125] = "12.5 ms", [0.9996] = "1 s", [65.536] = "65.5 s", [299] = "299 s",
      [300] = "5 min", [4294.967] = "71.6 min", [10800] = "3 h", [259200] = "3 days", [4294967] = "49.7 days" } do
      assert.equal(text, notation.duration(length_s))
    end
  end)

  it("gives a number with no exponent, no trailing zero and no negative zero", function()
    for number, text in pairs { [3800] = "3800", [0] = "0", [-5.3] = "-5.3", [3.81649] = "3.816", [-0.0001] = "0",
      [4294967296] = "4294967296" } do
      assert.equal(text, notation.number(number))
    end
  end)

  it("counts in the singular only one", function()
    assert.same({ "0 cases", "1 case", "2 cases" },
      { notation.count(0, "case"), notation.count(1, "case"), notation.count(2, "case") })
  end)
end)
