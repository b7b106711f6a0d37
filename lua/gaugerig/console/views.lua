-- Tables of a rig's state. Making one changes nothing.
local Chip = require "gaugerig.rig.chip"
local Fault = require "gaugerig.rig.fault"
local names = require "gaugerig.names"

local views = {}

local units = { mv = "mV", ma = "mA", mah = "mAh", pct = "%", c = "C", mohm = "mOhm" }

---@param chip gaugerig.Chip
---@param label string
---@param filter string part of a register's name
---@return string? text nil if no register matches
function views.registers(chip, label, filter)
  local lines = { ("%s (%s)"):format(label, chip.name) }
  for _, row in ipairs(Chip.type(chip).registers or {}) do
    if row.name:find(filter, 1, true) then
      local value, text = row.access ~= "W" and Chip.peek_code(chip, row.code), "write-only"
      if value then
        text = ("0x%0" .. 2 * row.size_bytes .. "X"):format(value & (1 << 8 * row.size_bytes) - 1)
        if row.unit then text = ("%-10s %d %s%s"):format(text, value, row.unit:find "^%d" and "x " or "", row.unit) end
      elseif row.access ~= "W" then
        text = "no value"
      end
      table.insert(lines, ("  0x%02X  %-32s %-3s  %s"):format(row.code, row.name, row.access, text))
    end
  end
  return #lines > 1 and table.concat(lines, "\n") or nil
end

---@param cell gaugerig.Cell
---@param label string
---@return string
function views.cell(cell, label)
  local lines, state = { label }, cell:state()
  for _, key in ipairs(names.keys(state)) do
    local stem, suffix = key:match "^(.+)_(%a+)$"
    table.insert(lines, units[suffix] and ("  %-12s %10.3f %s"):format(stem, state[key], units[suffix])
      or ("  %-12s %10s"):format(key, state[key]))
  end
  return table.concat(lines, "\n")
end

---@param fault gaugerig.Fault
---@param number integer
---@return string
function views.fault(fault, number)
  return ("faults[%d]  %s  fired: %d"):format(number, Fault.describe(fault), fault:fired())
end

return views
