-- gaugerig.check: one case of a check, inside a test.
local cases = require "gaugerig.check.cases"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local learn = require "gaugerig.check.reference"
local options = require "gaugerig.options"
local run_state = require "gaugerig.run_state"

---@class gaugerig.CheckCase
---@field firmware string
---@field args string[]?
---@field chips string[]?
---@field rig string?
---@field watch string[]?
---@field settle gaugerig.Duration?
---@field stage string?
---@field chip string?
---@field alarm string?
---@field faults gaugerig.FaultSpec[]?
---@field corrupt { chip: string, register: string?, nth: integer }?

local known = { { name = "settle", kind = "duration", min = 1e6, max = duration.parse "1y" } }
for _, name in ipairs { "firmware", "rig", "stage", "chip", "alarm" } do
  table.insert(known, { name = name, kind = "text" })
end
for _, name in ipairs { "args", "chips", "watch", "faults", "corrupt" } do
  table.insert(known, { name = name, kind = "any" })
end

local item_types = { chips = "string", watch = "string", faults = "table" }
local corrupt_options = { { name = "chip", kind = "text" }, { name = "register", kind = "text" },
  { name = "nth", kind = "integer", min = 1, max = 1 << 53 } }

local TRAFFIC_LINES = 12

---@param case table
local function check_tables(case)
  for key, item_type in pairs(item_types) do
    local is_list = case[key] == nil or type(case[key]) == "table"
    for _, item in ipairs(is_list and case[key] or {}) do is_list = is_list and type(item) == item_type end
    if not is_list then errors.raise("gaugerig.check: %s must be a list of %ss", key, item_type) end
  end
  options.check(case.corrupt, corrupt_options, "gaugerig.check: corrupt")
end

---The trace around the first fault.
---@param trace string
---@return string
local function excerpt(trace)
  local all, first = {}, nil
  for line in trace:gmatch "[^\n]+" do
    table.insert(all, line)
    first = first or (line:find("(fault: ", 1, true) and #all - 2)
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

---@param given gaugerig.CheckCase
return function(given)
  local case = options.check(given, known, "gaugerig.check")
  if not case.firmware or (case.chips == nil) == (case.rig == nil) then
    errors.raise "gaugerig.check needs firmware, and either chips or rig"
  end
  check_tables(case)
  local subject = { firmware = case.firmware, args = case.args, chips = case.chips, rig = case.rig, watch = case.watch,
    settle_s = case.settle and case.settle / 1e9, seed = run_state.seed }
  local reference = learn(subject, 1)
  local finding, trace = reference.findings[#reference.findings], ""
  if reference.is_usable and (case.stage or case.faults or case.corrupt) then
    case.corrupt, case.with_trace = case.corrupt and find_read(reference, case.corrupt), true
    if not (case.stage or case.faults or case.corrupt) then return end
    local outcome
    outcome, trace = cases.run(subject, reference, case)
    finding = outcome.finding
  end
  if finding then errors.raise("%s", finding.text .. ((trace or "") ~= "" and "\n" .. excerpt(trace) or "")) end
end
