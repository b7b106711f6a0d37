-- The HTML report of a check. The sweep is not recorded: each finding's case is played once more.
local cases = require "gaugerig.check.cases"
local errors = require "gaugerig.errors"
local grid = require "gaugerig.check.html_grid"
local learn = require "gaugerig.check.reference"
local page = require "gaugerig.report.html.page"
local recording = require "gaugerig.report.html.recording"
local summary = require "gaugerig.check.summary"
local sweep = require "gaugerig.check.sweep"

---@class gaugerig.FinishedCheck
---@field subject gaugerig.Subject
---@field rig gaugerig.Rig
---@field reference gaugerig.Reference
---@field list gaugerig.Case[]
---@field groups gaugerig.Group[]
---@field tally gaugerig.Tally
---@field accepted table<string, any> by the finding's id

---@param check gaugerig.FinishedCheck
---@param case gaugerig.Case empty for a finding that needs no fault
---@return gaugerig.Recording[] recordings none if the case kills its process
local function record(check, case)
  return sweep.in_fork(function()
    recording.enable()
    if next(case) then cases.run(check.subject, check.reference, case) else learn(check.subject, 1) end
    local recordings = recording.take()
    for _, each in ipairs(recordings) do each.marks = each.changes end
    return { recordings = recordings }
  end).recordings or {}
end

---@param check gaugerig.FinishedCheck
---@return { heading: string, lines: string[] }[]
local function notes_of(check)
  local reference, rig = check.reference, check.rig
  if not reference.is_usable then
    return { { heading = "Not judged", lines = { "any fault, since the firmware does not work without one" } } }
  end
  return {
    { heading = "Not judged", lines = summary.not_judged(reference, rig) },
    { heading = "Warnings", lines = reference.warnings },
  }
end

---@param path string
---@param check gaugerig.FinishedCheck
return function(path, check)
  local new, known = {}, {}
  for _, group in ipairs(check.groups) do
    local is_new = not check.accepted[group.finding.id]
    table.insert(is_new and new or known, {
      name = group.finding.id,
      status = is_new and "found" or "known",
      is_failure = true,
      place = cases.describe(group.case) .. (group.count > 1 and (", and in %d more"):format(group.count - 1) or ""),
      messages = { group.finding.text },
      repeat_command = group.repeat_command,
      recordings = record(check, group.case),
    })
  end
  local notes, totals = notes_of(check), { { status = "found", count = #new } }
  if #known > 0 then table.insert(totals, { status = "known", count = #known }) end
  if #notes[1].lines > 0 then table.insert(totals, { status = "not judged", count = #notes[1].lines }) end
  local problem = page.write(path, {
    title = "gaugerig check " .. check.subject.firmware,
    overview = true,
    totals = totals,
    items = table.move(known, 1, #known, #new + 1, new),
    notes = notes,
    coverage = check.reference.is_usable and summary.coverage(check.reference, check.rig, check.tally) or nil,
    grid = #check.list > 0 and grid(check.list, check.reference.points) or nil,
  })
  if problem then errors.raise("%s", problem) end
end
