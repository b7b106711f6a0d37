local Backplane = require "gaugerig.rig.backplane"
local Cell = require "gaugerig.rig.cell"
local Chip = require "gaugerig.rig.chip"
local Fault = require "gaugerig.rig.fault"
local Firmware = require "gaugerig.rig.firmware"
local I2c = require "gaugerig.rig.i2c"
local Mmio = require "gaugerig.rig.mmio"
local adapter = require "gaugerig.bridge.adapter"
local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.rig.class"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"
local verdict = require "gaugerig.rig.verdict"

local Rig = {}

---@class gaugerig.Rig
---@field i2c gaugerig.I2c
---@field mmio gaugerig.Mmio
---@field parts table<string, gaugerig.Cell|gaugerig.Chip> those that a rig file named
---@field _backplane gaugerig.Backplane
local methods, construct = class.define "rig"

---@class gaugerig.Violation
---@field rule string
---@field time_s number
---@field message string
---@field register string?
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
  local backplane = Backplane.new(seed)
  local rig = construct { parts = {}, mmio = Mmio.new(backplane), _backplane = backplane }
  rig.i2c = I2c.new(rig)
  return rig
end

---@param rig gaugerig.Rig
---@return gaugerig.Backplane
function Rig.backplane(rig) return rig._backplane end

---@param rig gaugerig.Rig
---@return userdata core the harness's rig
function Rig.core(rig) return rig._backplane.core end

---@param rig gaugerig.Rig
---@return gaugerig.Chip[]
function Rig.chips(rig) return rig._backplane.chips end

---@param length gaugerig.Duration
function methods:run(length)
  local backplane = self._backplane
  local end_ns = backplane:time_after(length, "rig:run")
  if end_ns - backplane:now_ns() > LONGEST_REAL_WAIT_NS then needs.emulation("a wait of " .. length) end
  backplane:run_to(end_ns)
end

---As run, but a real board on the bridge does not wait: the cell and chips jump ahead of it.
---@param length gaugerig.Duration
function methods:skip(length)
  local backplane = self._backplane
  needs.emulation "rig:skip"
  local end_ns = backplane:time_after(length, "rig:skip")
  if backplane.board then
    self:run "2us" -- its clock is set as it boots
    adapter.calls().skip(backplane.board, math.max(end_ns - backplane:now_ns(), 0))
  end
  if end_ns >= backplane:now_ns() then backplane:run_to(end_ns) end
end

---Runs until the condition holds, and fails if the limit comes first.
---@generic T
---@param condition fun(): T
---@param limit gaugerig.Duration
---@param settings { every?: gaugerig.Duration }? by default it looks after each event
---@return T
function methods:run_until(condition, limit, settings)
  local backplane = self._backplane
  if type(condition) ~= "function" then
    errors.raise("rig:run_until takes a function, not %s", errors.show(condition))
  end
  local end_ns = backplane:time_after(limit, "rig:run_until")
  local every_ns = options.check(settings, run_until_options, "rig:run_until").every
  local longest_step_ns = math.max((end_ns - backplane:now_ns()) // STEPS_PER_LIMIT, SHORTEST_STEP_NS)
  while true do
    local result = condition()
    if result then return result end
    local now_ns = backplane:now_ns()
    if now_ns >= end_ns then errors.raise("rig:run_until: the condition did not hold within %s", limit) end
    local step_ns = every_ns
      or math.max(math.min(backplane.core:next_event_ns() - now_ns, longest_step_ns), SHORTEST_STEP_NS)
    backplane:run_to(now_ns + math.min(step_ns, end_ns - now_ns))
  end
end

---@return number
function methods:now_s() return self._backplane:now_ns() / 1e9 end

---@param settings table?
---@return gaugerig.Cell
function methods:cell(settings) return Cell.new(self._backplane, settings) end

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
function methods:chip(name, settings) return keep(self._backplane.chips, Chip.new(self._backplane, name, settings)) end

---@param spec gaugerig.FaultSpec
---@return gaugerig.Fault
function methods:inject(spec)
  local fault = Fault.new(self._backplane, spec)
  Fault.expect(fault, errors.user_location())
  return keep(self._backplane.faults, fault)
end

---@param path string
---@param settings gaugerig.FirmwareOptions?
---@return gaugerig.Firmware
function methods:firmware(path, settings) return Firmware.new(self._backplane, path, settings) end

---@return gaugerig.Violation[]
function methods:violations() return self._backplane.core:violations() end

---Breaking this rule no longer fails the test.
---@param rule string such as "lc709205f.crc_not_read"
function methods:allow_violation(rule)
  names.index(catalogue.rule_names, rule, "rule")
  self._backplane.core:allow_rule(rule)
end

---The test fails unless this rule is broken by its end.
---@param rule string
function methods:expect_violation(rule)
  names.index(catalogue.rule_names, rule, "rule")
  self._backplane.core:expect_rule(rule, errors.user_location())
end

---@return gaugerig.Transfer[] transfers the most recent, oldest first
function methods:transfers() return self._backplane.core:transfers() end

---@return string text the most recent events, one to a line
function methods:trace()
  local lines, dropped_count = self._backplane.core:trace_lines()
  if dropped_count > 0 then table.insert(lines, 1, ("(%d earlier events)"):format(dropped_count)) end
  table.insert(lines, "")
  return table.concat(lines, "\n")
end

---Raises if the rig would fail its test. `gaugerig run` does this by itself.
function methods:verify()
  local messages = {}
  for index, problem in ipairs(verdict.judge(self).problems) do messages[index] = problem.message end
  if #messages > 0 then errors.raise("%s", table.concat(messages, "\n")) end
end

return Rig
