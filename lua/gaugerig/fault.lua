local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.class"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

---@class gaugerig.Fault
---@field _rig gaugerig.Rig
---@field _handle lightuserdata
---@field _description string
---@field _location string|false where it was armed
local Fault, construct = class.define "fault"

---@class gaugerig.FaultSpec
---@field kind string
---@field chip (gaugerig.Chip|string)?
---@field register (string|integer)?
---@field direction ("read"|"write")?
---@field nth integer?
---@field times (integer|"forever")?
---@field rate number?
---@field byte integer?
---@field bit integer?
---@field duration gaugerig.Duration?

local UNLIMITED = -1
local fault_options = {
  { name = "kind", kind = "any" },
  { name = "chip", kind = "any" },
  { name = "register", kind = "any" },
  { name = "direction", kind = "choice", choices = { "read", "write" } },
  { name = "nth", kind = "integer", min = 1, max = 1 << 53 },
  { name = "times", kind = "any" },
  { name = "rate", kind = "number", min = 0, max = 1 },
  { name = "byte", kind = "integer", min = 0, max = 65535 },
  { name = "bit", kind = "integer", min = 0, max = 7 },
  { name = "duration", kind = "duration", min = 1000, max = duration.LONGEST_NS },
}
local holds_a_line = { stretch = true, stuck_sda = true, stuck_scl = true }

---@param rig gaugerig.Rig
---@param spec table
---@param in_chip boolean
---@return gaugerig.Chip?
local function target_chip(rig, spec, in_chip)
  if type(spec.chip) == "string" then return names.find(rig._chips, spec.chip, "chip on this rig") end
  if spec.chip ~= nil then return rig:_check_own(spec.chip, "chip", "rig:inject: chip") end
  if spec.register == nil and not in_chip then return nil end

  local candidates = {}
  for _, chip in ipairs(rig._chips) do
    local qualifies = chip._type.on_bus
    if in_chip then qualifies = names.position(chip._type.faults, spec.kind) end
    if qualifies then table.insert(candidates, chip) end
  end
  if #candidates ~= 1 then errors.raise("rig:inject: say which chip this fault is for") end
  return candidates[1]
end

---@param rig gaugerig.Rig
---@param kind any
---@return boolean in_chip it is one that a chip lists, and not one of the bus
local function check_kind(rig, kind)
  local kinds = { table.unpack(catalogue.fault_kinds) }
  for _, chip in ipairs(rig._chips) do table.move(chip._type.faults, 1, #chip._type.faults, #kinds + 1, kinds) end
  if kind == nil then errors.raise("rig:inject needs a kind: one of %s", table.concat(kinds, ", ")) end
  return names.index(kinds, kind, "fault kind") > #catalogue.fault_kinds
end

---@param spec table
---@return integer
local function hit_count(spec)
  if spec.times == "forever" or spec.times == math.huge then return UNLIMITED end
  if spec.times ~= nil then
    return options.integer(spec.times, 'rig:inject: times, unless it is "forever",', 1, 1 << 53)
  end
  local open_ended = spec.rate or (spec.duration and not holds_a_line[spec.kind])
  return open_ended and UNLIMITED or 1
end

---@param rig gaugerig.Rig
---@param given gaugerig.FaultSpec
---@return gaugerig.Fault
function Fault.new(rig, given)
  local spec = options.check(given, fault_options, "rig:inject")
  local in_chip = check_kind(rig, spec.kind)
  if in_chip and (spec.register or spec.direction or spec.byte) then
    errors.raise("rig:inject: %s strikes inside the chip, so it takes no register, direction or byte", spec.kind)
  end
  if spec.bit and spec.kind ~= "flip_bit" then errors.raise("rig:inject: only flip_bit takes a bit") end
  if spec.byte and spec.kind == "bad_crc" then
    errors.raise("rig:inject: bad_crc finds the CRC itself; use flip_bit to choose a byte")
  end

  if spec.kind == "arbitration_lost" then needs.inner_bus "the fault arbitration_lost" end
  if in_chip or spec.kind:find "_reset$" or spec.kind == "stuck_sda" then needs.emulation("the fault " .. spec.kind) end

  local chip = target_chip(rig, spec, in_chip)
  local kind = in_chip and names.index(chip._type.faults, spec.kind, chip.name .. " fault kind") or spec.kind
  if spec.register ~= nil then spec.register = chip:_register(spec.register).code end
  spec.direction = spec.direction and spec.direction + 1
  spec.times = hit_count(spec)
  return construct {
    _rig = rig,
    _handle = rig._core:inject(kind, spec, chip and chip._handle, spec.rate),
    _description = options.describe(given),
    _location = errors.user_location() or false,
  }
end

---Disarms the fault, and lets go of a line that it holds.
function Fault:clear() self._rig._core:clear_fault(self._handle) end

---@return integer count how many transfers it has hit
function Fault:fired() return (self._rig._core:fault_counts(self._handle)) end

---@return string? problem
function Fault:_why_unused()
  local fired_count, matched_count = self._rig._core:fault_counts(self._handle)
  if fired_count > 0 then return nil end
  local reason = matched_count == 0 and "nothing that it could strike matched it"
    or ("%d matched, but its nth, rate or byte was not reached"):format(matched_count)
  return ("the fault { %s } never fired: %s."):format(self._description, reason)
end

return Fault
