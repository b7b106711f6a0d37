-- chip.flash: a chip's non-volatile memory, reached as a programmer would reach it. No time passes and no write counts.
local class = require "gaugerig.rig.class"
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local files = require "gaugerig.files"
local flash_image = require "gaugerig.formats.flash_image"
local gg_csv = require "gaugerig.formats.gg_csv"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

---@class gaugerig.FlashField
---@field address integer
---@field name string
---@field kind "signed"|"unsigned"|"hex"|"float"|"text"
---@field size_bytes integer
---@field default number
---@field unit string?
---@field used boolean
---@field min number? with max, where a range is known
---@field max number?

---@class gaugerig.FlashType
---@field first_address integer
---@field size_bytes integer
---@field endurance integer
---@field fields gaugerig.FlashField[]

---@alias gaugerig.FlashChange { address: integer, bytes: string }

local Flash = {}

---@class gaugerig.Flash
---@field _backplane gaugerig.Backplane
---@field _handle lightuserdata its chip's
---@field _chip gaugerig.Chip
---@field _chip_type gaugerig.ChipType
---@field _type gaugerig.FlashType
local methods, construct = class.define "flash"

local LARGEST_FLOAT = 1e38
local import_options = { { name = "skip_unknown", kind = "flag" } }

---@param chip gaugerig.Chip
---@param chip_type gaugerig.ChipType
---@param handle lightuserdata
---@return gaugerig.Flash
function Flash.new(chip, chip_type, handle)
  return construct {
    _backplane = class.backplane_of(chip),
    _handle = handle,
    _chip = chip,
    _chip_type = chip_type,
    _type = chip_type.flash,
  }
end

---@param field gaugerig.FlashField
---@param value any
---@param what string
---@return gaugerig.FlashChange
local function encode(field, value, what)
  local size = field.size_bytes
  if field.kind == "text" then
    if type(value) ~= "string" or #value >= size then errors.raise("%s holds up to %d characters", what, size - 1) end
    return { address = field.address, bytes = string.pack("c" .. size, string.char(#value) .. value) }
  end
  if field.kind ~= "float" then
    local lowest = field.kind == "signed" and -(1 << 8 * size - 1) or 0
    value = options.integer(value, what, lowest, lowest + (1 << 8 * size) - 1)
  elseif type(value) ~= "number" or value ~= value or math.abs(value) > LARGEST_FLOAT then
    errors.raise("%s must be a finite number, not %s", what, errors.show(value))
  end
  return { address = field.address, bytes = core.encode_flash_value(field.kind, size, value) }
end

---@param flash_type gaugerig.FlashType
---@param values any
---@return gaugerig.FlashChange[]
function Flash.check_values(flash_type, values)
  if type(values) ~= "table" then errors.raise("flash values go in a table, not %s", errors.show(values)) end
  local changes = {}
  for index, name in ipairs(names.keys(values)) do
    changes[index] = encode(names.find(flash_type.fields, name, "flash value"), values[name], name)
  end
  return changes
end

---@param flash gaugerig.Flash
---@param changes gaugerig.FlashChange[]
---@param write_count integer?
function Flash.apply(flash, changes, write_count)
  needs.emulation "chip.flash"
  for _, change in ipairs(changes) do
    local offset = change.address - flash._type.first_address
    flash._backplane.core:write_flash(flash._handle, offset, change.bytes, write_count)
  end
end

---@param flash gaugerig.Flash
---@return string bytes
---@return integer write_count
local function contents(flash)
  needs.emulation "chip.flash"
  return flash._backplane.core:read_flash(flash._handle)
end

---@param flash gaugerig.Flash
---@param address any
---@param count any
---@return string bytes
local function slice(flash, address, count)
  local first, size = flash._type.first_address, flash._type.size_bytes
  local offset = options.integer(address, "the flash address", first, first + size - 1) - first
  return contents(flash):sub(offset + 1, offset + options.integer(count, "the count of bytes", 0, size - offset))
end

---@param name string
---@return number|string
function methods:get(name)
  local field = names.find(self._type.fields, name, "flash value")
  local bytes = slice(self, field.address, field.size_bytes)
  if field.kind == "text" then return bytes:sub(2, 1 + bytes:byte()) end
  local value = core.decode_flash_value(field.kind, bytes)
  return field.kind == "float" and value or math.tointeger(value)
end

---@param values table<string, number|string>
function methods:set(values) Flash.apply(self, Flash.check_values(self._type, values)) end

---@param address integer
---@param count integer
---@return integer[]
function methods:read(address, count) return { slice(self, address, count):byte(1, -1) } end

---@param address integer
---@param list integer[]
function methods:write(address, list)
  local bytes = options.bytes(list, "flash:write: bytes")
  slice(self, address, #bytes)
  Flash.apply(self, { { address = address, bytes = bytes } })
end

---@return integer count how often the chip has written its flash
---@return integer endurance
function methods:wear() return select(2, contents(self)), self._type.endurance end

---@param count integer
function methods:set_wear(count)
  local no_change = { address = self._type.first_address, bytes = "" }
  Flash.apply(self, { no_change }, options.integer(count, "the wear", 0, 1 << 53))
end

---@param path string
function methods:save(path)
  if type(path) ~= "string" then errors.raise("flash:save takes the path of a file, not %s", errors.show(path)) end
  files.write_or_raise(path, flash_image.format(self._chip_type, contents(self)))
end

---Replaces everything, the count of writes too, and resets the chip.
---@param path string
function methods:load(path)
  local bytes, write_count = flash_image.read(path, self._chip_type)
  Flash.apply(self, { { address = self._type.first_address, bytes = bytes } }, write_count)
  self._chip:reset()
end

---Takes the settings of a bqStudio .gg.csv file: all of them, or after an error none.
---@param path string
---@param settings { skip_unknown?: boolean }?
---@return string[] skipped
function methods:import(path, settings)
  local skip_unknown = options.check(settings, import_options, "flash:import").skip_unknown == 1
  local rows, skipped = gg_csv.read(path, self._chip_type.name, self._type.fields, skip_unknown)
  local changes = {}
  for index, row in ipairs(rows) do
    changes[index] = encode(row.field, row.value, row.location .. ": " .. row.field.name)
  end
  Flash.apply(self, changes)
  return skipped
end

return Flash
