-- Registers, values and times as a datasheet would write them.
local Chip = require "gaugerig.rig.chip"
local names = require "gaugerig.names"

local notation = {}

local small_words = { of = true, the = true, to = true }
local acronyms = { apa = true, apt = true, cc = true, eos = true, ic = true, id = true, ite = true, mac = true,
  ot = true, rsoc = true, soh = true }

---@param chip gaugerig.Chip
---@param name string of a register or a flash field
---@return gaugerig.Register|table|nil
local function row_of(chip, name)
  local chip_type = Chip.type(chip)
  local fields = chip_type.flash and chip_type.flash.fields or {}
  return chip_type.register_named[name] or fields[names.position(names.of(fields), name)]
end

---@param chip gaugerig.Chip
---@param name string?
---@return string text such as "Cell Voltage (0x09)"
function notation.register(chip, name)
  local row = name and row_of(chip, name)
  if not row then return name or "the " .. chip.name end
  local title = name:gsub("[^_]+", function(word)
    if acronyms[word] then return word:upper() end
    return small_words[word] and word or word:gsub("^%l", string.upper)
  end):gsub("_", " ")
  return ("%s (0x%02X)"):format(title, row.code or row.address)
end

---@param chip gaugerig.Chip
---@param name string
---@param value any
---@return string text such as "0x2D2D" or "0x0D48 (3400 mV)"
function notation.value(chip, name, value)
  if math.type(value) ~= "integer" then return type(value) == "number" and ("%g"):format(value) or tostring(value) end
  local row = row_of(chip, name)
  local size_bytes = math.min(row.size_bytes, 4)
  local hex = ("0x%0" .. 2 * size_bytes .. "X"):format(value & (1 << 8 * size_bytes) - 1)
  if not row.unit or value == 0 then return hex end
  return ("%s (%d %s%s)"):format(hex, value, row.unit:find "^%d" and "x " or "", row.unit)
end

---@param length_s number
---@return string
function notation.duration(length_s)
  if length_s < 0.9995 then return ("%.3g ms"):format(1000 * length_s) end
  if length_s < 300 then return ("%.3g s"):format(length_s) end
  if length_s < 3 * 3600 then return ("%.3g min"):format(length_s / 60) end
  return length_s < 3 * 86400 and ("%.3g h"):format(length_s / 3600) or ("%.3g days"):format(length_s / 86400)
end

---@param number number
---@return string text with no exponent, and no more than three decimals
function notation.number(number) return (("%.3f"):format(number):gsub("%.?0*$", ""):gsub("^%-0$", "0")) end

---@param count integer
---@param noun string
---@return string
function notation.count(count, noun) return ("%d %s%s"):format(count, noun, count == 1 and "" or "s") end

return notation
