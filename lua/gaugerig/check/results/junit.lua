-- A check as JUnit XML: a test for each finding, one that is skipped for each thing not judged, and one for the rest.
local case = require "gaugerig.runner.case"
local cases = require "gaugerig.check.cases"
local errors = require "gaugerig.errors"
local junit = require "gaugerig.report.junit"
local sources_of = require "gaugerig.check.results.sources"
local summary = require "gaugerig.check.results.summary"

---@param flags { junit: string, shard: gaugerig.Shard?, strict: boolean? }
---@param check gaugerig.FinishedCheck
---@param command string that repeats the whole check
return function(flags, check, command)
  local reporter, shard = junit(flags.junit), flags.shard
  local firmware, tally = check.reference.subject.firmware, check.tally
  local function add(name, result, repeat_command)
    local test = { name = name, file = firmware, location = firmware }
    reporter.add { test = test, result = result, repeat_command = repeat_command or command }
  end
  for _, group in ipairs(check.new) do
    local result = case.result("failed", ("%s: %s"):format(cases.describe(group.case), group.finding.text))
    for _, place in ipairs(sources_of(check.reference.path, group.finding)) do
      table.insert(result.messages, "at " .. place)
    end
    add(summary.title(group), result, group.repeat_command)
  end
  for _, group in ipairs(check.known) do add(summary.title(group), case.result("skipped", "in the baseline")) end
  for _, gap in ipairs(check.gaps) do add("not judged: " .. gap.what, case.result("skipped", summary.gap_text(gap))) end
  local shard_name = shard and (", shard %d/%d"):format(shard.index, shard.count) or ""
  if tally.reached_count > 0 then
    local result = case.result "passed"
    result.output = ("%d of %d cases\n"):format(tally.clean_count, tally.case_count)
    add("cases with no finding" .. shard_name, result)
  elseif not check.new[1] then
    add("some case ran" .. shard_name, case.result("failed", "no case ran"))
  end
  if flags.strict and check.gaps[1] then
    add("everything was judged" .. shard_name, case.result("failed", "--strict, and something was not judged"))
  end
  local problem = reporter.finish {}
  if problem then errors.raise("%s", problem) end
end
