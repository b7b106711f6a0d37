-- Runs the cases of a check, and groups what they find. Firmware runs only in child processes.
local cases = require "gaugerig.check.cases"
local errors = require "gaugerig.errors"
local forks = require "gaugerig.runner.forks"
local points = require "gaugerig.check.points"
local progress = require "gaugerig.check.progress"

local sweep = {}

local CASE_TIMEOUT_S = 900

---@class gaugerig.Group
---@field finding gaugerig.Finding
---@field case gaugerig.Case
---@field count integer
---@field repeat_command string? if it is new

---@class gaugerig.Tally
---@field case_count integer
---@field reached_count integer
---@field clean_count integer
---@field rules table<string, true> those that were broken

---@param work table a gaugerig.ForkedWork but for its time-out and its failures
local function in_forks(work)
  local run = work.run
  work.timeout_s = CASE_TIMEOUT_S
  function work.run(index)
    local ok, result = pcall(run, index)
    return ok and result or { problem = tostring(result) }
  end
  function work.failed(message)
    return { reached = true, finding = { id = "crash", text = "It crashed: " .. message .. "." } }
  end
  forks.run(work)
end

---@param run fun(): table
---@return table
function sweep.in_fork(run)
  local outcome
  in_forks { count = 1, jobs = 1, run = run, on_result = function(_, result) outcome = result end }
  if outcome.problem then errors.raise("%s", outcome.problem) end
  return outcome
end

---Firmware that gives up at any failed transfer has one bug, whatever made the transfer fail.
---@param id string
---@return string
function sweep.general_id(id)
  return (id:gsub("^stalls_after_.*", "stalls_after_failed_transfer")
    :gsub("^settings_after_stuck_sda", "settings_after_failed_transfer")
    :gsub("^settings_after_held_clock", "settings_after_failed_transfer"))
end

---@param subject gaugerig.Subject
---@param reference gaugerig.Reference
---@param list gaugerig.Sequence of cases
---@param jobs integer
---@param played gaugerig.Case[]? gets every case, with its outcome
---@return gaugerig.Group[]
---@return gaugerig.Tally
function sweep.run(subject, reference, list, jobs, played)
  local groups, by_id, to_shrink, show = {}, {}, {}, progress(list.count)
  local tally = { case_count = list.count, reached_count = 0, clean_count = 0, rules = {} }
  local function group_of(finding) return by_id[sweep.general_id(finding.id)] or by_id[finding.id] end
  local function add(finding, case)
    if not group_of(finding) then
      by_id[finding.id] = { finding = finding, case = case, count = 0 }
      table.insert(groups, by_id[finding.id])
    end
    group_of(finding).count = group_of(finding).count + 1
  end

  local function take(index, outcome)
    local finding = outcome.finding
    local case = (finding or played or outcome.problem) and list.at(index)
    if outcome.problem then errors.raise("%s: %s", cases.describe(case), outcome.problem) end
    tally.reached_count = tally.reached_count + (outcome.reached and 1 or 0)
    tally.clean_count = tally.clean_count + (finding and 0 or 1)
    for _, rule in ipairs(outcome.rules or {}) do tally.rules[rule] = true end
    if played then played[index], case.reached, case.finding_id = case, outcome.reached, finding and finding.id end
    if finding and case.faults and #case.faults > 1 then
      table.insert(to_shrink, index)
    elseif finding then
      add(finding, case)
    end
    show(index)
  end

  for _, finding in ipairs(reference.findings) do add(finding, {}) end
  in_forks {
    count = list.count,
    jobs = jobs,
    -- A crash may have damaged the process, and a finding must not owe anything to an earlier case.
    needs_own_process = reference.is_in_process and function(outcome)
      local finding = outcome.finding
      return outcome.problem ~= nil or (finding ~= nil and (finding.id == "crash" or not group_of(finding)))
    end,
    run = function(index) return (cases.run(subject, reference, list.at(index))) end,
    on_result = take,
  }

  local function finding_with(faults)
    return sweep.in_fork(function() return (cases.run(subject, reference, { faults = faults })) end).finding
  end
  for _, index in ipairs(to_shrink) do
    local faults = points.shrink(list.at(index).faults, function(fewer) return finding_with(fewer) ~= nil end)
    local finding = finding_with(faults)
    if finding then add(finding, { faults = faults }) end
  end
  return groups, tally
end

return sweep
