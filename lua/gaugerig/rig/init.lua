local Cell = require "gaugerig.rig.cell"
local Chip = require "gaugerig.rig.chip"
local Fault = require "gaugerig.rig.fault"
local Firmware = require "gaugerig.rig.firmware"
local I2c = require "gaugerig.rig.i2c"
local Mmio = require "gaugerig.rig.mmio"
local adapter = require "gaugerig.bridge.adapter"
local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.rig.class"
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"
local run_state = require "gaugerig.run_state"
local verdict = require "gaugerig.rig.verdict"

---@class gaugerig.Rig
---@field i2c gaugerig.I2c
---@field mmio gaugerig.Mmio
---@field parts table<string, gaugerig.Cell|gaugerig.Chip> those that a rig file named
---@field _firmware_pins table<integer, gaugerig.Pin>
---@field _core userdata
---@field _chips gaugerig.Chip[]
---@field _faults gaugerig.Fault[]
---@field _firmware gaugerig.Firmware[]
---@field _before_time_passes function|false called at each wait
---@field _board lightuserdata|false a real one, through the bridge
---@field _has_reply_hook boolean
---@field _hook_error table|false holds what a reply hook raised
local Rig, construct = class.define "rig"

---@class gaugerig.Violation
---@field rule string
---@field time_s number
---@field message string
---@field severity "error"|"warning"
---@field source "firmware"|"script"
---@field advice string
---@field reference string
---@field count integer

local SHORTEST_STEP_NS = duration.parse "100us"
local LONGEST_REAL_WAIT_NS = duration.parse "2min"
local STEPS_PER_LIMIT = 1000
local run_until_options = { { name = "every", kind = "duration", min = 1000, max = duration.LONGEST_NS } }

---@param seed integer
---@return gaugerig.Rig
function Rig.new(seed)
  local rig = construct {
    parts = {},
    _firmware_pins = {},
    _core = core.new_rig(seed),
    _chips = {},
    _faults = {},
    _firmware = {},
    _before_time_passes = false,
    _board = false,
    _has_reply_hook = false,
    _hook_error = false,
  }
  rig.i2c, rig.mmio = I2c.new(rig), Mmio.new(rig)
  if needs.is_role "controller" then
    adapter.open(run_state.bridge.url)
    adapter.calls().attach_real_chips(rig._core, run_state.bridge.allow_permanent)
  end
  return rig
end

---@generic Part
---@param part Part
---@param kind string
---@param what string
---@return Part
function Rig:_check_own(part, kind, what)
  if not class.is(part, kind) then errors.raise("%s must be a %s, not %s", what, kind, errors.show(part)) end
  if part._rig ~= self then errors.raise("%s belongs to another rig", what) end
  return part
end

---Raises what went wrong while time was passing.
function Rig:_raise_pending()
  local hook_error = self._hook_error
  self._hook_error = false
  if hook_error then error(hook_error[1], 0) end
  if needs.is_role "controller" then
    local problem, chip_name = adapter.calls().failure(), adapter.calls().refused_chip(self._core)
    if problem then errors.raise("%s", adapter.blame(problem)) end
    if chip_name then needs.skip("a write could change the real %s for good; --allow-permanent lets it", chip_name) end
  end
  for _, firmware in ipairs(self._firmware) do
    local failure = firmware:_failure()
    if failure then errors.raise("%s", failure) end
  end
end

---@param text gaugerig.Duration
---@param call string
---@return integer ns
function Rig:_time_after(text, call)
  local duration_ns, now_ns = duration.check(text, call), self._core:now_ns()
  if duration_ns > duration.LONGEST_NS - now_ns then errors.raise("%s: a rig's clock stops at 200y", call) end
  return now_ns + duration_ns
end

---May return early.
---@param end_ns integer
function Rig:_wait(end_ns)
  if self._before_time_passes then end_ns = self._before_time_passes(end_ns) end
  self._core:wait_until_ns(end_ns)
  self:_raise_pending()
end

---@param end_ns integer
function Rig:_run_to(end_ns)
  self:_raise_pending()
  repeat self:_wait(end_ns) until self._core:now_ns() >= end_ns
end

