local Sandbox = require "sandbox"
local expect = require "expect"
local resavings = require "resavings"
local rigs = require "rigs"

local sample = Sandbox.sample

local function power_on() return rigs.bq35100("300ms", 36) end

describe("a flash image", function()
  local box = Sandbox.for_each_test()

  it("carries the total, the settings, the seal and the wear to another rig", function()
    local rig, gauge = power_on()
    gauge.flash:set { cell_design_capacity = 1234 }
    for _, step in ipairs { { 0x0011, "100s" }, { 0x0012, "1s" }, { 0x0020, "1s" } } do
      gauge:write("control", step[1])
      rig:run(step[2])
    end
    gauge.flash:save(box:path "a.flash")

    for _, resave in ipairs(resavings) do
      local other_rig, other = power_on()
      other.flash:load(box:write("b.flash", resave(box:read "a.flash")))
      other_rig:run "300ms"
      assert.same({ -1000, 1234, 0x6180, 2 },
        { other:read "accumulated_capacity", other:read "design_capacity", other:read "control", (other.flash:wear()) })
    end
  end)

  it("of version 1 still loads", function()
    local rig, gauge = power_on()
    gauge.flash:load "samples/version-1.flash"
    rig:run "300ms"
    assert.same({ -1000, 1234, 1 },
      { gauge:read "accumulated_capacity", gauge:read "design_capacity", (gauge.flash:wear()) })
  end)

  it("that is damaged is refused with its line, and changes nothing", function()
    local flash, good = select(2, power_on()).flash, sample "version-1.flash"
    for fragment, text in pairs {
      [":1: this is version 2"] = good:gsub("flash 1", "flash 2"),
      [':1: expected "gaugerig-flash 1"'] = "os.exit(1)",
      [":2: this is the flash of a bq27441"] = good:gsub("bq35100", "bq27441"),
      [":3: the count of writes is too large"] = good:gsub("writes 1", "writes " .. ("9"):rep(30)),
      [':4: "7G" is not a byte'] = good:gsub("7C", "7G", 1),
      [":5: expected the bytes at 4010"] = good:gsub("4010:[^\n]*\n", ""),
      [":67: the file ends here"] = good:gsub("4400:.*", ""),
      [":69: more lines than"] = good .. "4401: 00\n",
    } do
      expect.error("bad.flash" .. fragment, flash.load, flash, box:write("bad.flash", text))
    end
    assert.equal(2200, flash:get "cell_design_capacity")
    expect.error("cannot write", flash.save, flash, box:path "none/a.flash")
  end)
end)

