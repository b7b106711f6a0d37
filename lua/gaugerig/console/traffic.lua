-- Prints a rig's events as they happen.
local line_editor = require("gaugerig.core").line_editor

---@class gaugerig.Traffic
---@field level "all"|"faults"|"output"|"off"
---@field transfer_count integer
---@field _core userdata
---@field _seen_count integer
---@field _recent string[]
local Traffic = { levels = { "all", "faults", "output", "off" } }
Traffic.__index = Traffic

-- A transfer enters the trace at its end but is sorted by its start, so it can land among lines already shown.
local OVERLAP_LINES = 32
local other_kinds = { pin = true, printed = true, violation = true, rig = true }

---@param rig gaugerig.Rig
---@return gaugerig.Traffic
function Traffic.new(rig)
  return setmetatable({ level = "all", transfer_count = 0, _core = rig._core, _seen_count = 0, _recent = {} }, Traffic)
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
  local new_count = select(3, self._core:trace_lines(self._seen_count)) - self._seen_count
  if new_count == 0 then return 0 end
  local lines, dropped_count, total_count = self._core:trace_lines(self._seen_count - #self._recent)
  local seen, shown = {}, {}
  if dropped_count > self._seen_count and self.level ~= "off" then
    shown[1] = ("(%d events were not shown)"):format(dropped_count - self._seen_count)
  end
  for _, line in ipairs(self._recent) do seen[line] = (seen[line] or 0) + 1 end
  for _, line in ipairs(lines) do
    if (seen[line] or 0) > 0 then
      seen[line] = seen[line] - 1
    else
      local kind = line:match "^%s*%S+%s+(%S+)"
      if not other_kinds[kind] then self.transfer_count = self.transfer_count + 1 end
      if self:_wants(line, kind) then table.insert(shown, line) end
    end
  end
  self._seen_count = total_count
  self._recent = table.move(lines, math.max(#lines - OVERLAP_LINES + 1, 1), #lines, 1, {})
  if #shown > 0 then line_editor.show(table.concat(shown, "\n") .. "\n") end
  return new_count
end

return Traffic
