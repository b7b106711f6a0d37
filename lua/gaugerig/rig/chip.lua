local Cell = require "gaugerig.rig.cell"
local Flash = require "gaugerig.rig.flash"
local Mmio = require "gaugerig.rig.mmio"
local Pin = require "gaugerig.rig.pin"
local adapter = require "gaugerig.bridge.adapter"
local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.rig.class"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

local Chip = {}

---@class gaugerig.Chip
---@field name string its name in traces; a second chip of a type has "#2" added
---@field address integer|false
---@field flash gaugerig.Flash only on a chip that has one
---@field _backplane gaugerig.Backplane
---@field _type gaugerig.ChipType
---@field _cell gaugerig.Cell|false
---@field _is_wired table<string, boolean> by input
---@field _handle lightuserdata
local methods, construct = class.define "chip"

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
---@param backplane gaugerig.Backplane
---@param chip_type gaugerig.ChipType
---@param checked table
---@return lightuserdata? ...
local function take_inputs(backplane, chip_type, checked)
  local handles = {}
  for index, input in ipairs(chip_type.inputs) do
    local source, what = checked[input], ("%s: %s"):format(chip_type.name, input)
    if source ~= nil then
      handles[index], checked[input] = class.handle_of(source, "chip", backplane, what), nil
      if not Chip.type(source).has_output then errors.raise("%s: %s has no analogue output", what, source.name) end
    end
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

---@param backplane gaugerig.Backplane
---@param type_name string
---@param settings table?
---@return gaugerig.Chip
function Chip.new(backplane, type_name, settings)
  local chip_type = names.find(catalogue.chips, type_name, "chip")
  local checked = options.check(settings, all_options(chip_type), type_name)
  if needs.is_role "controller" then expect_real_chip(chip_type, settings or {}) end
  local cell, flash_changes = checked.cell, checked.flash and Flash.check_values(chip_type.flash, checked.flash)
  checked.cell, checked.flash = nil, nil
  local is_wired, cell_handle = {}, nil
  for _, input in ipairs(chip_type.inputs) do is_wired[input] = checked[input] ~= nil end
  if cell ~= nil or chip_type.needs_cell then
    cell_handle = class.handle_of(cell, "cell", backplane, ("%s: the cell option"):format(type_name))
  end
  local handle, name_or_problem, address =
    backplane.core:add_chip(type_name, cell_handle, checked, take_inputs(backplane, chip_type, checked))
  if not handle then errors.raise("cannot add %s: %s", type_name, name_or_problem) end

  local chip = construct {
    name = name_or_problem,
    address = chip_type.on_bus and address,
    _backplane = backplane,
    _type = chip_type,
    _cell = cell or false,
    _is_wired = is_wired,
    _handle = handle,
  }
  if chip_type.flash then chip.flash = Flash.new(chip, chip_type, handle) end
  if flash_changes then Flash.apply(chip.flash, flash_changes) end
  return chip
end

---@param chip gaugerig.Chip
---@return gaugerig.ChipType
function Chip.type(chip) return chip._type end

---@param chip gaugerig.Chip
---@return gaugerig.Cell|false
function Chip.cell(chip) return chip._cell end

---@param chip gaugerig.Chip
---@param name string
---@return number? value a choice's place from 0, or a duration in ns; nil if the chip works it out
function Chip.option(chip, name) return chip._backplane.core:chip_option(chip._handle, name) end

---As Chip.option, of the chip's cell, and with the chemistry's defaults filled in.
---@param chip gaugerig.Chip
---@param name string
---@return number? value
function Chip.cell_option(chip, name) return chip._backplane.core:chip_cell_option(chip._handle, name) end

---@param chip gaugerig.Chip
---@param input string
---@return boolean is_wired to another part's output
function Chip.is_wired(chip, input) return chip._is_wired[input] end

---Puts a gauge's estimate where a long rest of the cell would, without the bus. The gauge may be asleep.
---@param chip gaugerig.Chip
function Chip.settle_estimate(chip) chip._backplane.core:settle_estimate(chip._handle) end

---@param chip gaugerig.Chip
---@return boolean
function Chip.has_unsaved_work(chip) return chip._backplane.core:has_unsaved_work(chip._handle) end

---As chip:peek, with no checks.
---@param chip gaugerig.Chip
---@param code integer
---@return integer? value nil if it has no such register
function Chip.peek_code(chip, code) return chip._backplane.core:peek_register(chip._handle, code) end

