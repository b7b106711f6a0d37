-- Lists, runs and describes the cases of a check.
local corruption = require "gaugerig.check.corruption"
local names = require "gaugerig.names"
local points = require "gaugerig.check.points"
local stages = require "gaugerig.check.stages"
local trial = require "gaugerig.check.trial"

local cases = {}

---Simplest first, so that the first case to show a finding is the one to report.
---@param reference gaugerig.Reference
---@param random_count integer
---@param seed integer
---@return gaugerig.Case[]
function cases.list(reference, random_count, seed)
  local list, once = {}, {}
  for _, chip in ipairs(names.keys(reference.chips)) do
    for _, stage in ipairs(stages) do
      for _, alarm in ipairs(stage.has_alarm and reference.chips[chip].alarms or { false }) do
        table.insert(list, { stage = stage.name, chip = chip, alarm = alarm or nil })
      end
    end
    for _, fault in ipairs(reference.chips[chip].faults) do table.insert(once, fault) end
  end
  for _, point in ipairs(reference.points) do
    local has_crc = reference.chips[point.chip].has_crc
    if has_crc and point.reply_count >= 2 then table.insert(list, { corrupt = point }) end
    for _, fault in ipairs(points.faults(point, has_crc)) do table.insert(once, fault) end
  end
  for _, fault in ipairs(once) do table.insert(list, { faults = { fault } }) end
  for _, fault in ipairs(once) do
    list[#list + 1] = points.permanent(fault) and { faults = { points.permanent(fault) } }
  end
  for _, faults in ipairs(points.random_sets(once, random_count, seed)) do table.insert(list, { faults = faults }) end
  return list
end

---@param subject gaugerig.Subject
---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@return gaugerig.Outcome
---@return string? trace
function cases.run(subject, reference, case) return (case.corrupt and corruption or trial)(subject, reference, case) end

---@param case gaugerig.Case
---@return string
function cases.describe(case)
  if case.stage then
    return "after " .. names.find(stages, case.stage, "stage").story
      .. (case.alarm and (" (%s)"):format(case.alarm) or "")
  end
  if case.corrupt then
    return ("with a corrupt read %d of %s"):format(case.corrupt.nth, case.corrupt.register or case.corrupt.chip)
  end
  local parts = {}
  for index, fault in ipairs(case.faults or {}) do parts[index] = points.describe(fault) end
  return #parts > 0 and "after " .. table.concat(parts, " and ") or "with no fault"
end

return cases
