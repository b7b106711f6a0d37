-- One run of the firmware under check, from fresh state, and the record of what it did.
local Chip = require "gaugerig.rig.chip"
local Firmware = require "gaugerig.rig.firmware"
local Rig = require "gaugerig.rig"
local core = require "gaugerig.core"
local knowledge_of = require "gaugerig.check.play.knowledge"
local names = require "gaugerig.names"
local recording = require "gaugerig.report.html.recording"
local subjects = require "gaugerig.check.play.subjects"

---Effort is counted work, in units of about a nanosecond. A limit on it bounds real time, yet repeats exactly.
---@alias gaugerig.Effort number

---@class gaugerig.Play
---@field subject gaugerig.Subject
---@field rig gaugerig.Rig
---@field fw gaugerig.Firmware
---@field probe userdata see lua/core/probe.c
---@field chips gaugerig.Chip[] those on the bus
---@field faults gaugerig.Fault[]
---@field times_s number[] of the entries
---@field entries string[] all that left the firmware, for outputs/emissions.lua
---@field boots_s number[]
---@field effort gaugerig.Effort
---@field effort_per_s gaugerig.Effort? the usual; with it, a run ends early if the firmware works far harder
---@field samples_variables boolean? at the end of each run
---@field on_pause fun()? called at the end of each run
---@field failure string? why time has stopped for good
---@field quit_status integer? it has ended of its own accord
---@field is_boot_loop boolean?
---@field _warm gaugerig.WarmRig
---@field _core userdata
---@field _real_start_s number? unless it is a host build
---@field _alarm gaugerig.Alarm? the stimulus, while it is raised
---@field _trace_effort gaugerig.Effort? at which to keep the trace
---@field _trace string?
---@field _stops_at_strike boolean?
---@field _toggle_count integer of the stimulus
local Play = {}
Play.__index = Play

---What is raised once the subject's deadline has passed.
Play.OUT_OF_TIME = "the check has run out of time"

local LONGEST_SLICE = 20e6
local TRACE_EFFORT = 0.2e6
local STORM_FACTOR, STORM_EFFORT = 20, 20e6
local CHIP_EFFORT_PER_S = 60

-- A program or an image works where we cannot count, and is given this much more real time.
local OUTSIDE_SLOWNESS, OUTSIDE_SLICE_S = 30, 5

local LOOP_BOOT_COUNT, LOOP_S = 25, 0.25
local STIMULUS_PERIOD_S, STIMULUS_LENGTH_S = 120, 30
local LAST_PIN = 255
local NONE = {}

---@param subject gaugerig.Subject
---@param faults gaugerig.FaultSpec[]?
---@param repeats integer? to sample transfers, and to note where each kind is made
---@return gaugerig.Play
function Play.new(subject, faults, repeats)
  local warm = subjects.take_rig(subject)
  local rig = warm.rig
  local play = setmetatable({
    subject = subject, rig = rig, chips = {}, faults = {}, times_s = {}, entries = {}, boots_s = {},
    effort = 0, probe = Rig.core(rig):start_probe(repeats or 0), _warm = warm, _core = Rig.core(rig), _toggle_count = 0,
  }, Play)
  for _, chip in ipairs(Rig.chips(rig)) do
    if Chip.type(chip).on_bus then table.insert(play.chips, chip) end
  end
  play:inject(faults or NONE)
  play.fw = warm.library_path and Firmware.of_library(Rig.backplane(rig), warm.library_path)
    or rig:firmware(subject.firmware, { args = subject.args })
  play.probe:attach(Firmware.handle(play.fw))
  for number = 0, subject.has_pull_ups and LAST_PIN or -1 do play.fw:pin(number):set(1) end
  if subject.longest_poll_s then play.probe:set_longest_poll_s(subject.longest_poll_s) end
  if Firmware.kind(play.fw) == "library" then
    warm.library_path = Firmware.path(play.fw)
  else
    play._real_start_s = core.monotonic_s()
  end
  return play
end

function Play:__close()
  recording.keep_play(self.rig)
  -- Firmware that crashed may have written anywhere.
  if self.failure or not self._warm.checkpoint then return self._core:close() end
  subjects.give_back(self.subject, self._warm)
end

---@param specs gaugerig.FaultSpec[]
function Play:inject(specs)
  for _, spec in ipairs(specs) do table.insert(self.faults, self.rig:inject(spec)) end
end

---@return number
function Play:now_s() return self._core:now_ns() / 1e9 end

---@param name string
---@return gaugerig.Chip
function Play:chip(name) return names.find(self.chips, name, "chip on this rig") end

---For the trace, and the report's plots.
---@param text string
function Play:note(text) self._core:note(text) end

