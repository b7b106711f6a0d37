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

---@class gaugerig.FlashType
---@field first_address integer
---@field size_bytes integer
---@field endurance integer
---@field fields gaugerig.FlashField[]

---@alias gaugerig.FlashChange { address: integer, bytes: string }

---@class gaugerig.Flash
---@field _chip gaugerig.Chip
---@field _type gaugerig.FlashType
local Flash, construct = class.define "flash"

local LARGEST_FLOAT = 1e38
local import_options = { { name = "skip_unknown", kind = "flag" } }

---@param chip gaugerig.Chip
---@return gaugerig.Flash
function Flash.new(chip) return construct { _chip = chip, _type = chip._type.flash } end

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
function Flash._check_values(flash_type, values)
  if type(values) ~= "table" then errors.raise("flash values go in a table, not %s", errors.show(values)) end
  local changes = {}
  for index, name in ipairs(names.keys(values)) do
    changes[index] = encode(names.find(flash_type.fields, name, "flash value"), values[name], name)
  end
  return changes
end

---@param changes gaugerig.FlashChange[]
---@param write_count integer?
function Flash:_apply(changes, write_count)
  needs.emulation "chip.flash"
  local chip = self._chip
  for _, change in ipairs(changes) do
    chip._rig._core:write_flash(chip._handle, change.address - self._type.first_address, change.bytes, write_count)
  end
end

---@return string bytes
---@return integer write_count
function Flash:_contents()
  needs.emulation "chip.flash"
  return self._chip._rig._core:read_flash(self._chip._handle)
end

---@param address any
---@param count any
---@return string bytes
function Flash:_slice(address, count)
  local first, size = self._type.first_address, self._type.size_bytes
  local offset = options.integer(address, "the flash address", first, first + size - 1) - first
  return self:_contents():sub(offset + 1, offset + options.integer(count, "the count of bytes", 0, size - offset))
end

---@param name string
---@return number|string
function Flash:get(name)
  local field = names.find(self._type.fields, name, "flash value")
  local bytes = self:_slice(field.address, field.size_bytes)
  if field.kind == "text" then return bytes:sub(2, 1 + bytes:byte()) end
  local value = core.decode_flash_value(field.kind, bytes)
  return field.kind == "float" and value or math.tointeger(value)
end

---@param values table<string, number|string>
function Flash:set(values) self:_apply(Flash._check_values(self._type, values)) end

---@param address integer
---@param count integer
---@return integer[]
function Flash:read(address, count) return { self:_slice(address, count):byte(1, -1) } end

---@param address integer
---@param list integer[]
function Flash:write(address, list)
  local bytes = options.bytes(list, "flash:write: bytes")
  self:_slice(address, #bytes)
  self:_apply { { address = address, bytes = bytes } }
end

---@return integer count how often the chip has written its flash
---@return integer endurance
function Flash:wear() return select(2, self:_contents()), self._type.endurance end

---@param count integer
function Flash:set_wear(count)
  self:_apply({ { address = self._type.first_address, bytes = "" } }, options.integer(count, "the wear", 0, 1 << 53))
end

---@param path string
function Flash:save(path)
  if type(path) ~= "string" then errors.raise("flash:save takes the path of a file, not %s", errors.show(path)) end
  files.write_or_raise(path, flash_image.format(self._chip._type, self:_contents()))
end

---Replaces everything, the count of writes too, and resets the chip.
---@param path string
function Flash:load(path)
  local bytes, write_count = flash_image.read(path, self._chip._type)
  self:_apply({ { address = self._type.first_address, bytes = bytes } }, write_count)
  self._chip:reset()
end

---Takes the settings of a bqStudio .gg.csv file: all of them, or after an error none.
---@param path string
---@param settings { skip_unknown?: boolean }?
---@return string[] skipped
function Flash:import(path, settings)
  local skip_unknown = options.check(settings, import_options, "flash:import").skip_unknown == 1
  local rows, skipped = gg_csv.read(path, self._chip._type.name, self._type.fields, skip_unknown)
  local changes = {}
  for index, row in ipairs(rows) do
    changes[index] = encode(row.field, row.value, row.location .. ": " .. row.field.name)
  end
  self:_apply(changes)
  return skipped
end

return Flash
