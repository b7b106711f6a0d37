local Sandbox = require "sandbox"
local expect = require "expect"
local resavings = require "resavings"
local rigs = require "rigs"

local sample = Sandbox.sample

local function new_flash() return select(2, rigs.bq35100("300ms", 36)).flash end

describe("a .gg.csv file", function()
  local box = Sandbox.for_each_test()

  local function check_import(text)
    local flash = new_flash()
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
    local flash = new_flash()
    flash:import(box:write("a.gg.csv", "* Field Order: Parameter Value, Help, Parameter name, Display Units\n"
      .. '2.45,"a, ""b""",Flash Update OK Voltage,V'))
    assert.equal(2450, flash:get "flash_update_ok_voltage")
  end)

  it("converts ohms, a Celsius value for a kelvin field, and flags", function()
    local flash = new_flash()
    flash:import(box:write("a.gg.csv", "a,b,Ra 0,3,Ohm\na,b,Default Temperature,20.0,degC\na,b,Alert Config,12,Flag\n"))
    assert.same({ 3000, 2932, 0x12 }, { flash:get "ra_0", flash:get "default_temperature", flash:get "alert_config" })
  end)

  it("that is wrong is refused with its line, and changes nothing", function()
    local flash, good = new_flash(), sample "meter.gg.csv"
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
