local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.rig.class"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

---@class gaugerig.Fault
---@field _rig gaugerig.Rig
---@field _handle lightuserdata
---@field _description string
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

local fault_options = options.extend(catalogue.fault.options,
  { name = "kind", kind = "any" }, { name = "chip", kind = "any" }, { name = "register", kind = "any" })
local times_option = names.find(fault_options, "times", "option")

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

---The harness takes "forever" apart from the numbers.
---@param given any
---@return any rest the other settings
---@return boolean is_for_ever
local function take_for_ever(given)
  if type(given) ~= "table" or getmetatable(given) or given.times == nil then return given, false end
  if given.times ~= "forever" and given.times ~= math.huge then
    options.integer(given.times, 'rig:inject: times, unless it is "forever",', times_option.min, times_option.max)
    return given, false
  end
  local rest = {}
  for name, value in pairs(given) do rest[name] = value end
  rest.times = nil
  return rest, true
end

---@param rig gaugerig.Rig
---@param given gaugerig.FaultSpec
---@return gaugerig.Fault
function Fault.new(rig, given)
  local rest, is_for_ever = take_for_ever(given)
  local spec = options.check(rest, fault_options, "rig:inject")
  local in_chip = check_kind(rig, spec.kind)
  if spec.kind == "arbitration_lost" then needs.inner_bus "the fault arbitration_lost" end
  if in_chip or spec.kind:find "_reset$" or spec.kind == "stuck_sda" then needs.emulation("the fault " .. spec.kind) end

  local chip = target_chip(rig, spec, in_chip)
  local kind = in_chip and names.index(chip._type.faults, spec.kind, chip.name .. " fault kind") or spec.kind
  local code = spec.register ~= nil and chip:_register(spec.register).code or nil
  spec.kind, spec.chip, spec.register = nil, nil, nil
  local handle, problem = rig._core:inject(kind, chip and chip._handle, code, spec, is_for_ever)
  if not handle then errors.raise("rig:inject: %s", problem) end
  return construct { _rig = rig, _handle = handle, _description = options.describe(given) }
end

---Disarms the fault, and lets go of a line that it holds.
function Fault:clear() self._rig._core:clear_fault(self._handle) end

---@return integer count how many transfers it has hit
function Fault:fired() return self._rig._core:fired_count(self._handle) end

return Fault
