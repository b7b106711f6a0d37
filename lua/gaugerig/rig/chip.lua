local Flash = require "gaugerig.rig.flash"
local Pin = require "gaugerig.rig.pin"
local adapter = require "gaugerig.bridge.adapter"
local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.rig.class"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

---@class gaugerig.Chip
---@field name string its name in traces; a second chip of a type has "#2" added
---@field address integer|false
---@field flash gaugerig.Flash only on a chip that has one
---@field _rig gaugerig.Rig
---@field _type gaugerig.ChipType
---@field _cell gaugerig.Cell|false
---@field _handle lightuserdata
local Chip, construct = class.define "chip"

local source_options = { { name = "source_mv", kind = "any" }, { name = "source_limit_ma", kind = "any" } }

---The chip's own options, and those that say what it is connected to.
---@param chip_type gaugerig.ChipType
---@return gaugerig.Option[]
local function all_options(chip_type)
  local known = options.extend(chip_type.options, { name = "cell", kind = "any" })
  for _, input in ipairs(chip_type.inputs) do table.insert(known, { name = input, kind = "any" }) end
  if chip_type.flash then table.insert(known, { name = "flash", kind = "any" }) end
  return known
end

---Takes the wired inputs out of the settings.
---@param rig gaugerig.Rig
---@param chip_type gaugerig.ChipType
---@param checked table
---@return lightuserdata? ...
local function take_inputs(rig, chip_type, checked)
  local handles = {}
  for index, input in ipairs(chip_type.inputs) do
    local source, what = checked[input], ("%s: %s"):format(chip_type.name, input)
    if source ~= nil and not rig:_check_own(source, "chip", what)._type.has_output then
      errors.raise("%s: %s has no analogue output", what, source.name)
    end
    handles[index], checked[input] = source and source._handle, nil
  end
  return table.unpack(handles, 1, #chip_type.inputs)
end

---A real chip stands in only for one with no settings but its address. Its enable input starts low, as ours does.
---@param chip_type gaugerig.ChipType
---@param settings table
local function expect_real_chip(chip_type, settings)
  if not chip_type.on_bus then needs.emulation(chip_type.name) end
  for _, key in ipairs(names.keys(settings)) do
    if key ~= "cell" and key ~= "address" then needs.emulation("the option " .. key) end
  end
  for _, is_output in pairs(chip_type.is_output) do
    if not is_output then adapter.calls().enable_real_chips(false) end
  end
end

---@param rig gaugerig.Rig
---@param type_name string
---@param settings table?
---@return gaugerig.Chip
function Chip.new(rig, type_name, settings)
  local chip_type = names.find(catalogue.chips, type_name, "chip")
  local checked = options.check(settings, all_options(chip_type), type_name)
  if needs.is_role "controller" then expect_real_chip(chip_type, settings or {}) end
  local cell, flash_changes = checked.cell, checked.flash and Flash._check_values(chip_type.flash, checked.flash)
  checked.cell, checked.flash = nil, nil
  if cell ~= nil or chip_type.needs_cell then
    rig:_check_own(cell, "cell", ("%s: the cell option"):format(type_name))
  end
  local handle, name_or_problem, address =
    rig._core:add_chip(type_name, cell and cell._handle, checked, take_inputs(rig, chip_type, checked))
  if not handle then errors.raise("cannot add %s: %s", type_name, name_or_problem) end

  local chip = construct {
    name = name_or_problem,
    address = chip_type.on_bus and address,
    _rig = rig,
    _type = chip_type,
    _cell = cell or false,
    _handle = handle,
  }
  if chip_type.flash then chip.flash = Flash.new(chip) end
  if flash_changes then chip.flash:_apply(flash_changes) end
  return chip
end

---A number need not be in the chip's table, so that a scenario can try a prohibited code.
---@param register string|integer
---@return { code: integer, name: string, size_bytes: integer }
function Chip:_register(register)
  if #self._type.registers == 0 then errors.raise("%s has no registers", self.name) end
  if type(register) ~= "number" then return names.find(self._type.registers, register, self.name .. " register") end
  local code = options.integer(register, "a register code", 0, self._type.memory_mapped and 0x7FFFFFFF or 0xFF)
  for _, row in ipairs(self._type.registers) do
    if row.code == code then return row end
  end
  return { code = code, name = ("0x%02X"):format(code), size_bytes = self._type.register_size_bytes }
end

local hints = {
  nack_address = " (is the chip powered, and has it had time to start?)",
  timeout = " (SCL was stretched past the time-out of rig.i2c:configure)",
}

---@param verb string
---@param row { name: string }
---@param result any
---@param problem string?
---@return any result
function Chip:_finish_access(verb, row, result, problem)
  self._rig:_raise_pending()
  if result == nil then
    errors.raise("%s %s.%s failed: %s%s", verb, self.name, row.name, problem, hints[problem] or "")
  end
  return result
end

---Reads over the bus. Signed registers come back signed.
---@param register string|integer
---@return integer
function Chip:read(register)
  local row = self:_register(register)
  local is_measured = row.unit and (row.access == "R" or not row.reset)
  if is_measured and self._cell and self._cell._has_set_charge then
    needs.emulation(row.name .. " at a given charge")
  end
  if self._type.memory_mapped then return self._rig.mmio:read16(row.code) end
  return self:_finish_access("reading", row, self._rig._core:read_register(self._handle, row.code))
end

---@param register string|integer
---@param value any
---@return integer raw
---@return table row
function Chip:_raw_value(register, value)
  local row = self:_register(register)
  local value_count = 1 << 8 * row.size_bytes
  return options.integer(value, "the value for " .. row.name, -value_count // 2, value_count - 1) % value_count, row
end

---@param register string|integer
---@param value integer
function Chip:write(register, value)
  local raw, row = self:_raw_value(register, value)
  if self._type.memory_mapped then return self._rig.mmio:write16(row.code, raw) end
  self:_finish_access("writing", row, self._rig._core:write_register(self._handle, row.code, raw))
end

---Reads without the bus: no time passes and nothing changes.
---@param register string|integer
---@return integer
function Chip:peek(register)
  needs.emulation "chip:peek"
  local row = self:_register(register)
  return self._rig._core:peek_register(self._handle, row.code)
    or errors.raise("%s has no register %s", self.name, row.name)
end

---@param name string as in the datasheet
---@return gaugerig.Pin
function Chip:pin(name)
  local index = names.index(self._type.pins, name, self.name .. " pin")
  local full_name, is_output = self.name .. "." .. name, self._type.is_output[name]
  if is_output then needs.emulation(full_name) end
  return Pin.new(self._rig, self._rig._core:chip_pin(self._handle, index), full_name, is_output)
end

---@param settings table
function Chip:set(settings)
  needs.emulation "chip:set"
  local checked = options.check_live(settings, all_options(self._type), self.name .. ":set")
  self._rig._core:note(self.name .. ": " .. options.describe(settings))
  local ok, problem = self._rig._core:set_chip(self._handle, checked)
  if not ok then errors.raise("%s:set: %s", self.name, problem) end
end

---Connects a USB source to a charger. Voltage and limit are the port's own unless given.
---@param port "sdp"|"cdp"|"dcp"|"ps2"|"proprietary"|"none"
---@param settings { source_mv?: number, source_limit_ma?: number }?
function Chip:plug(port, settings)
  if not names.position(names.of(self._type.options), "port") then errors.raise("%s has no USB port", self.name) end
  local source = options.check(settings, source_options, self.name .. ":plug")
  if port == nil then errors.raise('%s:plug takes a kind of port, such as "dcp"', self.name) end
  self:set { port = port, source_mv = source.source_mv or 0, source_limit_ma = source.source_limit_ma or 0 }
end

function Chip:unplug() self:plug "none" end

---A power-on reset, now.
function Chip:reset()
  needs.emulation "chip:reset"
  self._rig._core:note(self.name .. " reset")
  self._rig._core:reset_chip(self._handle)
end

return Chip
