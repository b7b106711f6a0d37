-- Prints a rig's events as they happen.
local Rig = require "gaugerig.rig"
local line_editor = require("gaugerig.core").line_editor

---@class gaugerig.Traffic
---@field level "all"|"faults"|"output"|"off"
---@field transfer_count integer
---@field _inbox userdata
local Traffic = { levels = { "all", "faults", "output", "off" } }
Traffic.__index = Traffic

local other_kinds = { pin = true, printed = true, violation = true, rig = true }

---@param rig gaugerig.Rig
---@return gaugerig.Traffic
function Traffic.new(rig)
  return setmetatable({ level = "all", transfer_count = 0, _inbox = Rig.core(rig):subscribe() }, Traffic)
end

---@param line string
---@param kind string
---@return boolean
function Traffic:_wants(line, kind)
  if self.level == "output" then return kind == "printed" end
  if self.level == "faults" then
    return kind == "violation" or (not other_kinds[kind] and (line:find "  %-> " or line:find "%(fault: ") ~= nil)
  end
  return self.level == "all"
end

---@return integer new_count
function Traffic:flush()
  local lines, dropped_count = self._inbox:lines()
  local new_count, shown = self._inbox:clear(), {}
  if dropped_count > 0 and self.level ~= "off" then shown[1] = ("(%d events were not shown)"):format(dropped_count) end
  for _, line in ipairs(lines) do
    local kind = line:match "^%s*%S+%s+(%S+)"
    if not other_kinds[kind] then self.transfer_count = self.transfer_count + 1 end
    if self:_wants(line, kind) then table.insert(shown, line) end
  end
  if #shown > 0 then line_editor.show(table.concat(shown, "\n") .. "\n") end
  return new_count
end

return Traffic
