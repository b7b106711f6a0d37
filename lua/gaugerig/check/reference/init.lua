-- All that `check` learns of the firmware before it tries any fault.
local board = require "gaugerig.check.learn.board"
local calibration = require "gaugerig.check.reference.calibration"
local clean_run = require "gaugerig.check.reference.clean_run"
local core = require "gaugerig.core"
local subjects = require "gaugerig.check.play.subjects"

---Runs one part of the work. If that kills its process, there is only the finding, and if the time runs
---out there is nothing.
---@alias gaugerig.Isolator fun(work: fun(): table): table?, gaugerig.Finding?

---@param subject gaugerig.Subject
---@param finding gaugerig.Finding?
---@return gaugerig.Reference
local function unusable(subject, finding)
  return { subject = subject, findings = { finding }, notes = {}, gaps = {}, warnings = {}, is_usable = false,
    is_cut_short = not finding }
end

---@param work fun(): table
---@return table
local function directly(work) return work() end

---@param subject gaugerig.Subject
---@param repeats integer how many of each identical transfer to take as points
---@param isolate gaugerig.Isolator?
---@param on_progress fun(reference: gaugerig.Reference)? called before the calibration
---@return gaugerig.Reference
return function(subject, repeats, isolate, on_progress)
  isolate = isolate or directly
  local found = board.find(subject, isolate)
  subject = subjects.with(subject, found.changes)
  if subject.chips and not subject.chips[1] then
    if subject.deadline_s and core.monotonic_s() > subject.deadline_s then return unusable(subject) end
    return unusable(subject, { id = "no_traffic", subject = "",
      text = "It exchanges no data with any chip that gaugerig emulates. Give --chip to see what it tries." })
  end

  local reference, death = isolate(function() return clean_run(subject, repeats) end)
  if not reference then return unusable(subject, death) end
  reference.notes, reference.gaps = found.notes, found.gaps
  calibration.leave_out(reference)
  if on_progress then on_progress(reference) end
  if not reference.is_usable then return reference end

  local calibrated
  calibrated, death = isolate(function()
    local findings = calibration.add(reference)
    return { reference = reference, findings = findings }
  end)
  if not calibrated and not death then reference.is_usable, reference.is_cut_short = false, true end
  reference = calibrated and calibrated.reference or reference
  calibration.index(reference)
  for _, finding in ipairs(calibrated and calibrated.findings or { death }) do
    finding.needs_ranges = true
    table.insert(reference.findings, finding)
  end
  return reference
end
