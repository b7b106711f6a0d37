-- The HTML report of a check. The sweep is not recorded: each finding's case is played once more.
local Play = require "gaugerig.check.play"
local cases = require "gaugerig.check.cases"
local errors = require "gaugerig.errors"
local grid = require "gaugerig.check.results.html_grid"
local page = require "gaugerig.report.html.page"
local recording = require "gaugerig.report.html.recording"
local sources_of = require "gaugerig.check.results.sources"
local summary = require "gaugerig.check.results.summary"

---A wrong number is told in full by its message, and a setting shows in the traffic of the start-up.
---@param reference gaugerig.Reference
---@param group gaugerig.Group
---@return gaugerig.Recording[]
local function record(reference, group)
  recording.enable()
  if next(group.case) then
    cases.run(reference, group.case)
  elseif reference.warm_s and not group.finding.needs_ranges then
    local play <close> = Play.new(reference.subject)
    play:run_to(reference.warm_s + reference.period_s)
  end
  local recordings = recording.take()
  for _, each in ipairs(recordings) do each.marks = each.changes end
  return recordings
end

---@param check gaugerig.FinishedCheck
---@return { heading: string, lines: string[] }[]
local function notes_of(check)
  local reference, gaps = check.reference, {}
  for index, gap in ipairs(check.gaps) do gaps[index] = summary.gap_text(gap) end
  return {
    { heading = "Not judged", lines = gaps },
    { heading = "Warnings", lines = reference.warnings },
    { heading = "Board", lines = reference.notes },
    { heading = "Outputs", lines = reference.follows or {} },
  }
end

---@param path string
---@param check gaugerig.FinishedCheck
---@param isolate gaugerig.Isolator
return function(path, check, isolate)
  local reference, items, totals = check.reference, {}, { { status = "found", count = #check.new } }
  for _, list in ipairs { check.new, check.known } do
    for _, group in ipairs(list) do
      local spread = summary.spread(group)
      table.insert(items, {
        name = summary.title(group),
        status = list == check.new and "found" or "known",
        is_failure = true,
        place = cases.describe(group.case),
        messages = { group.finding.text, spread and ("It shows in %s."):format(spread) },
        sources = sources_of(reference.path, group.finding),
        repeat_command = group.repeat_command,
        recordings = (isolate(function() return { recordings = record(reference, group) } end) or {}).recordings,
      })
    end
  end
  if check.known[1] then table.insert(totals, { status = "known", count = #check.known }) end
  if check.gaps[1] then table.insert(totals, { status = "not judged", count = #check.gaps }) end
  local problem = page.write(path, {
    title = "gaugerig check " .. reference.subject.firmware,
    overview = true,
    totals = totals,
    items = items,
    notes = notes_of(check),
    coverage = reference.is_usable and summary.coverage(reference, check.tally) or nil,
    grid = check.played[1] and grid(check.played, reference.points) or nil,
  })
  if problem then errors.raise("%s", problem) end
end
