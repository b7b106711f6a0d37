-- Sorts broken rules into those that a capture proves and those that rest on something it does not show.
local catalogue = require "gaugerig.catalogue"

local rules = {}

---@class gaugerig.BrokenRule
---@field violation gaugerig.Violation the first
---@field count integer
---@field line integer
---@field time_s number?
---@field lacks ("history"|"times"|"board"|"cell")?

---@param rule_name string
---@param shows table<string, boolean>
---@return string?
local function first_lack(rule_name, shows)
  local rule = catalogue.bus_rule_named[rule_name]
  -- A capture shows nothing of a part that is not on the bus.
  if not rule then return "cell" end
  for _, need in ipairs { "history", "times", "board", "cell" } do
    if rule["rests_on_" .. need] and not shows[need] then return need end
  end
end

---@param rig gaugerig.Rig
---@param played { rig_s: number, transfer: gaugerig.CapturedTransfer }[]
---@param shows table<string, boolean>
---@param broken gaugerig.BrokenRule[] added to
function rules.judge(rig, played, shows, broken)
  local index = 1
  for _, violation in ipairs(rig:violations()) do
    while played[index + 1] and played[index + 1].rig_s < violation.time_s do index = index + 1 end
    local transfer = played[index] and played[index].transfer
    if transfer and not transfer.by_script then
      local entry
      for _, earlier in ipairs(broken) do
        if earlier.violation.rule == violation.rule then entry = earlier end
      end
      if not entry then
        local first = transfer.messages[1]
        entry = { violation = violation, count = 0, line = first.line, time_s = first.time_s }
        entry.lacks = first_lack(violation.rule, shows)
        table.insert(broken, entry)
      end
      entry.count = entry.count + violation.count
    end
  end
end

return rules
