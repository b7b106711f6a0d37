-- Matches a capture's signals to the pins that a controller drives.
local Chip = require "gaugerig.rig.chip"
local Rig = require "gaugerig.rig"

local inputs = {}

---The pin's name must end the signal's. Where two chips have such a pin, the chip's must come before it.
---@param rig gaugerig.Rig
---@param signal string such as "GE" or "top.bq35100_GE"
---@return gaugerig.Chip?
---@return string? pin
function inputs.find(rig, signal)
  local words, found = "_" .. signal:lower():gsub("%W", "_"), {}
  local function ends_with(name) return words:find("_" .. name:lower():gsub("%W", "_") .. "$") end
  for _, chip in ipairs(Rig.chips(rig)) do
    for _, pin in ipairs(Chip.type(chip).pins) do
      if not Chip.type(chip).is_output[pin] and ends_with(pin) then
        if ends_with(chip.name .. "_" .. pin) then return chip, pin end
        table.insert(found, { chip, pin })
      end
    end
  end
  if #found == 1 then return table.unpack(found[1]) end
end

return inputs