---@param length gaugerig.Duration
function Rig:run(length)
  local end_ns = self:_time_after(length, "rig:run")
  if end_ns - self._core:now_ns() > LONGEST_REAL_WAIT_NS then needs.emulation("a wait of " .. length) end
  self:_run_to(end_ns)
end

---As run, but a real board on the bridge does not wait: the cell and chips jump ahead of it.
---@param length gaugerig.Duration
function Rig:skip(length)
  needs.emulation "rig:skip"
  local end_ns = self:_time_after(length, "rig:skip")
  if self._board then
    self:run "2us" -- its clock is set as it boots
    adapter.calls().skip(self._board, math.max(end_ns - self._core:now_ns(), 0))
  end
  if end_ns >= self._core:now_ns() then self:_run_to(end_ns) end
end

---Runs until the condition holds, and fails if the limit comes first.
---@generic T
---@param condition fun(): T
---@param limit gaugerig.Duration
---@param settings { every?: gaugerig.Duration }? by default it looks after each event
---@return T
function Rig:run_until(condition, limit, settings)
  if type(condition) ~= "function" then
    errors.raise("rig:run_until takes a function, not %s", errors.show(condition))
  end
  local end_ns = self:_time_after(limit, "rig:run_until")
  local every_ns = options.check(settings, run_until_options, "rig:run_until").every
  local longest_step_ns = math.max((end_ns - self._core:now_ns()) // STEPS_PER_LIMIT, SHORTEST_STEP_NS)
  while true do
    local result = condition()
    if result then return result end
    local now_ns = self._core:now_ns()
    if now_ns >= end_ns then errors.raise("rig:run_until: the condition did not hold within %s", limit) end
    local step_ns = every_ns
      or math.max(math.min(self._core:next_event_ns() - now_ns, longest_step_ns), SHORTEST_STEP_NS)
    self:_run_to(now_ns + math.min(step_ns, end_ns - now_ns))
  end
end

---@return number
function Rig:now_s() return self._core:now_ns() / 1e9 end

---@param settings table?
---@return gaugerig.Cell
function Rig:cell(settings) return Cell.new(self, settings) end

---@generic Part
---@param list Part[]
---@param part Part
---@return Part
local function keep(list, part)
  table.insert(list, part)
  return part
end

---@param name string
---@param settings table?
---@return gaugerig.Chip
function Rig:chip(name, settings) return keep(self._chips, Chip.new(self, name, settings)) end

---@param spec gaugerig.FaultSpec
---@return gaugerig.Fault
function Rig:inject(spec)
  local fault = Fault.new(self, spec)
  self._core:expect_fault(fault._handle, ("{ %s }"):format(fault._description), errors.user_location())
  return keep(self._faults, fault)
end

---@param path string
---@param settings gaugerig.FirmwareOptions?
---@return gaugerig.Firmware
function Rig:firmware(path, settings) return Firmware.new(self, path, settings) end

---@return gaugerig.Violation[]
function Rig:violations() return self._core:violations() end

---Breaking this rule no longer fails the test.
---@param rule string such as "lc709205f.crc_not_read"
function Rig:allow_violation(rule)
  names.index(catalogue.rule_names, rule, "rule")
  self._core:allow_rule(rule)
end

---The test fails unless this rule is broken by its end.
---@param rule string
function Rig:expect_violation(rule)
  names.index(catalogue.rule_names, rule, "rule")
  self._core:expect_rule(rule, errors.user_location())
end

---@return gaugerig.Transfer[] transfers the most recent, oldest first
function Rig:transfers() return (self._core:transfers()) end

---@return string text the most recent events, one to a line
function Rig:trace()
  local lines, dropped_count = self._core:trace_lines()
  if dropped_count > 0 then table.insert(lines, 1, ("(%d earlier events)"):format(dropped_count)) end
  table.insert(lines, "")
  return table.concat(lines, "\n")
end

---Raises if the rig would fail its test. `gaugerig run` does this by itself.
function Rig:verify()
  local messages = {}
  for index, problem in ipairs(verdict.judge(self).problems) do messages[index] = problem.message end
  if #messages > 0 then errors.raise("%s", table.concat(messages, "\n")) end
end

return Rig
