-- Builds a rig from a rig file, or from those that the build writes for single chips with command/ready_rigs.lua.
local Rig = require "gaugerig.rig"
local core = require "gaugerig.core"
local names = require "gaugerig.names"
local paths = require "gaugerig.paths"
local rig_file = require "gaugerig.formats.rig_file"

local ready = {}

-- The parts of a ready rig, unless the chip's file names its own.
ready.CELL_PART, ready.CHIP_PART = "battery", "gauge"

---@return string[]
local function chip_names()
  local list = {}
  for _, entry in ipairs(paths.entries(paths.fixture "chips")) do
    list[#list + 1] = entry:match "^(.+)%.rig$"
  end
  return list
end

---@param rig gaugerig.Rig an empty one
---@param path string
---@param changes table<string, table>?
---@return gaugerig.Rig
function ready.load(rig, path, changes)
  Rig.backplane(rig).firmware_pins = rig_file.build(rig, path, changes)
  return rig
end

---@param rig gaugerig.Rig an empty one
---@param chips string[]?
---@param path string? in place of the chips
---@param changes table<string, table>[]? for each of the chips, options to add to its parts
---@return gaugerig.Rig
function ready.build(rig, chips, path, changes)
  if path then return ready.load(rig, path) end
  local all_pins = Rig.backplane(rig).firmware_pins
  for place, name in ipairs(chips or {}) do
    local chip_path = paths.fixture(("chips/%s.rig"):format(name))
    if not core.file_kind(chip_path) then names.index(chip_names(), name, "I2C chip") end
    rig.parts = {}
    -- Each file numbers its pins from 0. A later chip's follow those of the one before.
    local pins = rig_file.build(rig, chip_path, changes and changes[place])
    table.move(pins, 0, #pins, all_pins[0] and #all_pins + 1 or 0, all_pins)
  end
  return rig
end

return ready
