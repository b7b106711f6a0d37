-- What the parts of a rig share: the harness's rig, the lists of parts, and the passing of time.
local Firmware = require "gaugerig.rig.firmware"
local adapter = require "gaugerig.bridge.adapter"
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local needs = require "gaugerig.bridge.needs"
local run_state = require "gaugerig.run_state"

---@class gaugerig.Backplane
---@field core userdata
---@field chips gaugerig.Chip[]
---@field faults gaugerig.Fault[]
---@field firmware gaugerig.Firmware[]
---@field firmware_pins table<integer, gaugerig.Pin> the wiring that a rig file gave
---@field board lightuserdata? a real one, through the bridge
---@field _before_wait (fun(end_ns: integer): integer)?
---@field _has_reply_hook boolean?
---@field _hook_error table? holds what a reply hook raised
local Backplane = {}
Backplane.__index = Backplane

local shown_core

---The runner's progress line follows the rig that a test made or ran last.
---@param rig_core userdata
local function show_clock(rig_core)
  if not run_state.rigs then return end
  shown_core = rig_core
  core.show_clock(rig_core)
end

---@param seed integer
---@return gaugerig.Backplane
function Backplane.new(seed)
  local backplane = { core = core.new_rig(seed), chips = {}, faults = {}, firmware = {}, firmware_pins = {} }
  if needs.is_role "controller" then
    adapter.open(run_state.bridge.url)
    adapter.calls().attach_real_chips(backplane.core, run_state.bridge.allow_permanent)
  end
  show_clock(backplane.core)
  return setmetatable(backplane, Backplane)
end

---@param reason string? what any later use of the rig raises, in place of "this rig is closed"
function Backplane:close(reason)
  self.core:close()
  if reason then self.core = setmetatable({}, { __index = function() errors.raise("%s", reason) end }) end
end

---@param checkpoint lightuserdata from before there was any fault or firmware
function Backplane:rewind(checkpoint)
  self.core:restore_checkpoint(checkpoint)
  self.faults, self.firmware = {}, {}
end

---The hook may run on a firmware's stack, so what it raises is kept until the script runs again.
---@param hook (fun(transfer: gaugerig.Transfer): string|integer|nil)?
function Backplane:set_reply_hook(hook)
  self._has_reply_hook = hook ~= nil
  self.core:set_reply_hook(hook and function(transfer)
    local ok, answer = pcall(hook, transfer)
    if ok then return answer end
    self._hook_error = self._hook_error or { answer }
    error(answer, 0)
  end)
end

---@return boolean?
function Backplane:has_reply_hook() return self._has_reply_hook end

---@return string? failure of the first firmware that has stopped
function Backplane:firmware_failure()
  for _, firmware in ipairs(self.firmware) do
    local failure = Firmware.failure(firmware)
    if failure then return failure end
  end
end

---@return boolean
function Backplane:has_pending_error() return self._hook_error ~= nil or self:firmware_failure() ~= nil end

---Raises what went wrong while time was passing.
function Backplane:raise_pending()
  local hook_error = self._hook_error
  self._hook_error = nil
  if hook_error then error(hook_error[1], 0) end
  if needs.is_role "controller" then
    local problem, chip_name = adapter.calls().failure(), adapter.calls().refused_chip(self.core)
    if problem then errors.raise("%s", adapter.blame(problem)) end
    if chip_name then needs.skip("a write could change the real %s for good; --allow-permanent lets it", chip_name) end
  end
  local failure = self:firmware_failure()
  if failure then errors.raise("%s", failure) end
end

---@return integer
function Backplane:now_ns() return self.core:now_ns() end

---@param text gaugerig.Duration
---@param call string
---@return integer ns
function Backplane:time_after(text, call)
  local duration_ns, now_ns = duration.check(text, call), self:now_ns()
  if duration_ns > duration.LONGEST_NS - now_ns then errors.raise("%s: a rig's clock stops at 200y", call) end
  return now_ns + duration_ns
end

---@param prepare fun(end_ns: integer): integer it returns when the wait is to end, which may be sooner
function Backplane:before_each_wait(prepare) self._before_wait = prepare end

---May return early.
---@param end_ns integer
function Backplane:wait(end_ns)
  if self.core ~= shown_core then show_clock(self.core) end
  if self._before_wait then end_ns = self._before_wait(end_ns) end
  self.core:wait_until_ns(end_ns)
  self:raise_pending()
end

---@param end_ns integer
function Backplane:run_to(end_ns)
  self:raise_pending()
  repeat self:wait(end_ns) until self:now_ns() >= end_ns
end

return Backplane
