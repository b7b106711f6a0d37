-- Starts a case from a copy of a run that has already reached its transfer, where that is cheaper than a boot.
local Play = require "gaugerig.check.play"
local subjects = require "gaugerig.check.play.subjects"
local trial = require "gaugerig.check.cases.trial"

local checkpoint = {}

-- About twice what a fork costs.
local LEAST_SAVING = 3e6
local JUST_BEFORE_S = 1e-7

---@type { play: gaugerig.Play, reference: gaugerig.Reference }?
local trunk

---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@return gaugerig.Point? point that its one fault is aimed at, if that lies deep enough in the run
function checkpoint.point_for(reference, case)
  local fault = reference.is_in_process and case.faults and not case.faults[2] and case.faults[1]
  for _, point in ipairs(fault and fault.register and reference.points or {}) do
    local is_aimed_at = point.effort >= LEAST_SAVING and point.nth == fault.nth and point.register == fault.register
    if is_aimed_at and point.chip == fault.chip and point.direction == fault.direction then return point end
  end
end

---Firmware shares its statics with its file, so a case from boot needs the trunk gone.
function checkpoint.release()
  local _ <close> = trunk and trunk.play
  trunk = nil
end

---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@param point gaugerig.Point
---@param in_fork fun(work: fun(): gaugerig.Outcome): gaugerig.Outcome
---@return gaugerig.Outcome
function checkpoint.run(reference, case, point, in_fork)
  local start_s = point.time_s - JUST_BEFORE_S
  if trunk and (trunk.reference ~= reference or trunk.play:now_s() > point.time_s) then checkpoint.release() end
  trunk = trunk or { play = Play.new(reference.subject), reference = reference }
  trunk.play:run_to(start_s)
  return in_fork(function()
    trunk.play:inject { subjects.with(case.faults[1], { nth = 1 }) }
    return trial.of_faults(trunk.play, reference, case)
  end)
end

return checkpoint
