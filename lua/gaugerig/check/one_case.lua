-- gaugerig.check: one case of a check, inside a test.
local cases = require "gaugerig.check.cases"
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local files = require "gaugerig.files"
local learn = require "gaugerig.check.reference"
local options = require "gaugerig.options"
local recording = require "gaugerig.report.html.recording"
local run_state = require "gaugerig.run_state"
local sources_of = require "gaugerig.check.results.sources"

---@class gaugerig.CheckCase
---@field firmware string
---@field directory string? in which relative paths start, itself relative to the scenario
---@field args string[]?
---@field chips string[]?
---@field rig string?
---@field watch string[]?
---@field settle gaugerig.Duration?
---@field stage string?
---@field chip string?
---@field alarm string?
---@field register string?
---@field variant string?
---@field wrap string?
---@field finding string? the name of the one to look for, and perhaps its subject
---@field faults gaugerig.FaultSpec[]?
---@field corrupt { chip: string, register: string?, nth: integer }?

local known = { { name = "settle", kind = "duration", min = 1e6, max = duration.parse "1y" } }
for _, name in ipairs { "firmware", "directory", "rig", "stage", "chip", "alarm", "register", "variant",
  "wrap", "finding" } do
  table.insert(known, { name = name, kind = "text" })
end
for _, name in ipairs { "args", "chips", "watch", "faults", "corrupt" } do
  table.insert(known, { name = name, kind = "any" })
end

local item_types = { chips = "string", watch = "string", faults = "table" }
local corrupt_options = { { name = "chip", kind = "text" }, { name = "register", kind = "text" },
  { name = "nth", kind = "integer", min = 1, max = 1 << 53 } }

local TRAFFIC_LINES = 12
local FAILURES_IN_THE_COLD = { crash = true, hang = true, boot_loop = true, stalls_after_normal_use = true }

---@param case table
local function check_tables(case)
  for key, item_type in pairs(item_types) do
    local is_list = case[key] == nil or type(case[key]) == "table"
    for _, item in ipairs(is_list and case[key] or {}) do is_list = is_list and type(item) == item_type end
    if not is_list then errors.raise("gaugerig.check: %s must be a list of %ss", key, item_type) end
  end
  options.check(case.corrupt, corrupt_options, "gaugerig.check: corrupt")
end

---@param outcome gaugerig.Outcome one with a trace
---@return string lines around the start of the trouble
local function excerpt(outcome)
  local all, first = {}, nil
  for line in outcome.trace:gmatch "[^\n]+" do
    table.insert(all, line)
    local time_s = tonumber(line:match "^ *([%d.]+) ") or 0
    local is_cause = line:find("(fault: ", 1, true) or time_s > outcome.since_s - 1e-6
    first = first or is_cause and #all - 2 or nil
  end
  first = math.max(first or #all - TRAFFIC_LINES + 1, 1)
  return table.concat(all, "\n", first, math.min(first + TRAFFIC_LINES - 1, #all))
end

---@param reference gaugerig.Reference
---@param wanted { chip: string, register: string?, nth: integer }
---@return gaugerig.Point? nil if the firmware no longer makes that read
local function find_read(reference, wanted)
  for _, point in ipairs(reference.points) do
    if point.direction == "read" and point.chip == wanted.chip and point.register == wanted.register then
      point.nth = wanted.nth or 1
      return point
    end
  end
end

---@param case gaugerig.CheckCase
---@return gaugerig.Subject
local function subject_of(case)
  local scenario = run_state.scenario_file
  local directory = case.directory and scenario and files.directory_of(scenario) .. "/" .. case.directory
  local function located(path)
    local is_relative = directory and type(path) == "string" and path:find "^[^/%z]%Z*$"
      and path ~= run_state.firmware_path
    return is_relative and core.file_kind(directory .. "/" .. path) == "file" and directory .. "/" .. path or path
  end
  local args = case.args
  if type(args) == "table" then
    args = {}
    for index, word in ipairs(case.args) do args[index] = located(word) end
  end
  return { firmware = located(case.firmware), args = args, chips = case.chips, rig = located(case.rig),
    watch = case.watch, settle_s = case.settle and case.settle / 1e9, seed = run_state.seed }
end

---@param findings gaugerig.Finding[]
---@param wanted string a name, and perhaps a subject
---@return gaugerig.Finding?
local function find_named(findings, wanted)
  for _, finding in ipairs(findings) do
    if wanted == finding.id or wanted == finding.id .. " " .. finding.subject then return finding end
  end
end

---@param reference gaugerig.Reference
---@param case gaugerig.CheckCase one with no fault, or the stage below_zero, which is part of the calibration
---@return gaugerig.Finding?
local function find_without_fault(reference, case)
  if case.finding then return find_named(reference.findings, case.finding) end
  for _, finding in ipairs(reference.findings) do
    local is_of_cold = finding.needs_ranges and (finding.id:find "_wraps$" or FAILURES_IN_THE_COLD[finding.id])
    local is_wanted = case.stage and is_of_cold or not case.stage and reference.rules[finding.id]
    if is_wanted then return finding end
  end
end

---Firmware that has died or given up cannot show that the named bug is gone. Other findings have their own scenarios.
---@param findings gaugerig.Finding[]
---@param wanted string?
---@return gaugerig.Finding?
local function choose(findings, wanted)
  local first = findings[1]
  if not (wanted and first) then return first end
  local hides_others = first.id == "crash" or first.id == "hang" or first.id == "boot_loop"
    or first.id:find "^stalls_after"
  local finding = find_named(findings, wanted) or hides_others and first or nil
  if not finding then print(("This case also shows %s, which this test is not about."):format(first.id)) end
  return finding
end

---@param reference gaugerig.Reference
---@param case gaugerig.CheckCase
---@return gaugerig.Finding?
---@return string? trace
local function run_case(reference, case)
  if not reference.is_usable then
    return case.finding and find_named(reference.findings, case.finding) or reference.findings[#reference.findings]
  end
  if not (case.stage or case.faults or case.corrupt or case.wrap) or case.stage == "below_zero" then
    return find_without_fault(reference, case)
  end
  local outcome = { findings = {} }
  local read = case.corrupt and find_read(reference, case.corrupt)
  if read or not case.corrupt then
    case.corrupt, case.wants_trace = read, true
    outcome = cases.run(reference, case)
  end
  if not outcome.reached then print "Not judged: this firmware does not do what the case is aimed at." end
  if outcome.gap then print(("Not judged: %s."):format(outcome.gap.what)) end
  return choose(outcome.findings, case.finding), outcome.trace and excerpt(outcome)
end

---@param given gaugerig.CheckCase
return function(given)
  local case = options.check(given, known, "gaugerig.check")
  if not case.firmware or case.chips and case.rig then
    errors.raise "gaugerig.check needs firmware, and takes either chips or rig"
  end
  check_tables(case)
  local reference = recording.without(learn, subject_of(case), 1)
  local finding, trace = run_case(reference, case)
  if not finding then return end
  local sources = sources_of(reference.path, finding)
  errors.raise("%s%s%s", finding.text, sources[1] and "\nAt " .. table.concat(sources, ", from ") or "",
    trace and "\n" .. trace or "")
end
