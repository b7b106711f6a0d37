-- Follows the captured traffic of one chip, and says what each reply means. The chip's tables are enough for most.
local Chip = require "gaugerig.rig.chip"
local catalogue = require "gaugerig.catalogue"
local chip_file = require "gaugerig.chips"
local names = require "gaugerig.names"

---@class gaugerig.Field some bytes of a reply
---@field first integer
---@field count integer
---@field kind "exact"|"measured"|"setting"|"factory"|"stored"|"check" a setting is exact once it is known
---@field code integer? its register
---@field name string? where it is not a register
---@field measured_bits integer? of a setting
---@field right integer? what a check byte must be, for the captured data

---@class gaugerig.Watcher
---@field write fun(bytes: integer[]): integer[]|"all" gives the settings now known; "changed" is one known in part
---@field read fun(command: integer[], reply: integer[]): gaugerig.Field[] command came before a repeated START
---@field general_call (fun(bytes: integer[]): integer[]|"all")?

---@alias gaugerig.FieldOf fun(code: integer, first: integer): gaugerig.Field a register that starts at this reply byte

local field_kinds = {
  setting = "setting", command = "setting", measurement = "measured", history = "measured", status = "measured",
  identity = "exact", factory = "factory", window = "stored",
}

---A code that this part lacks is taken for what it is in the rest of its family.
---@param chip_type gaugerig.ChipType
---@return gaugerig.FieldOf
local function field_maker(chip_type)
  local rows = {}
  for _, owner in ipairs { names.find(catalogue.chips, chip_type.family, "chip"), chip_type } do
    for _, row in ipairs(owner.registers) do rows[row.code] = row end
  end
  local unlisted = { kind = "setting", size_bytes = chip_type.register_size_bytes }
  return function(code, first)
    local row = rows[code] or unlisted
    local field = { first = first, count = row.size_bytes, code = code, kind = field_kinds[row.kind] }
    if row.host_bits then field.kind, field.measured_bits = "setting", ~row.host_bits end
    return field
  end
end

---For a chip that reads or writes one register in each transfer.
---@param chip gaugerig.Chip
---@param field_of gaugerig.FieldOf
---@return gaugerig.Watcher
local function watch_by_framing(chip, field_of)
  local watcher, chip_type, last_written = {}, Chip.type(chip), {}
  local function decode(written, reply) return chip_type.decode(chip.address, written, reply or {}) end

  function watcher.write(bytes)
    if #bytes > 0 then last_written = bytes end
    local frame = decode(bytes)
    if not (frame and frame.is_write) then return {} end
    local has_whole_value = #bytes >= frame.value_at + field_of(frame.code, 1).count - 1
    local passes_crc = not frame.crc_at or bytes[frame.crc_at] == frame.right_crc
    return has_whole_value and passes_crc and { frame.code } or {}
  end

  ---The written bytes that chose the register of a read.
  local function request_of(command)
    if not chip_type.needs_repeated_start then return last_written end
    local frame = decode(command)
    return frame and not frame.is_write and command or {}
  end

  function watcher.read(command, reply)
    local frame = decode(request_of(command), reply)
    if not frame then return {} end
    local fields = { field_of(frame.code, frame.value_at) }
    if frame.crc_at and reply[frame.crc_at] then
      local name = "CRC of " .. Chip.register(chip, frame.code).name
      fields[2] = { first = frame.crc_at, count = 1, kind = "check", name = name, right = frame.right_crc }
    end
    return fields
  end

  return watcher
end

---@param chip gaugerig.Chip
---@param from_power_on boolean
---@return gaugerig.Watcher
return function(chip, from_power_on)
  local chip_type = Chip.type(chip)
  local watch = chip_file(chip_type).watch or watch_by_framing
  return watch(chip, field_maker(chip_type), from_power_on)
end
