-- gaugerig.sweep: a scenario's own assertions, under each fault that can strike a transfer of its clean run.
local Fault = require "gaugerig.rig.fault"
local Rig = require "gaugerig.rig"
local catalogue = require "gaugerig.catalogue"
local errors = require "gaugerig.errors"
local fault_sets = require "gaugerig.check.cases.fault_sets"
local forks = require "gaugerig.runner.forks"
local knowledge_of = require "gaugerig.check.play.knowledge"
local names = require "gaugerig.names"
local options = require "gaugerig.options"
local points = require "gaugerig.check.play.points"
local run_state = require "gaugerig.run_state"
local verdict = require "gaugerig.rig.verdict"

---@class gaugerig.SweepCase
---@field faults gaugerig.FaultSpec[] none in the clean run
---@field permanent boolean

---@class gaugerig.SweepOptions
---@field kinds string[]?
---@field permanent boolean?
---@field random integer?
---@field jobs integer?
---@field isolate boolean? false lets cases that pass share a process

local known = {
  { name = "kinds", kind = "any" },
  { name = "permanent", kind = "flag" },
  { name = "random", kind = "integer", min = 0, max = 1e7 },
  { name = "jobs", kind = "integer", min = 1, max = 256 },
  { name = "isolate", kind = "flag" },
}

local CASE_TIMEOUT_S = 60

-- The clean run is watched in slices, since an inbox keeps only so many events.
local SLICE_NS = 100000000

---Faults are armed when time first passes with firmware on the rig, since their chips must exist.
---@param scenario function
---@param faults gaugerig.FaultSpec[]
---@param on_transfer fun(transfer: gaugerig.Transfer)?
---@return string? problem
---@return gaugerig.Rig
local function attempt(scenario, faults, on_transfer)
  local rig, is_armed = Rig.new(run_state.seed), false
  local backplane = Rig.backplane(rig)
  local inbox = on_transfer and backplane.core:subscribe()
  local function record()
    for _, transfer in ipairs(is_armed and inbox:transfers() or {}) do on_transfer(transfer) end
    inbox:clear()
  end
  backplane:before_each_wait(function(end_ns)
    if on_transfer then record() end
    if not is_armed and #backplane.firmware > 0 then
      is_armed = true
      -- Not rig:inject, since a fault that is not reached is no failure here.
      for _, fault in ipairs(faults) do Fault.new(backplane, fault) end
    end
    if not on_transfer then return end_ns end
    return math.min(end_ns, math.max(backplane:now_ns() + SLICE_NS, backplane.core:next_event_ns()))
  end)

  math.randomseed(run_state.seed)
  local ok, raised = pcall(scenario, rig, {
    faults = faults, permanent = #faults == 1 and faults[1].times == "forever",
  })
  if on_transfer then record() end
  local problem = verdict.judge(rig).problems[1]
  return not ok and tostring(raised) or problem and problem.message, rig
end

---@param result table
---@return boolean
local function has_problem(result) return result.problem ~= nil end

---@param count integer
---@param checked table the sweep's options
---@param run fun(index: integer): table
---@param on_result fun(index: integer, result: table)
local function in_forks(count, checked, run, on_result)
  forks.run { count = count, jobs = checked.jobs or 1, timeout_s = CASE_TIMEOUT_S, run = run, on_result = on_result,
    needs_own_process = checked.isolate == 0 and has_problem or nil,
    failed = function(message) return { problem = message } end }
end

---@param scenario function
---@param checked table its options
---@return gaugerig.Sequence
local function list_sets(scenario, checked)
  local clean
  in_forks(1, {}, function()
    local collect, list = points.collector()
    local problem, rig = attempt(scenario, {}, collect)
    local has_crc = {}
    for _, chip in ipairs(Rig.chips(rig)) do has_crc[chip.name] = knowledge_of(chip).has_crc end
    return { problem = problem, points = list, has_crc = has_crc, asked = run_state.firmware_asked_for }
  end, function(_, result) clean = result end)

  run_state.firmware_asked_for = run_state.firmware_asked_for or clean.asked or false
  if clean.problem then errors.raise("gaugerig.sweep: the scenario fails with no fault: %s", clean.problem) end
  local function faults_at(place)
    local point, faults = clean.points[place], {}
    for _, fault in ipairs(points.faults(point, clean.has_crc[point.chip])) do
      if not checked.kinds or names.position(checked.kinds, fault.kind) then table.insert(faults, fault) end
    end
    return faults
  end
  local sets = fault_sets { place_count = #clean.points, faults_at = faults_at, permanent = checked.permanent ~= 0,
    random_count = checked.random or 0, seed = run_state.seed }
  if sets.count == 0 then
    errors.raise "gaugerig.sweep: no firmware on the rig made a transfer that a fault could strike"
  end
  return sets
end

---@param scenario function
---@param group { problem: string, faults: gaugerig.FaultSpec[], count: integer }
---@return string
local function describe(scenario, group)
  local parts = {}
  for index, fault in ipairs(points.shrink(group.faults, function(fewer)
    local fails
    in_forks(1, {}, function() return { problem = attempt(scenario, fewer) } end,
      function(_, result) fails = result.problem end)
    return fails ~= nil
  end)) do
    parts[index] = ("rig:inject { %s }"):format(options.describe(fault))
  end
  return ("%s\n  in %d cases, such as %s"):format(group.problem, group.count, table.concat(parts, " with "))
end

---@param scenario fun(rig: gaugerig.Rig, case: gaugerig.SweepCase)
---@param settings gaugerig.SweepOptions?
---@return integer
return function(scenario, settings)
  if type(scenario) ~= "function" then
    errors.raise("gaugerig.sweep takes a function, not %s", errors.show(scenario))
  end
  if run_state.loading or run_state.bridge then
    errors.raise "gaugerig.sweep runs inside a test, and not on the bridge"
  end
  local checked = options.check(settings, known, "gaugerig.sweep")
  if checked.kinds and type(checked.kinds) ~= "table" then errors.raise "gaugerig.sweep: kinds must be a list" end
  for _, kind in ipairs(checked.kinds or {}) do names.index(catalogue.fault_kinds, kind, "fault kind") end

  local sets, groups, by_shape = list_sets(scenario, checked), {}, {}
  local function run_case(index)
    local problem, rig = attempt(scenario, sets.at(index))
    if not problem then Rig.core(rig):close() end
    return { problem = problem }
  end
  in_forks(sets.count, checked, run_case, function(index, result)
    if not result.problem then return end
    local shape = (result.problem:match "^[^\n]-:%d+:" or "") .. result.problem:match "[^\n]*":gsub("[%d.]+", "#")
    if not by_shape[shape] then
      by_shape[shape] = { problem = result.problem, faults = sets.at(index), count = 0 }
      table.insert(groups, by_shape[shape])
    end
    by_shape[shape].count = by_shape[shape].count + 1
  end)

  for index, group in ipairs(groups) do groups[index] = describe(scenario, group) end
  if #groups > 0 then errors.raise("the sweep of %d cases found:\n%s", sets.count, table.concat(groups, "\n")) end
  return sets.count
end
