-- What a rig holds against its test at the end: dead or idle firmware, and the harness's objections.
local verdict = {}

---@class gaugerig.Problem
---@field message string
---@field location string?
---@field time_s number? when a rule was first broken
---@field violation_index integer?
---@field unfinished boolean? something did not happen, which says little if the test stopped early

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
  for _, objection in ipairs(rig._core:objections()) do
    if objection.is_warning then
      table.insert(warnings, objection.message)
    else
      table.insert(problems, objection)
    end
  end
  return { problems = problems, warnings = warnings }
end

return verdict
