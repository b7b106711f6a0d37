local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"
local files = require "gaugerig.files"
local gaugerig = require "gaugerig"

describe("gaugerig check finds in the settings #long", function()
  local box = Sandbox.for_each_test()

  it("a gain outside its range, and never asks for that gain back", function()
    local output = drivers.check(box, 1, "bq_reversed_gain.c")
    expect.contains(output, "FOUND  bq35100.flash_out_of_range, bq35100.cc_gain, with no fault")
    expect.contains(output, "outside its range of 0.02 to 10")
    expect.lacks(output, "settings_after")
  end)

  it("an alarm limit that can never fire, and nothing else", function()
    local output = drivers.expect_findings(box, { "alarm_cannot_fire, lc709203f.alarm_low_cell_voltage" },
      "lc_alarm_low_byte.c", "--chip lc709203f")
    expect.contains(output, "72 mV (0x0048). The gauge stops below 2500 mV")
  end)

  it("the cell that they describe, with --chip", function()
    local output = drivers.expect_findings(box, { "wrong_unit, lc709203f.ite" }, "lc_wrong_numbers.c",
      "--chip lc709203f")
    expect.contains(output, "describe a 4.35 V cell of about 100 mAh")
  end)

  it("a profile and an APA that are not those of the rig's cell", function()
    local function with_rig(chip)
      box:write("board.rig", files.read(gaugerig.fixture("chips/" .. chip .. ".rig")))
    end
    with_rig "lc709203f"
    local output = drivers.expect_findings(box, { "wrong_setting, lc709203f.change_of_the_parameter",
      "wrong_setting, lc709203f.apa", "wrong_unit, lc709203f.ite" }, "lc_wrong_numbers.c", "--rig board.rig")
    expect.contains(output, "The rig's cell has 1000 mAh, for which the datasheet gives 0x0019.")
    with_rig "lc709205f"
    drivers.expect_findings(box, {}, "lc_boot_delay.c", "--rig board.rig")
  end)
end)
