local Chip = require "gaugerig.rig.chip"
local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.rig.class"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

local Fault = {}

---@class gaugerig.Fault
---@field _backplane gaugerig.Backplane
---@field _handle lightuserdata
---@field _description string
local methods, construct = class.define "fault"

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

---@param backplane gaugerig.Backplane
---@param spec table
---@param in_chip boolean
---@return gaugerig.Chip?
local function target_chip(backplane, spec, in_chip)
  if type(spec.chip) == "string" then return names.find(backplane.chips, spec.chip, "chip on this rig") end
  if spec.chip ~= nil then return spec.chip end
  if spec.register == nil and not in_chip then return nil end

  local candidates = {}
  for _, chip in ipairs(backplane.chips) do
    local qualifies = Chip.type(chip).on_bus
    if in_chip then qualifies = names.position(Chip.type(chip).faults, spec.kind) end
    if qualifies then table.insert(candidates, chip) end
  end
  if #candidates ~= 1 then errors.raise("rig:inject: say which chip this fault is for") end
  return candidates[1]
end

---@param backplane gaugerig.Backplane
---@param kind any
---@return boolean in_chip it is one that a chip lists, and not one of the bus
local function check_kind(backplane, kind)
  local kinds = { table.unpack(catalogue.fault_kinds) }
  for _, chip in ipairs(backplane.chips) do
    local own_kinds = Chip.type(chip).faults
    table.move(own_kinds, 1, #own_kinds, #kinds + 1, kinds)
  end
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

---@param backplane gaugerig.Backplane
---@param given gaugerig.FaultSpec
---@return gaugerig.Fault
function Fault.new(backplane, given)
  local rest, is_for_ever = take_for_ever(given)
  local spec = options.check(rest, fault_options, "rig:inject")
  local in_chip = check_kind(backplane, spec.kind)
  if spec.kind == "arbitration_lost" then needs.inner_bus "the fault arbitration_lost" end
  if in_chip or spec.kind:find "_reset$" or spec.kind == "stuck_sda" then needs.emulation("the fault " .. spec.kind) end

  local chip = target_chip(backplane, spec, in_chip)
  local chip_handle = chip ~= nil and class.handle_of(chip, "chip", backplane, "rig:inject: chip") or nil
  local kind = in_chip and names.index(Chip.type(chip).faults, spec.kind, chip.name .. " fault kind") or spec.kind
  -- A fault inside the chip takes no register at all, which the harness says.
  local code = spec.register ~= nil and (in_chip and 0 or Chip.register(chip, spec.register).code) or nil
  spec.kind, spec.chip, spec.register = nil, nil, nil
  local handle, problem = backplane.core:inject(kind, chip_handle, code, spec, is_for_ever)
  if not handle then errors.raise("rig:inject: %s", problem) end
  return construct { _backplane = backplane, _handle = handle, _description = options.describe(given) }
end

---Makes the test fail if this fault never fires.
---@param fault gaugerig.Fault
---@param location string?
function Fault.expect(fault, location)
  fault._backplane.core:expect_fault(fault._handle, Fault.describe(fault), location)
end

---@param fault gaugerig.Fault
---@return string
function Fault.describe(fault) return ("{ %s }"):format(fault._description) end

---Disarms the fault, and lets go of a line that it holds.
function methods:clear() self._backplane.core:clear_fault(self._handle) end

---@return integer count how many transfers it has hit
function methods:fired() return self._backplane.core:fired_count(self._handle) end

return Fault
