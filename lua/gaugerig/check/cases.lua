-- Lists, runs and describes the cases of a check.
local corruption = require "gaugerig.check.corruption"
local fault_sets = require "gaugerig.check.fault_sets"
local names = require "gaugerig.names"
local points = require "gaugerig.check.points"
local stages = require "gaugerig.check.stages"
local trial = require "gaugerig.check.trial"

local cases = {}

---Simplest first, so that the first case to show a finding is the one to report.
---@param reference gaugerig.Reference
---@param random_count integer
---@param seed integer
---@return gaugerig.Sequence cases
function cases.list(reference, random_count, seed)
  local list, chip_names = {}, names.keys(reference.chips)
  for _, chip in ipairs(chip_names) do
    for _, stage in ipairs(stages) do
      for _, alarm in ipairs(stage.has_alarm and reference.chips[chip].alarms or { false }) do
        table.insert(list, { stage = stage.name, chip = chip, alarm = alarm or nil })
      end
    end
  end
  for _, point in ipairs(reference.points) do
    if reference.chips[point.chip].has_crc and point.reply_count >= 2 then table.insert(list, { corrupt = point }) end
  end

  local function faults_at(place)
    local point = reference.points[place - #chip_names]
    return point and points.faults(point, reference.chips[point.chip].has_crc)
      or reference.chips[chip_names[place]].faults
  end
  local sets = fault_sets { place_count = #chip_names + #reference.points, faults_at = faults_at, permanent = true,
    random_count = random_count, seed = seed }
  return {
    count = #list + sets.count,
    at = function(index) return list[index] or { faults = sets.at(index - #list) } end,
  }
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
