-- Runs the work of a check in child processes, so that no firmware can harm the report.
local Play = require "gaugerig.check.play"
local cases = require "gaugerig.check.cases"
local checkpoint = require "gaugerig.check.cases.checkpoint"
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local forks = require "gaugerig.runner.forks"
local points = require "gaugerig.check.play.points"
local progress = require "gaugerig.check.results.progress"

local sweep = {}

local LONGEST_PIECE_S = 900

---@class gaugerig.Tally
---@field case_count integer
---@field reached_count integer
---@field clean_count integer
---@field left_out_count integer
---@field gaps gaugerig.Gap[]

---@param work table a gaugerig.ForkedWork but for its time-out and its failures
---@param deadline_s number?
local function in_forks(work, deadline_s)
  local run = work.run
  local function left_out() return deadline_s and core.monotonic_s() > deadline_s and { is_left_out = true } or nil end
  work.timeout_s = math.ceil(math.min(LONGEST_PIECE_S, math.max((deadline_s or math.huge) - core.monotonic_s(), 0) + 1))
  work.without_fork = left_out
  function work.run(index)
    local ok, result = pcall(run, index)
    return ok and result or result == Play.OUT_OF_TIME and left_out() or { problem = tostring(result) }
  end
  function work.failed(message)
    local crash = { id = "crash", subject = "", text = "It damaged the process that ran it: " .. message .. "." }
    return left_out() or { reached = true, findings = { crash }, has_died = true }
  end
  forks.run(work)
end

---@param run fun(): table
---@param deadline_s number?
---@param on_wait function?
---@return table
local function in_fork(run, deadline_s, on_wait)
  local outcome
  in_forks({ count = 1, jobs = 1, run = run, on_wait = on_wait, on_result = function(_, result) outcome = result end },
    deadline_s)
  if outcome.problem then errors.raise("%s", outcome.problem) end
  return outcome
end

---@param deadline_s number?
---@return gaugerig.Isolator isolate it returns nothing at all once the time has run out
function sweep.isolator(deadline_s)
  return function(work)
    local result = in_fork(work, deadline_s, function()
      progress.show(function() return "Learning what the firmware does" end)
    end)
    progress.clear()
    if result.has_died then return nil, result.findings[1] end
    return not result.is_left_out and result or nil
  end
end

---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@param ledger gaugerig.Ledger
---@return gaugerig.Outcome
local function run_case(reference, case, ledger)
  local point = checkpoint.point_for(reference, case)
  local outcome = point and checkpoint.run(reference, case, point, function(work)
    return in_fork(work, reference.subject.deadline_s)
  end)
  -- A finding's scenario starts from boot, and so must the run that reports it.
  if outcome and not ledger:has_news(outcome.findings or {}) then return outcome end
  checkpoint.release()
  return cases.run(reference, case)
end

---@param reference gaugerig.Reference
---@param list gaugerig.Sequence
---@param entries { index: integer, findings: gaugerig.Finding[] }[] cases with several faults that found something
---@param ledger gaugerig.Ledger
local function shrink(reference, list, entries, ledger)
  local function findings_with(faults)
    local function run() return cases.run(reference, { faults = faults }) end
    return in_fork(run, reference.subject.deadline_s).findings
  end
  for _, entry in ipairs(entries) do
    local function still_fails(faults)
      local first = (findings_with(faults) or {})[1]
      return first ~= nil and first.id:gsub("_after_.*", "") == entry.findings[1].id:gsub("_after_.*", "")
    end
    local faults = points.shrink(list.at(entry.index).faults, still_fails)
    ledger:add(findings_with(faults) or entry.findings, { faults = faults })
  end
end

---@param reference gaugerig.Reference
---@param list gaugerig.Sequence of cases
---@param jobs integer
---@param ledger gaugerig.Ledger
---@param played gaugerig.Case[]? gets every case, with its outcome
---@return gaugerig.Tally
function sweep.run(reference, list, jobs, ledger, played)
  local to_shrink, has_gap, show = {}, {}, progress.of_cases(list.count)
  local tally = { case_count = list.count, reached_count = 0, clean_count = 0, left_out_count = 0, gaps = {} }

  local function take(index, outcome)
    local findings, gap = outcome.findings or {}, outcome.gap
    local case = (findings[1] or played or outcome.problem) and list.at(index)
    if outcome.problem then errors.raise("%s: %s", cases.describe(case), outcome.problem) end
    tally.reached_count = tally.reached_count + (outcome.reached and 1 or 0)
    tally.clean_count = tally.clean_count + (outcome.reached and not findings[1] and 1 or 0)
    tally.left_out_count = tally.left_out_count + (outcome.is_left_out and 1 or 0)
    if gap and not has_gap[gap.what] then has_gap[gap.what], tally.gaps[#tally.gaps + 1] = true, gap end
    if played then
      played[index], case.reached, case.finding_id = case, outcome.reached, findings[1] and findings[1].id
    end
    if findings[1] and case.faults and case.faults[2] then
      table.insert(to_shrink, { index = index, findings = findings })
    elseif findings[1] then
      ledger:add(findings, case)
    end
    show(index)
  end

  in_forks({
    count = list.count,
    jobs = jobs,
    -- A crash may have damaged the process, and a finding must not owe anything to an earlier case.
    needs_own_process = reference.is_in_process and function(outcome)
      local findings = outcome.findings or {}
      return outcome.problem ~= nil or ledger:has_news(findings) or findings[1] ~= nil and findings[1].id == "crash"
    end,
    run = function(index) return run_case(reference, list.at(index), ledger) end,
    on_result = take,
  }, reference.subject.deadline_s)
  shrink(reference, list, to_shrink, ledger)
  return tally
end

return sweep
