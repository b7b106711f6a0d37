-- Alarms that are raised by moving a chip's cell.
local Chip = require "gaugerig.rig.chip"

local provoke = {}

local COLDEST_C, HOTTEST_C = -60, 150 -- what cell:set takes

---@param chip gaugerig.Chip
---@param name string
---@param voltage_mv number
---@return gaugerig.Alarm
function provoke.by_voltage(chip, name, voltage_mv)
  local cell = Chip.cell(chip)
  return {
    name = name,
    provoke = function() cell:force { voltage_mv = voltage_mv } end,
    relieve = function() cell:force {} end,
  }
end

---@param chip gaugerig.Chip
---@param name string
---@param temp_c number
---@return gaugerig.Alarm? alarm nil if no cell can be that hot or cold
function provoke.by_temperature(chip, name, temp_c)
  if temp_c < COLDEST_C or temp_c > HOTTEST_C then return nil end
  local cell = Chip.cell(chip)
  local usual = cell:state()
  local may_brown_out = temp_c < 0 -- a frozen cell sags under its load
  return {
    name = name,
    provoke = function()
      if may_brown_out then cell:force { voltage_mv = usual.voltage_mv } end
      cell:set { temp_c = temp_c }
    end,
    relieve = function()
      cell:set { temp_c = usual.temp_c }
      if may_brown_out then cell:force {} end
    end,
  }
end

return provoke