describe("a .gg.csv file", function()
  local box = Sandbox.for_each_test()

  local function check_import(text)
    local flash = select(2, power_on()).flash
    assert.same({}, flash:import(box:write("a.gg.csv", text)))
    assert.same({ 0x7F, 0x74, 0x1F, 0x21 }, flash:read(0x4000, 4))
    for name, value in pairs {
      int_temp_offset = -15, operation_config_a = 0x12, alert_config = 0x0B, device_name = "meter", ot_dsg = 455,
      cell_design_capacity = 7700, manufacturer_info_block_a_1 = 0xA5,
    } do
      assert.equal(value, flash:get(name), name)
    end
  end

  it("is read as editors and spreadsheets save it", function()
    local text = sample "meter.gg.csv"
    for _, resave in ipairs(resavings) do check_import(resave(text)) end
    check_import((text:gsub('"', "")))
    check_import((text:gsub('"', ""):gsub(",", ";"):gsub("10%.000", "10"):gsub("(%d)%.(%d)", "%1,%2")) .. ";;;;\n")
    check_import((text:gsub('","', '"\t"')))
  end)

  it("is read by its own field order", function()
    local flash = select(2, power_on()).flash
    flash:import(box:write("a.gg.csv", "* Field Order: Parameter Value, Help, Parameter name, Display Units\n"
      .. '2.45,"a, ""b""",Flash Update OK Voltage,V'))
    assert.equal(2450, flash:get "flash_update_ok_voltage")
  end)

  it("converts ohms, a Celsius value for a kelvin field, and flags", function()
    local flash = select(2, power_on()).flash
    flash:import(box:write("a.gg.csv", "a,b,Ra 0,3,Ohm\na,b,Default Temperature,20.0,degC\na,b,Alert Config,12,Flag\n"))
    assert.same({ 3000, 2932, 0x12 }, { flash:get "ra_0", flash:get "default_temperature", flash:get "alert_config" })
  end)

  it("that is wrong is refused with its line, and changes nothing", function()
    local flash, good = select(2, power_on()).flash, sample "meter.gg.csv"
    for fragment, text in pairs {
      [":4: these settings are for device 421"] = good:gsub("Number 100", "Number 421"),
      [':12: unknown parameter "OT Dgs"; did you mean "ot_dsg"?'] = good:gsub("OT Dsg", "OT Dgs"),
      [':12: OT Dsg: the unit "degF" does not convert'] = good:gsub("degC", "degF"),
      [':13: Cell Design Capacity: the comma in "7,700"'] = good:gsub("7700", "7,700"),
      [':13: Cell Design Capacity: "many" is not a number'] = good:gsub("7700", "many"),
      [":13: cell_design_capacity must be a whole number from -32768 to 32767"] = good:gsub("7700", "77000"),
      [":7: cc_gain must be a finite number"] = good:gsub("10%.000", "0"),
      [":12: more than 5 columns"] = good:gsub('"45.5"', "45,5"),
      [":7: CC Gain: the unit must be mOhm"] = good:gsub("mOhm", "Ohm"),
      [":15: expected class"] = good .. "the end",
      [":1: the file holds no settings"] = "",
    } do
      expect.error("a.gg.csv" .. fragment, flash.import, flash, box:write("a.gg.csv", text))
    end
    assert.equal(0x80, flash:get "operation_config_a")
    assert.same({ "OT Dgs" },
      flash:import(box:write("a.gg.csv", (good:gsub("OT Dsg", "OT Dgs"))), { skip_unknown = true }))
  end)
end)

describe("a flash stream", function()
  local box = Sandbox.for_each_test()

  it("is played over the bus, however it was saved", function()
    for _, resave in ipairs {
      string.lower, function(text) return (text:gsub(": ", ":")) end, table.unpack(resavings),
    } do
      local rig, gauge = power_on()
      rig.i2c:play(box:write("a.gm.fs", resave(sample "eos_mode.gm.fs")))
      assert.same({ 0x82, 1 }, { gauge.flash:get "operation_config_a", (gauge.flash:wear()) })
      assert.near(0.4, rig:now_s(), 0.01)
    end
  end)

  it("takes lines of 100 bytes", function()
    local rig = power_on()
    rig:chip "ads7142"
    rig.i2c:play(box:write("a.gm.fs", "W: 30 28 41" .. (" 00"):rep(99)))
    assert.equal(0x18, table.remove(rig:transfers()).address)
  end)

  it("stops at a failed compare or transfer", function()
    local rig, gauge = power_on()
    gauge:write("control", 0x0020)
    expect.error("eos_mode.gm.fs:6: byte 3 read as 80, not 82", rig.i2c.play, rig.i2c, "samples/eos_mode.gm.fs")
    gauge:pin("GE"):set(0)
    expect.error("eos_mode.gm.fs:2: the transfer failed: nack_address", rig.i2c.play, rig.i2c, "samples/eos_mode.gm.fs")
  end)

  it("that is wrong or needs the boot ROM is refused before anything is sent", function()
    local rig = power_on()
    local good = sample "eos_mode.gm.fs"
    for _, case in ipairs {
      { "a.df.fs", good, ":1: a .df.fs stream programs through the boot ROM" },
      { "A.BQ.FS", good, ":1: a .bq.fs stream programs through the boot ROM" },
      { "a.fs", good .. "W: AA 00 00 0F", ":7: this line enters the boot ROM" },
      { "a.fs", good .. "SWW: 16 00 0F00", ":7: this is an SMBus stream" },
      { "a.fs", good .. "W: AA 3E 1", ':7: "1" is not a byte' },
      { "a.fs", good .. "W: 55 3E 01", ":7: 55 is not an 8-bit write address" },
      { "a.fs", good .. "X: soon", ":7: X: takes whole milliseconds" },
      { "a.fs", "; nothing", ":1: the file holds no commands" },
    } do
      expect.error(case[1] .. case[3], rig.i2c.play, rig.i2c, box:write(case[1], case[2]))
    end
    assert.same({}, rig:transfers())
  end)
end)
