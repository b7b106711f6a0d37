-- What `check` prints. Each line is flushed, so that a finding shows in a log as soon as it is found.
local cases = require "gaugerig.check.cases"
local notation = require "gaugerig.check.play.notation"
local progress = require "gaugerig.check.results.progress"
local sources_of = require "gaugerig.check.results.sources"
local summary = require "gaugerig.check.results.summary"
local text = require "gaugerig.report.text"

local terminal = {}

---@param format string
---@param ... any
local function say(format, ...)
  progress.clear()
  io.stdout:write(text.printable(format:format(...)), "\n"):flush()
end

---@param reference gaugerig.Reference
function terminal.board(reference)
  if reference.notes[1] then say("Board: %s.", table.concat(reference.notes, "; ")) end
end

---@param reference gaugerig.Reference
function terminal.outputs(reference)
  for index, line in ipairs(reference.follows or {}) do say("%s %s", index == 1 and "Outputs:" or "        ", line) end
end

---@param reference gaugerig.Reference
---@param group gaugerig.Group
function terminal.finding(reference, group)
  say("FOUND  %s, %s", summary.title(group), cases.describe(group.case))
  say("  %s", group.finding.text:gsub("\n", "\n  "))
  local sources = sources_of(reference.path, group.finding)
  local lead = group.finding.is_site_of_fault and "The fault struck at" or "At"
  if sources[1] then say("  %s %s", lead, table.concat(sources, ", from ")) end
  say("  %s", group.repeat_command)
end

---@param check gaugerig.FinishedCheck
function terminal.conclusion(check)
  for _, group in ipairs(check.known) do say("known  %s, %s", summary.title(group), cases.describe(group.case)) end
  for _, group in ipairs(check.new) do
    if summary.spread(group) then say("In all: %s in %s.", group.id, summary.spread(group)) end
  end
  for _, warning in ipairs(check.reference.warnings) do say("Warning: %s.", warning) end
  for _, gap in ipairs(check.gaps) do say("Not judged: %s", summary.gap_text(gap)) end
  if check.reference.is_usable then say("%s", summary.coverage(check.reference, check.tally)) end
  say("%s%s%s.%s", notation.count(#check.new, "new finding"),
    check.known[1] and (", %d known"):format(#check.known) or "",
    check.gaps[1] and (", %d not judged"):format(#check.gaps) or "",
    check.tally.reached_count == 0 and not check.new[1] and " No case ran, so this is no pass." or "")
end

---@param count integer
---@param path string
function terminal.accepted(count, path) say("Added %s to %s.", notation.count(count, "finding"), path) end

return terminal
