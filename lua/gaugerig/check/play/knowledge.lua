-- What `check` knows of a chip: what its tables say, and what its file in chips/ adds.
local Chip = require "gaugerig.rig.chip"
local chip_file = require "gaugerig.chips"

---@class gaugerig.ChipKnowledge: gaugerig.ChipFile with a default for each function that returns a list
---@field has_crc boolean
---@field settings fun(chip: gaugerig.Chip): table<string, any> what firmware sets up, and the chip then keeps

local function none() return {} end

---Each case reads the settings many times, so the tables are searched only once.
---@param chip_type gaugerig.ChipType
---@return fun(chip: gaugerig.Chip): table<string, any>
local function settings_reader(chip_type)
  local codes, flash_names = {}, {}
  for _, row in ipairs(chip_type.registers or {}) do
    if row.kind == "setting" then codes[row.name] = row.code end
  end
  for _, field in ipairs(chip_type.flash and chip_type.flash.fields or {}) do
    if field.address < chip_type.flash_settings_end then table.insert(flash_names, field.name) end
  end
  return function(chip)
    local values = {}
    for name, code in pairs(codes) do values[name] = Chip.peek_code(chip, code) end
    for _, name in ipairs(flash_names) do values[name] = chip.flash:get(name) end
    return values
  end
end

---@param chip_type gaugerig.ChipType
---@return gaugerig.ChipKnowledge
local function gather(chip_type)
  local knowledge = { has_crc = chip_type.has_crc or false, settings = settings_reader(chip_type), inputs = {},
    ranges = {}, calibrated = {}, alarms = none, variants = none, mistakes = none, mismatches = none }
  for key, value in pairs(chip_file(chip_type)) do knowledge[key] = value end
  return knowledge
end

---@type table<gaugerig.ChipType, gaugerig.ChipKnowledge>
local gathered = {}

---@param chip gaugerig.Chip
---@return gaugerig.ChipKnowledge
return function(chip)
  local chip_type = Chip.type(chip)
  if not gathered[chip_type] then gathered[chip_type] = gather(chip_type) end
  return gathered[chip_type]
end
