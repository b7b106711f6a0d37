-- Runs one test in this process, and judges its rigs.
local Rig = require "gaugerig.rig"
local adapter = require "gaugerig.bridge.adapter"
local errors = require "gaugerig.errors"
local recording = require "gaugerig.report.html.recording"
local run_state = require "gaugerig.run_state"
local suite = require "gaugerig.runner.suite"
local verdict = require "gaugerig.rig.verdict"

local case = {}

---@class gaugerig.Result
---@field status "passed"|"failed"|"skipped"|"error" an error is a file that did not load, or a failure of the bridge
---@field messages string[]
---@field warnings string[]
---@field location string?
---@field traffic string[]
---@field output string?
---@field elapsed_s number?
---@field firmware_asked_for boolean?
---@field recordings gaugerig.Recording[]? with --html

local TRAFFIC_LINES = 12

---@param status string
---@param message string?
---@return gaugerig.Result
function case.result(status, message)
  return { status = status, messages = { message }, warnings = {}, traffic = {} }
end

---@param raised any
---@return table
local function locate(raised)
  if getmetatable(raised) == errors.Skip then return raised end
  local location = errors.user_location(run_state.scenario_file) or errors.user_location()
  local message = tostring(raised)
  -- Lua and luassert put a position in front, shortened if the path is long.
  local file, line, rest = message:match "^%.?%.?%.?([^\n]-):(%d+): (.*)$"
  if file and location and location:sub(-(#file + #line + 1)) == file .. ":" .. line then message = rest end
  return { message = message, location = location }
end

---@param result gaugerig.Result
---@param problem gaugerig.Problem
local function add_problem(result, problem)
  result.status = "failed"
  result.location = result.location or problem.location
  for _, message in ipairs(result.messages) do
    if message:find(problem.message, 1, true) then return end
  end
  table.insert(result.messages, problem.message)
end

---@param result gaugerig.Result
---@param steps function[]
---@return boolean completed
local function attempt(result, steps)
  for _, step in ipairs(steps) do
    local ok, raised = xpcall(step, locate)
    if not ok then
      if getmetatable(raised) ~= errors.Skip then
        add_problem(result, type(raised) == "table" and raised or { message = tostring(raised) })
      elseif result.status == "passed" then
        result.status, result.messages = "skipped", { raised.reason and tostring(raised.reason) }
      end
      return false
    end
  end
  return true
end

---@param test gaugerig.Test
---@param result gaugerig.Result
local function run_with_hooks(test, result)
  local inner_first, before = {}, {}
  local block = test.block
  while block do
    table.insert(inner_first, block)
    block = block.parent
  end
  for _, hook in ipairs { "setup", "before_each" } do
    for index = #inner_first, 1, -1 do
      local steps = inner_first[index][hook]
      table.move(steps, 1, #steps, #before + 1, before)
    end
  end
  if attempt(result, before) then attempt(result, { test.body }) end
  for _, hook in ipairs { "after_each", "teardown" } do
    for _, each in ipairs(inner_first) do attempt(result, each[hook]) end
  end
end

---The last lines of the trace; or those that lead up to a broken rule.
---@param rig gaugerig.Rig
---@param problem gaugerig.Problem?
---@return string[]
local function recent_traffic(rig, problem)
  local until_s = problem and problem.time_s
  local lines, dropped_count = Rig.core(rig):trace_lines()
  local last = #lines
  while until_s and last > 0 and tonumber(lines[last]:match "%S+") > until_s do last = last - 1 end
  if until_s and last < TRAFFIC_LINES and dropped_count > 0 then
    return Rig.core(rig):lead_up_lines(problem.violation_index)
  end
  local first = math.max(last - TRAFFIC_LINES + 1, 1)
  local shown = table.move(lines, first, last, 1, {})

  -- The fault that led to the failure has often scrolled out of those.
  for index = last, 1, -1 do
    if lines[index]:find "%(fault: [%w_]+%)$" then
      if index < first - 1 then table.insert(shown, 1, "   ...") end
      if index < first then table.insert(shown, 1, lines[index]) end
      break
    end
  end
  return shown
end

---@param rig gaugerig.Rig
---@param result gaugerig.Result
---@param stopped_early boolean
local function judge(rig, result, stopped_early)
  local judged = verdict.judge(rig)
  table.move(judged.warnings, 1, #judged.warnings, #result.warnings + 1, result.warnings)
  for _, problem in ipairs(judged.problems) do
    if not (stopped_early and problem.unfinished) then add_problem(result, problem) end
  end
  if result.status == "failed" and (stopped_early or (judged.problems[1] and #result.traffic == 0)) then
    local traffic = recent_traffic(rig, judged.problems[1])
    if #traffic > 0 then result.traffic = traffic end
  end
end

---@param test gaugerig.Test
---@param show_trace boolean
---@return gaugerig.Result
function case.run(test, show_trace)
  local result = case.result "passed"
  suite.enter(test)
  math.randomseed(run_state.seed)
  run_state.rigs = {}
  run_with_hooks(test, result)

  local stopped_early = result.status ~= "passed"
  for _, rig in ipairs(run_state.rigs) do
    judge(rig, result, stopped_early)
    if show_trace then io.stdout:write(rig:trace()) end
    recording.keep(rig)
    Rig.core(rig):close()
  end
  result.recordings = recording.take()
  adapter.close()
  if run_state.bench_failed then result.status = "error" end
  run_state.rigs, run_state.bench_failed = nil, false
  result.firmware_asked_for = run_state.firmware_asked_for
  return result
end

return case
