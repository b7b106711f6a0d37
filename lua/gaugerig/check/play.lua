-- One run of the firmware under check, from fresh state, and the record of what it did.
local Chip = require "gaugerig.rig.chip"
local Firmware = require "gaugerig.rig.firmware"
local Rig = require "gaugerig.rig"
local knowledge_of = require "gaugerig.check.knowledge"
local names = require "gaugerig.names"
local ready = require "gaugerig.rig.ready"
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
---@field seen_s table<integer, number> when each kind of transfer last succeeded; see describe_kind
---@field last_transfer_s number
---@field writes gaugerig.Transfer[] those that were ACKed
---@field writes_from_s number earlier ones are left out
---@field watched string[] each value that a watched variable had between slices
---@field on_transfer fun(transfer: gaugerig.Transfer)?
---@field slice_s number short enough for the inbox to hold a slice's events
---@field failure string?
---@field _subject gaugerig.Subject
---@field _warm gaugerig.WarmRig
---@field _core userdata
---@field _inbox userdata the events since the last slice
local Play = {}
Play.__index = Play

-- Chips are ready before the firmware boots; one stage tests the other order.
local WARM_UP = "2s"
local EVENTS_PER_SLICE = 500
local NONE = {}

---@alias gaugerig.WarmRig { rig: gaugerig.Rig, checkpoint: lightuserdata?, library_path: string? }

-- Building a rig takes longer than most cases do, so each play hands its own on, rewound.
---@type table<gaugerig.Subject, gaugerig.WarmRig[]>
local spare_rigs = setmetatable({}, { __mode = "k" })

---@param subject gaugerig.Subject
---@return gaugerig.WarmRig
local function warm_rig(subject)
  spare_rigs[subject] = spare_rigs[subject] or {}
  local spare = table.remove(spare_rigs[subject])
  if spare then return spare end
  local rig = ready.build(recording.start(Rig.new(subject.seed)), subject.chips, subject.rig)
  rig:run(WARM_UP)
  return { rig = rig, checkpoint = Rig.core(rig):take_checkpoint() }
end

---@param subject gaugerig.Subject
---@param faults gaugerig.FaultSpec[]?
---@return gaugerig.Play
function Play.new(subject, faults)
  local warm = warm_rig(subject)
  local rig = warm.rig
  local play = setmetatable({ rig = rig, chips = {}, faults = {}, seen_s = {}, writes = {}, watched = {},
    slice_s = 0.05, last_transfer_s = 0, writes_from_s = 0,
    _subject = subject, _warm = warm, _core = Rig.core(rig), _inbox = Rig.core(rig):subscribe() }, Play)
  for _, chip in ipairs(Rig.chips(rig)) do
    if Chip.type(chip).on_bus then table.insert(play.chips, chip) end
  end
  for index, spec in ipairs(faults or NONE) do play.faults[index] = rig:inject(spec) end
  play.fw = warm.library_path and Firmware.of_library(Rig.backplane(rig), warm.library_path)
    or rig:firmware(subject.firmware, { args = subject.args })
  warm.library_path = Firmware.kind(play.fw) == "library" and Firmware.path(play.fw) or nil
  return play
end

function Play:__close()
  local rig = self.rig
  recording.keep_play(rig)
  -- Firmware that crashed may have written anywhere.
  if self.failure or not self._warm.checkpoint then return Rig.core(rig):close() end
  Rig.backplane(rig):rewind(self._warm.checkpoint)
  table.insert(spare_rigs[self._subject], self._warm)
end

---@return number
function Play:now_s() return self.rig:now_s() end

---@param name string
---@return gaugerig.Chip
function Play:chip(name) return names.find(self.chips, name, "chip on this rig") end

---@param kind integer a key of seen_s
---@return string chip
---@return "read"|"write"
---@return string? register
function Play:describe_kind(kind)
  for _, chip in ipairs(self.chips) do
    if chip.address == (kind & 0xFF) >> 1 then
      local register = kind > 0xFF and Chip.register(chip, (kind >> 8) - 1).name or nil
      return chip.name, kind & 1 == 1 and "read" or "write", register
    end
  end
end

---@return integer new_count of events
function Play:_record()
  local inbox = self._inbox
  if self.on_transfer then
    for _, transfer in ipairs(inbox:transfers()) do self.on_transfer(transfer) end
  end
  local last_s = inbox:note_activity(self.seen_s, self.writes, self.writes_from_s)
  self.last_transfer_s = math.max(self.last_transfer_s, last_s)
  for _, name in ipairs(self._subject.watch or NONE) do
    local bytes = Firmware.variable_bytes(self.fw, name) or self.fw:get(name)
    table.insert(self.watched, name .. "=" .. bytes:gsub(".", function(c) return ("%02X"):format(c:byte()) end))
  end
  return inbox:clear()
end

---Time stops for good when the firmware dies.
---@param length_s number
function Play:run(length_s)
  local core = self._core
  local now_ns = core:now_ns()
  local end_ns = now_ns + math.ceil(length_s * 1e9)
  while not self.failure and now_ns < end_ns do
    local slice_end_ns = now_ns + math.floor(self.slice_s * 1e9)
    core:wait_until_ns(math.min(slice_end_ns, end_ns))
    now_ns, self.failure = core:now_ns(), Firmware.failure(self.fw)
    local new_count = self.failure and 0 or self:_record()
    if new_count > 2 * EVENTS_PER_SLICE then self.slice_s = math.max(self.slice_s / 2, 1e-3) end
    local was_whole_slice = now_ns == slice_end_ns
    if was_whole_slice and new_count < EVENTS_PER_SLICE / 2 then self.slice_s = self.slice_s * 2 end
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

---@return table<string, table<string, any>> values by chip, then by setting
function Play:settings()
  local values = {}
  for _, chip in ipairs(self.chips) do values[chip.name] = knowledge_of(chip).settings(chip) end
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
