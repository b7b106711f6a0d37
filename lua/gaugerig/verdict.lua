-- What a rig holds against its test at the end: dead firmware, broken rules and faults that never fired.
local verdict = {}

---@class gaugerig.Problem
---@field message string
---@field location string?
---@field time_s number? when a rule was first broken
---@field violation_index integer?
---@field unfinished boolean? something did not happen, which says little if the test stopped early

---@param violation gaugerig.Violation
---@param count integer
---@return string
local function describe(violation, count)
  return ("%s at %.3f s%s: %s.\n%s (%s)."):format(violation.rule, violation.time_s,
    count > 1 and (" (%d times in all)"):format(count) or "", violation.message, violation.advice, violation.reference)
end

---@param rig gaugerig.Rig
---@param problems gaugerig.Problem[]
---@param warnings string[]
local function judge_violations(rig, problems, warnings)
  local seen, firsts, counts = {}, {}, {}
  for index, violation in ipairs(rig:violations()) do
    local rule = violation.rule
    seen[rule] = true
    if violation.source == "firmware" and not rig._allowed[rule] then
      if not counts[rule] then table.insert(firsts, { index, violation }) end
      counts[rule] = (counts[rule] or 0) + violation.count
    end
  end
  for _, first in ipairs(firsts) do
    local index, violation = table.unpack(first)
    local message = describe(violation, counts[violation.rule])
    if violation.severity == "error" then
      table.insert(problems, { message = message, time_s = violation.time_s, violation_index = index })
    else
      table.insert(warnings, message)
    end
  end
  for _, expected in ipairs(rig._expected) do
    if not seen[expected.rule] then
      local message = ("%s was expected, but the rule was never broken."):format(expected.rule)
      table.insert(problems, { message = message, location = expected.location, unfinished = true })
    end
  end
end

---@param rig gaugerig.Rig
---@return { problems: gaugerig.Problem[], warnings: string[] }
function verdict.judge(rig)
  local problems, warnings = {}, {}
  for _, firmware in ipairs(rig._firmware) do
    local failure = firmware:_failure()
    local idleness, has_main = firmware:_why_idle()
    if failure then
      table.insert(problems, { message = failure })
    elseif has_main then
      table.insert(warnings, idleness)
    elseif idleness then
      table.insert(problems, { message = idleness, unfinished = true })
    end
  end
  judge_violations(rig, problems, warnings)
  for _, fault in ipairs(rig._faults) do
    local reason = fault:_why_unused()
    if reason then
      table.insert(problems, { message = reason, location = fault._location or nil, unfinished = true })
    end
  end
  return { problems = problems, warnings = warnings }
end

return verdict
