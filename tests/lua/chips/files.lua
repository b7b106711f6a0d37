-- The files in lua/gaugerig/chips/, and the rig files that the build makes from them.
local catalogue = require "gaugerig.catalogue"
local chip_file = require "gaugerig.chips"
local files = require "gaugerig.files"
local gaugerig = require "gaugerig"
local names = require "gaugerig.names"
local paths = require "gaugerig.paths"

-- Scenarios and projects depend on the names of the parts and the numbers of the pins.
local GAUGE = [[
cell "battery" { capacity_mah = 1000, soc_pct = 60 }
chip "gauge" { type = "NAME", cell = "battery" }
firmware_pins { [0] = "gauge.ALARMB" }
]]
local released_rigs = {
  lc709205f = GAUGE, lc709204f = GAUGE, lc709203f = GAUGE,
  ads7142 = [[
chip "monitor" { type = "NAME", ain0_mv = 1100, ain1_mv = 2200 }
firmware_pins { [0] = "monitor.ALERT", [1] = "monitor.BUSY" }
]],
  bq35100 = [[
cell "battery" { chemistry = "li-socl2" }
chip "gauge" { type = "NAME", cell = "battery" }
pin_levels { ["gauge.GE"] = 1 }
firmware_pins { [0] = "gauge.GE", [1] = "gauge.ALERT" }
]],
  charger = [[
cell "battery" { capacity_mah = 200, soc_pct = 30 }
chip "charger" { type = "NAME", cell = "battery", port = "dcp" }
firmware_pins { [0] = "charger.STAT" }
]],
}

describe("the chips' files", function()
  it("are each named after a family, and hold only fields that are read", function()
    local fields = {
      "ready_rig", "inputs", "ranges", "alarms", "latched", "harm", "is_busy", "alarm_pin", "fit", "variants",
      "mistakes", "mismatches", "watch", "calibrated",
    }
    for _, entry in ipairs(paths.entries(paths.shared "lua/gaugerig/chips")) do
      if entry ~= "init.lua" and entry ~= "common" then
        local chip_type = names.find(catalogue.chips, (entry:gsub("%.lua$", "")), "chip")
        assert.equal(chip_type.family, chip_type.name)
        assert.is_not_nil(next(chip_file(chip_type)))
        for field in pairs(chip_file(chip_type)) do names.index(fields, field, "field of " .. entry) end
      end
    end
  end)

  it("give a rig that loads for each I2C chip, and for no other", function()
    for _, chip_type in ipairs(catalogue.chips) do
      local has_rig, path = pcall(gaugerig.fixture, ("chips/%s.rig"):format(chip_type.name))
      assert.equal(chip_type.on_bus, has_rig, chip_type.name)
      if has_rig then assert.is_not_nil(next(gaugerig.load(path).parts)) end
    end
  end)

  it("give the released rigs, letter for letter", function()
    for name, parts in pairs(released_rigs) do
      local text = ("-- What --chip NAME builds.\ngaugerig_rig(1)\n\n" .. parts):gsub("NAME", name)
      assert.equal(text, (files.read(gaugerig.fixture(("chips/%s.rig"):format(name)))))
    end
  end)
end)
