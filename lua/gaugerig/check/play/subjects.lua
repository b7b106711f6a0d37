-- The firmware under check with its board, and rigs on which to run it.
local Rig = require "gaugerig.rig"
local catalogue = require "gaugerig.catalogue"
local chip_file = require "gaugerig.chips"
local names = require "gaugerig.names"
local ready = require "gaugerig.rig.ready"
local recording = require "gaugerig.report.html.recording"

local subjects = {}

---@class gaugerig.Subject
---@field firmware string
---@field args string[]?
---@field chips string[]?
---@field rig string?
---@field watch string[]?
---@field settle_s number?
---@field seed integer
---@field deadline_s number? on the monotonic clock
---@field fittings gaugerig.Fitting[]? for each of chips
---@field variant { place: integer, fitting: gaugerig.Fitting }? on top of its fitting
---@field wiring table<integer, { chip: string, pin: string }>? in place of the rig's own
---@field has_pull_ups boolean? on all of the firmware's pins
---@field stimulus gaugerig.Stimulus?
---@field longest_poll_s number? how long one turn of a busy wait may take, if longer than usual
---@field variables gaugerig.Variable[]?

---An alarm that comes and goes for ever, for firmware that does nothing without one.
---@alias gaugerig.Stimulus { chip: string, alarm: string, from_s: number }

---@alias gaugerig.WarmRig { rig: gaugerig.Rig, checkpoint: lightuserdata?, library_path: string? }

-- Chips are ready before the firmware boots; one stage tests the other order.
subjects.BOOT_S = 2

-- Building a rig takes longer than most cases do, so each play hands its own on, rewound.
---@type table<gaugerig.Subject, gaugerig.WarmRig[]>
local spare_rigs = setmetatable({}, { __mode = "k" })

---@param subject gaugerig.Subject
---@param changes table
---@return gaugerig.Subject
function subjects.with(subject, changes)
  local copy = {}
  for key, value in pairs(subject) do copy[key] = value end
  for key, value in pairs(changes) do copy[key] = value end
  return copy
end

---@param first table?
---@param second table?
---@return table?
function subjects.merged(first, second)
  if not (first and second) then return first or second end
  local result = subjects.with(first, {})
  for key, value in pairs(second) do
    result[key] = type(value) == "table" and subjects.merged(result[key], value) or value
  end
  return result
end

---@param subject gaugerig.Subject
---@return table<string, table>[] changes to the parts of each chip's ready rig
local function part_changes(subject)
  local changes = {}
  for place, fitting in pairs(subject.fittings or {}) do
    local is_varied = subject.variant and subject.variant.place == place
    local variant = is_varied and subject.variant.fitting or {}
    local ready_rig = chip_file(names.find(catalogue.chips, subject.chips[place], "chip")).ready_rig or {}
    changes[place] = {
      [ready.CELL_PART] = subjects.merged(fitting.cell, variant.cell),
      [ready_rig.name or ready.CHIP_PART] = subjects.merged(fitting.options, variant.options),
    }
  end
  return changes
end

---@param subject gaugerig.Subject
---@return gaugerig.Rig rig with no firmware, at time 0
function subjects.build(subject)
  local rig = ready.build(recording.start(Rig.new(subject.seed)), subject.chips, subject.rig, part_changes(subject))
  if not subject.wiring then return rig end
  local pins = {}
  for number, wire in pairs(subject.wiring) do
    pins[number] = names.find(Rig.chips(rig), wire.chip, "chip on this rig"):pin(wire.pin)
  end
  Rig.backplane(rig).firmware_pins = pins
  return rig
end

---@param subject gaugerig.Subject
---@return gaugerig.WarmRig
function subjects.take_rig(subject)
  local spare = not recording.is_enabled() and table.remove(spare_rigs[subject] or {})
  if spare then return spare end
  local rig = subjects.build(subject)
  rig:run(subjects.BOOT_S .. "s")
  return { rig = rig, checkpoint = Rig.core(rig):take_checkpoint() }
end

---@param subject gaugerig.Subject
---@param warm gaugerig.WarmRig one with a checkpoint
function subjects.give_back(subject, warm)
  Rig.backplane(warm.rig):rewind(warm.checkpoint)
  spare_rigs[subject] = spare_rigs[subject] or {}
  table.insert(spare_rigs[subject], warm)
end

return subjects
