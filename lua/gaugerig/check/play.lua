-- One run of the firmware under check, from fresh state, and the record of what it did.
local Rig = require "gaugerig.rig"
local knowledge_of = require "gaugerig.check.chips"
local names = require "gaugerig.names"
local points = require "gaugerig.check.points"
local ready_rig = require "gaugerig.ready_rig"
local recording = require "gaugerig.report.html.recording"

---@class gaugerig.Subject
---@field firmware string
---@field args string[]?
---@field chips string[]?
---@field rig string?
---@field watch string[]?
---@field settle_s number?
---@field seed integer

---@class gaugerig.Play
---@field rig gaugerig.Rig
---@field fw gaugerig.Firmware
---@field chips gaugerig.Chip[] those on the bus
---@field faults gaugerig.Fault[]
---@field seen_s table<string, number> when each kind of transfer last succeeded
---@field last_transfer_s number
---@field writes gaugerig.Transfer[] those that were ACKed
---@field watched string[] each value that a watched variable had between slices
---@field on_transfer fun(transfer: gaugerig.Transfer)?
---@field slice_s number short enough for the trace to hold a slice's events
---@field failure string?
---@field _subject gaugerig.Subject
---@field _event_count integer
local Play = {}
Play.__index = Play

-- Chips are ready before the firmware boots; one stage tests the other order.
local WARM_UP = "2s"
local EVENTS_PER_SLICE = 500

---@param subject gaugerig.Subject
---@param faults gaugerig.FaultSpec[]?
---@return gaugerig.Play
function Play.new(subject, faults)
  local rig = ready_rig(recording.start(Rig.new(subject.seed)), subject.chips, subject.rig)
  local play = setmetatable({ rig = rig, chips = {}, faults = {}, seen_s = {}, writes = {}, watched = {},
    slice_s = 0.05, last_transfer_s = 0,
    _subject = subject, _event_count = 0 }, Play)
  for _, chip in ipairs(rig._chips) do
    if chip._type.on_bus then table.insert(play.chips, chip) end
  end
  rig:run(WARM_UP)
  for index, spec in ipairs(faults or {}) do play.faults[index] = rig:inject(spec) end
  play.fw = rig:firmware(subject.firmware, { args = subject.args })
  return play
end

function Play:__close()
  recording.keep_play(self.rig)
  self.rig._core:close()
end

---@return number
function Play:now_s() return self.rig:now_s() end

---@param name string
---@return gaugerig.Chip
function Play:chip(name) return names.find(self.chips, name, "chip on this rig") end

function Play:_record()
  local transfers, event_count = self.rig._core:transfers(self._event_count)
  local new_count = event_count - self._event_count
  self._event_count = event_count
  if new_count > 2 * EVENTS_PER_SLICE then self.slice_s = self.slice_s / 2 end
  if new_count < EVENTS_PER_SLICE / 2 then self.slice_s = self.slice_s * 2 end
  for _, transfer in ipairs(transfers) do
    if self.on_transfer then self.on_transfer(transfer) end
    if transfer.source == "firmware" and transfer.status == "ok" and transfer.chip then
      self.seen_s[points.signature(transfer)], self.last_transfer_s = transfer.time_s, transfer.time_s
      if transfer.direction == "write" then table.insert(self.writes, transfer) end
    end
  end
  for _, name in ipairs(self._subject.watch or {}) do
    local bytes = self.rig._core:firmware_variable(self.fw._handle, name) or self.fw:get(name)
    table.insert(self.watched, name .. "=" .. bytes:gsub(".", function(c) return ("%02X"):format(c:byte()) end))
  end
end

---Time stops for good when the firmware dies.
---@param length_s number
function Play:run(length_s)
  local core = self.rig._core
  local end_ns = core:now_ns() + math.ceil(length_s * 1e9)
  while not self.failure and core:now_ns() < end_ns do
    self.slice_s = math.max(math.min(self.slice_s, length_s), 1e-3)
    core:wait_until_ns(math.min(core:now_ns() + math.floor(self.slice_s * 1e9), end_ns))
    self.failure = self.fw:_failure()
    if not self.failure then self:_record() end
  end
end

---@param limit_s number
---@param step_s number
---@param condition fun(): any
---@return boolean held
function Play:run_until(limit_s, step_s, condition)
  local end_s = self:now_s() + limit_s
  while not condition() do
    if self.failure or self:now_s() >= end_s then return false end
    self:run(step_s)
  end
  return true
end

---@return table<string, any> values by "chip.setting"
function Play:settings()
  local values = {}
  for _, chip in ipairs(self.chips) do
    for name, value in pairs(knowledge_of(chip).settings(chip)) do values[chip.name .. "." .. name] = value end
  end
  return values
end

---@param severity "error"|"warning"
---@return table<string, { count: integer, message: string, time_s: number }>
function Play:broken_rules(severity)
  local broken = {}
  for _, violation in ipairs(self.rig:violations()) do
    if violation.source == "firmware" and violation.severity == severity then
      broken[violation.rule] = broken[violation.rule]
        or { count = 0, message = ("%s. %s"):format(violation.message, violation.advice), time_s = violation.time_s }
      broken[violation.rule].count = broken[violation.rule].count + violation.count
    end
  end
  return broken
end

return Play