---A number need not be in the chip's table, so that a scenario can try a prohibited code.
---@param chip gaugerig.Chip
---@param register string|integer
---@return { code: integer, name: string, size_bytes: integer }
function Chip.register(chip, register)
  if #chip._type.registers == 0 then errors.raise("%s has no registers", chip.name) end
  if type(register) ~= "number" then return names.find(chip._type.registers, register, chip.name .. " register") end
  local code = options.integer(register, "a register code", 0, chip._type.memory_mapped and 0x7FFFFFFF or 0xFF)
  for _, row in ipairs(chip._type.registers) do
    if row.code == code then return row end
  end
  return { code = code, name = ("0x%02X"):format(code), size_bytes = chip._type.register_size_bytes }
end

---@param chip gaugerig.Chip
---@param register string|integer
---@param value any
---@return integer raw
---@return table row
function Chip.raw_value(chip, register, value)
  local row = Chip.register(chip, register)
  local value_count = 1 << 8 * row.size_bytes
  return options.integer(value, "the value for " .. row.name, -value_count // 2, value_count - 1) % value_count, row
end

local hints = {
  nack_address = " (is the chip powered, and has it had time to start?)",
  timeout = " (SCL was stretched past the time-out of rig.i2c:configure)",
}

---@param chip gaugerig.Chip
---@param verb string
---@param row { name: string }
---@param result any
---@param problem string?
---@return any result
local function finish_access(chip, verb, row, result, problem)
  chip._backplane:raise_pending()
  if result == nil then
    errors.raise("%s %s.%s failed: %s%s", verb, chip.name, row.name, problem, hints[problem] or "")
  end
  return result
end

---Reads over the bus. Signed registers come back signed.
---@param register string|integer
---@return integer
function methods:read(register)
  local row = Chip.register(self, register)
  local is_measured = row.unit and (row.access == "R" or not row.reset)
  if is_measured and self._cell and Cell.has_set_charge(self._cell) then
    needs.emulation(row.name .. " at a given charge")
  end
  if self._type.memory_mapped then return Mmio.access(self._backplane, "mmio:read16", row.code) end
  return finish_access(self, "reading", row, self._backplane.core:read_register(self._handle, row.code))
end

---@param register string|integer
---@param value integer
function methods:write(register, value)
  local raw, row = Chip.raw_value(self, register, value)
  if self._type.memory_mapped then
    Mmio.access(self._backplane, "mmio:write16", row.code, raw)
    return
  end
  finish_access(self, "writing", row, self._backplane.core:write_register(self._handle, row.code, raw))
end

---Reads without the bus: no time passes and nothing changes.
---@param register string|integer
---@return integer
function methods:peek(register)
  needs.emulation "chip:peek"
  local row = Chip.register(self, register)
  return Chip.peek_code(self, row.code) or errors.raise("%s has no register %s", self.name, row.name)
end

---@param name string as in the datasheet
---@return gaugerig.Pin
function methods:pin(name)
  local index = names.index(self._type.pins, name, self.name .. " pin")
  local full_name, is_output = self.name .. "." .. name, self._type.is_output[name]
  if is_output then needs.emulation(full_name) end
  return Pin.new(self._backplane, self._backplane.core:chip_pin(self._handle, index), full_name, is_output)
end

---@param settings table
function methods:set(settings)
  needs.emulation "chip:set"
  local checked = options.check_live(settings, all_options(self._type), self.name .. ":set")
  self._backplane.core:note(self.name .. ": " .. options.describe(settings))
  local ok, problem = self._backplane.core:set_chip(self._handle, checked)
  if not ok then errors.raise("%s:set: %s", self.name, problem) end
end

---Connects a USB source to a charger. Voltage and limit are the port's own unless given.
---@param port "sdp"|"cdp"|"dcp"|"ps2"|"proprietary"|"none"
---@param settings { source_mv?: number, source_limit_ma?: number }?
function methods:plug(port, settings)
  if not names.position(names.of(self._type.options), "port") then errors.raise("%s has no USB port", self.name) end
  local source = options.check(settings, source_options, self.name .. ":plug")
  if port == nil then errors.raise('%s:plug takes a kind of port, such as "dcp"', self.name) end
  self:set { port = port, source_mv = source.source_mv or 0, source_limit_ma = source.source_limit_ma or 0 }
end

function methods:unplug() self:plug "none" end

---A power-on reset, now.
function methods:reset()
  needs.emulation "chip:reset"
  self._backplane.core:note(self.name .. " reset")
  self._backplane.core:reset_chip(self._handle)
end

return Chip
