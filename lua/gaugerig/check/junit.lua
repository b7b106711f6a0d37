-- A check as JUnit XML: a test for each finding, and one for all the cases that found nothing.
local case = require "gaugerig.runner.case"
local cases = require "gaugerig.check.cases"
local errors = require "gaugerig.errors"
local junit = require "gaugerig.report.junit"

---@param path string
---@param check gaugerig.FinishedCheck
---@param shard gaugerig.Shard?
return function(path, check, shard)
  local reporter = junit(path)
  local function add(name, result, repeat_command)
    local test = { name = name, file = check.subject.firmware, location = check.subject.firmware }
    reporter.add { test = test, result = result, repeat_command = repeat_command }
  end
  for _, group in ipairs(check.groups) do
    local id = group.finding.id
    add(id, check.accepted[id] and case.result("skipped", "in the baseline")
      or case.result("failed", ("%s: %s"):format(cases.describe(group.case), group.finding.text)), group.repeat_command)
  end
  if check.reference.is_usable then
    local result = case.result "passed"
    result.output = ("%d of %d cases\n"):format(check.tally.clean_count, check.tally.case_count)
    add("cases with no finding" .. (shard and (", shard %d/%d"):format(shard.index, shard.count) or ""), result)
  end
  local problem = reporter.finish {}
  if problem then errors.raise("%s", problem) end
end