---@return integer ns
function Play:_next_toggle_ns()
  local stimulus, count = self.subject.stimulus, self._toggle_count
  if not stimulus then return math.maxinteger end
  return math.floor((stimulus.from_s + count // 2 * STIMULUS_PERIOD_S + count % 2 * STIMULUS_LENGTH_S) * 1e9)
end

function Play:_toggle_stimulus()
  if self._alarm then self._alarm.relieve() end
  self._alarm, self._toggle_count = nil, self._toggle_count + 1
  if self._toggle_count % 2 == 0 then return end
  local chip = self:chip(self.subject.stimulus.chip)
  local alarms = knowledge_of(chip).alarms(chip)
  self._alarm = alarms[names.position(names.of(alarms), self.subject.stimulus.alarm)]
  if self._alarm then self._alarm.provoke() end
end

function Play:_take_news()
  local entries, boots_s = self.entries, self.boots_s
  local first = #entries + 1
  local counted = self.probe:take_journal(self.times_s, entries)
  self.effort = self._real_start_s and (core.monotonic_s() - self._real_start_s) * 1e9 / OUTSIDE_SLOWNESS
    or counted + CHIP_EFFORT_PER_S * self:now_s()
  self.quit_status = self.probe:quit_status()
  self.failure = not self.quit_status and Firmware.failure(self.fw) or nil
  for index = first, #entries do
    if entries[index] == "B" then
      table.insert(boots_s, self.times_s[index])
      local span_s = self.times_s[index] - (boots_s[#boots_s - LOOP_BOOT_COUNT] or -math.huge)
      if span_s < LOOP_S then
        self.is_boot_loop = true
        self.failure = ("the firmware rebooted %d times in %.0f ms"):format(LOOP_BOOT_COUNT, 1000 * span_s)
      end
    end
  end
end

function Play:_sample_variables()
  local parts = { "V" }
  for index, variable in ipairs(self.subject.variables or NONE) do
    parts[index + 1] = self.probe:memory(variable.offset, variable.size)
    if not parts[index + 1] then return end
  end
  if not parts[2] then return end
  table.insert(self.times_s, self:now_s())
  table.insert(self.entries, table.concat(parts))
end

---@param length_s number
---@param most_effort gaugerig.Effort?
---@return boolean ran_whole false if the firmware died, or the effort was used up
function Play:run(length_s, most_effort)
  local rig_core, deadline_s = self._core, self.subject.deadline_s
  local now_ns = rig_core:now_ns()
  local end_ns = now_ns + math.ceil(length_s * 1e9)
  most_effort = most_effort or self.effort_per_s and STORM_EFFORT + STORM_FACTOR * self.effort_per_s * length_s
  local last_effort = self.effort + (most_effort or math.huge)
  while now_ns < end_ns and not self.failure and self.effort < last_effort do
    if deadline_s and core.monotonic_s() > deadline_s then error(Play.OUT_OF_TIME, 0) end
    local toggle_ns = self:_next_toggle_ns()
    local slice_end_ns = math.min(end_ns, toggle_ns)
    if self._real_start_s and not self.quit_status then
      slice_end_ns = math.min(slice_end_ns, now_ns + math.max(OUTSIDE_SLICE_S * 1000000000, now_ns // 8))
    end
    local trace_effort = not self._trace and self._trace_effort or math.huge
    self.probe:allow(math.min(last_effort - self.effort, math.max(trace_effort - self.effort, 1), LONGEST_SLICE))
    rig_core:wait_until_ns(slice_end_ns)
    now_ns = rig_core:now_ns()
    if now_ns >= toggle_ns then self:_toggle_stimulus() end
    self:_take_news()
    if self.effort >= trace_effort then self._trace = self.rig:trace() end
    if self._stops_at_strike and self.probe:first_strike() then break end
  end
  if self.samples_variables and not self.failure then self:_sample_variables() end
  if self.on_pause then self.on_pause() end
  return now_ns >= end_ns
end

---@param time_s number
---@return boolean ran_whole
function Play:run_to(time_s) return self:run(math.max(time_s - self:now_s(), 0), math.huge) end

---The trace holds only the latest events, and a case goes on long after its fault.
function Play:keep_trace_soon() self._trace_effort = self.effort + TRACE_EFFORT end

---@return string? trace if one was asked for
function Play:take_trace() return self._trace or self._trace_effort and self.rig:trace() end

---@param limit_s number
---@return number? time_s at which the first fault struck
function Play:run_to_strike(limit_s)
  self._stops_at_strike = true
  self:run(limit_s, math.huge)
  self._stops_at_strike = false
  return (self.probe:first_strike())
end

---@return table<string, table<string, any>> values by chip, then by setting
function Play:settings()
  local values = {}
  for _, chip in ipairs(self.chips) do values[chip.name] = knowledge_of(chip).settings(chip) end
  return values
end

---@param severity "error"|"warning"
---@return table<string, gaugerig.Violation[]> breaches by rule, the firmware's
function Play:broken_rules(severity)
  local broken = {}
  for _, violation in ipairs(self.rig:violations()) do
    if violation.source == "firmware" and violation.severity == severity then
      broken[violation.rule] = broken[violation.rule] or {}
      table.insert(broken[violation.rule], violation)
    end
  end
  return broken
end

return Play
