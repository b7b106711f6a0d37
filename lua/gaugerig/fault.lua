local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.class"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"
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
---@return gaugerig.Chip?
local function target_chip(rig, spec)
  if type(spec.chip) == "string" then return names.find(rig._chips, spec.chip, "chip on this rig") end
  if spec.chip ~= nil then return rig:_check_own(spec.chip, "chip", "rig:inject: chip") end
  if spec.register == nil then return nil end
  if #rig._chips ~= 1 then errors.raise("rig:inject: say which chip the register belongs to") end
  return rig._chips[1]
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
  if spec.kind == nil then
    errors.raise("rig:inject needs a kind: one of %s", table.concat(catalogue.fault_kinds, ", "))
  end
  names.index(catalogue.fault_kinds, spec.kind, "fault kind")
  if spec.bit and spec.kind ~= "flip_bit" then errors.raise("rig:inject: only flip_bit takes a bit") end
  if spec.byte and spec.kind == "bad_crc" then
    errors.raise("rig:inject: bad_crc finds the CRC itself; use flip_bit to choose a byte")
  end

  local chip = target_chip(rig, spec)
  if spec.register ~= nil then spec.register = chip:_register(spec.register).code end
  spec.direction = spec.direction and spec.direction + 1
  spec.times = hit_count(spec)
  return construct {
    _rig = rig,
    _handle = rig._core:inject(spec.kind, spec, chip and chip._handle, spec.rate),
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
  local reason = matched_count == 0 and "no transfer matched it, or had the byte that it strikes"
    or ("%d matched, but its nth, rate or byte was not reached"):format(matched_count)
  return ("the fault { %s } never fired: %s."):format(self._description, reason)
end

return Fault
