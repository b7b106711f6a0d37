-- A console's rig, and how its time passes.
local Journal = require "gaugerig.console.journal"
local Rig = require "gaugerig.rig"
local Traffic = require "gaugerig.console.traffic"
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local gaugerig = require "gaugerig"
local labels = require "gaugerig.console.labels"
local run_state = require "gaugerig.run_state"
local show = require "gaugerig.console.show"

---@class gaugerig.Session
---@field rig gaugerig.Rig
---@field backplane gaugerig.Backplane the rig's
---@field journal gaugerig.Journal
---@field traffic gaugerig.Traffic
---@field globals table
---@field has_board boolean
---@field is_running boolean
---@field is_over boolean
---@field speed number virtual seconds in a real one
---@field _slice_ns integer
---@field _ticked_s number
local Session = {}
Session.__index = Session

local MILLISECOND_NS = duration.parse "1ms"
local LONGEST_SLICE_NS = duration.parse "10min"
local LONGEST_STEP = "1h"
local BOARD_TICK_NS = duration.parse "5ms"
local SLICE_S, SLICE_EVENTS = 0.01, 256
local TICK_MS, PAUSED_TICK_MS, LONGEST_LAG_S = 20, 250, 0.25

---Cuts every wait into slices, between which traffic is shown and Ctrl-C is noticed. Callers allow for an early return.
function Session:_slice_waits()
  local own_core, methods = self.backplane.core, getmetatable(self.backplane.core)
  local wait_until_ns = methods.wait_until_ns
  function methods.wait_until_ns(rig_core, end_ns)
    if core.line_editor.is_interrupted() and not self.journal.is_in_call then error("interrupted", 0) end
    local start_ns, start_s = rig_core:now_ns(), core.monotonic_s()
    wait_until_ns(rig_core, math.min(end_ns, start_ns + self._slice_ns))
    local event_count = 0
    if rig_core == own_core then
      self.journal:note_wait(start_ns, self.backplane:has_pending_error())
      event_count = self.traffic:flush()
    end
    if event_count > SLICE_EVENTS or core.monotonic_s() - start_s > SLICE_S then
      self._slice_ns = math.max(self._slice_ns // 2, MILLISECOND_NS)
    elseif rig_core:now_ns() - start_ns >= self._slice_ns then
      self._slice_ns = math.min(self._slice_ns * 2, LONGEST_SLICE_NS)
    end
  end
end

function Session:_name_parts()
  local named, globals = labels.of(self.journal), self.globals
  globals.rig, globals.gaugerig, globals.faults = self.rig, gaugerig, self.backplane.faults
  for _, entry in ipairs(self.journal.entries) do
    if entry.result then globals[named[entry.result]] = entry.result end
  end
  for _, entry in ipairs(self.journal.entries) do
    local kind = show.kind(entry.result)
    if kind then globals[kind] = globals[kind] or entry.result end
  end
end

---@param build fun(): gaugerig.Rig
---@param firmware_path string?
---@return gaugerig.Session
function Session.new(build, firmware_path)
  local has_board = run_state.bridge ~= nil
  local journal = Journal.start(has_board)
  local rig = build()
  journal.rig = rig
  local session = setmetatable({
    rig = rig,
    backplane = Rig.backplane(rig),
    journal = journal,
    traffic = Traffic.new(rig),
    globals = setmetatable({}, { __index = _G }),
    has_board = has_board,
    is_running = has_board,
    is_over = false,
    speed = 1,
    _slice_ns = MILLISECOND_NS,
    _ticked_s = core.monotonic_s(),
  }, Session)

  -- A saved scenario has no rig file, so it needs the wiring spelt out, and a path that holds in any directory.
  local add_firmware = rig.firmware
  function rig.firmware(self, path, settings)
    if self ~= rig or type(settings or {}) ~= "table" then return add_firmware(self, path, settings) end
    local wired = { pins = session.backplane.firmware_pins }
    for key, value in pairs(settings or {}) do wired[key] = value end
    if type(path) == "string" and not path:find "^/" and core.file_kind(path) then
      path = core.real_path "." .. "/" .. path
    end
    return add_firmware(rig, path, wired)
  end
  if firmware_path then rig:firmware(firmware_path) end
  session:_name_parts()
  session:_slice_waits()
  return session
end

---Call it around a command: the rig may have become busier, and the time spent is not to be made up for.
function Session:restart_pacing() self._slice_ns, self._ticked_s = MILLISECOND_NS, core.monotonic_s() end

---Lets the rig catch up with the wall clock.
---@return integer patience_ms until the next tick
function Session:tick()
  if not self.is_running then return PAUSED_TICK_MS end
  local backplane, start_s = self.backplane, core.monotonic_s()
  local now_ns = backplane:now_ns()
  if self.has_board then
    backplane:run_to(now_ns + BOARD_TICK_NS)
    return 0
  end

  if now_ns >= duration.LONGEST_NS then errors.raise "a rig's clock stops at 200y" end
  local due_ms = math.min(start_s - self._ticked_s, math.max(LONGEST_LAG_S, 0.002 / self.speed)) * self.speed * 1000
  if due_ms < 1 then return TICK_MS end
  local whole_ms = math.floor(math.min(due_ms, duration.LONGEST_NS // MILLISECOND_NS))
  local end_ns = now_ns + math.min(whole_ms * MILLISECOND_NS, duration.LONGEST_NS - now_ns)
  self._ticked_s = start_s - due_ms % 1 / 1000 / self.speed
  backplane:raise_pending()
  repeat backplane:wait(end_ns) until backplane:now_ns() >= end_ns or core.monotonic_s() - start_s > TICK_MS / 1000
  return backplane:now_ns() < end_ns and 0 or TICK_MS
end

---Runs until a transfer has ended.
function Session:step_to_transfer()
  local backplane, count = self.backplane, self.traffic.transfer_count
  if #backplane.firmware == 0 then errors.raise "with no firmware no transfer will come; try `step 1s`" end
  local end_ns = backplane:time_after(LONGEST_STEP, "step")
  while self.traffic.transfer_count == count do
    local now_ns = backplane:now_ns()
    if now_ns >= end_ns then errors.raise("no transfer came within %s", LONGEST_STEP) end
    backplane:run_to(self.has_board and now_ns + MILLISECOND_NS or math.min(backplane.core:next_event_ns(), end_ns))
  end
end

return Session
