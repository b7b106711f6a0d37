-- What a rig holds against its test at the end: dead or idle firmware, and the harness's objections.
local Firmware = require "gaugerig.rig.firmware"
local class = require "gaugerig.rig.class"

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
  local backplane, problems, warnings = class.backplane_of(rig), {}, {}
  for _, firmware in ipairs(backplane.firmware) do
    local failure = Firmware.failure(firmware)
    local idleness, has_main = Firmware.why_idle(firmware)
    if failure then
      table.insert(problems, { message = failure })
    elseif has_main then
      table.insert(warnings, idleness)
    elseif idleness then
      table.insert(problems, { message = idleness, unfinished = true })
    end
  end
  for _, objection in ipairs(backplane.core:objections()) do
    if objection.is_warning then
      table.insert(warnings, objection.message)
    else
      table.insert(problems, objection)
    end
  end
  return { problems = problems, warnings = warnings }
end

return verdict
