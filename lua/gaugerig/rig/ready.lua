-- Builds a rig from a rig file, or from those that the build writes for single chips with command/ready_rigs.lua.
local core = require "gaugerig.core"
local names = require "gaugerig.names"
local paths = require "gaugerig.paths"
local rig_file = require "gaugerig.formats.rig_file"

---@return string[]
local function chip_names()
  local list = {}
  for _, entry in ipairs(paths.entries(paths.fixture "chips")) do
    list[#list + 1] = entry:match "^(.+)%.rig$"
  end
  return list
end

---@param rig gaugerig.Rig an empty one
---@param chips string[]?
---@param path string?
---@return gaugerig.Rig
return function(rig, chips, path)
  if path then return rig_file.build(rig, path) end
  for _, name in ipairs(chips or {}) do
    local chip_path = paths.fixture(("chips/%s.rig"):format(name))
    if not core.file_kind(chip_path) then names.index(chip_names(), name, "I2C chip") end
    rig.parts = {}
    -- Each file numbers its pins from 0. A later chip's follow those of the one before.
    local earlier = rig._firmware_pins
    rig._firmware_pins = {}
    rig_file.build(rig, chip_path)
    local first_free = earlier[0] and #earlier + 1 or 0
    rig._firmware_pins = table.move(rig._firmware_pins, 0, #rig._firmware_pins, first_free, earlier)
  end
  return rig
end
