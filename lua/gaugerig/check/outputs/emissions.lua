-- Reads whatever leaves the firmware as a shape and the numbers in it: a printed line, a message to another device,
-- a pin or its variables.
local emissions = {}

---@class gaugerig.Variable
---@field name string
---@field offset integer
---@field size integer
---@field kind "signed"|"unsigned"|"float"|"bool"|"enum"
---@field is_global boolean?
---@field is_watched boolean?

---@class gaugerig.Emission
---@field kind "line"|"message"|"pin"|"variables"
---@field shape string the same for all that differ only in their numbers, which a line has as #
---@field text string for a person
---@field template string? a line's text, with # for each number
---@field count integer of numbers
---@field numbers table<integer, number> by place; nil where it is not decimal
---@field resolutions table<integer, number> the step of the last digit, where that is not 1
---@field bytes table<integer, string> by place, where it could be hexadecimal

---A place, or a view of the bytes at a place: "PLACE OFFSET FORMAT", with a format of string.unpack.
---@alias gaugerig.FieldKey integer|string

local BYTE_VIEWS = { "B", "b", "<I2", ">I2", "<i2", ">i2", "<i4", ">i4", "<f" }
local CHECKSUM_WORDS = { "[cC][rR][cC]", "[cC][sS]", "[cC][hH][kK]", "[cC]h?e?c?ksum" }
local MOST_CACHED = 20000

---@param digits string
---@return string bytes
local function from_hex(digits)
  if #digits % 2 == 1 then digits = "0" .. digits end
  return (digits:gsub("..", function(pair) return string.char(tonumber(pair, 16)) end))
end

---@param text string
---@param at integer where a word starts
---@return string? digits of a row of bytes such as "0E E8 3C"
---@return integer? after
local function match_byte_row(text, at)
  local after, digits = at, {}
  while text:find("^%x%x%f[^%w.]", after) do
    table.insert(digits, text:sub(after, after + 1))
    if not text:find("^ %x%x%f[^%w.]", after + 2) then break end
    after = after + 3
  end
  local row = #digits >= 3 and text:sub(at, after + 1)
  if row and (row:find "%a" or row:find "%f[%w]0") then return table.concat(digits), after + 2 end
end

---@param text string
---@return integer? at where a tail of two or more hexadecimal words starts, as in "0EE8 3C FF"
local function hex_tail(text)
  local at, tail = text:match "()%f[%w](%x+ [%x ]*%x) *$"
  for word in (tail or ""):gmatch "%x+" do
    if #word % 2 == 1 then return nil end
  end
  local is_certain = tail and (tail:find "%f[%w]0%x" or tail:find "%a%d")
  return is_certain and not text:find("^[.%-]", at - 1) and at or nil
end

---@param text string
---@param at integer where a word starts
---@param is_in_tail boolean
---@return string? digits if the word can only be hexadecimal
---@return integer? after
local function match_hex(text, at, is_in_tail)
  local digits, after = text:match("^0[xX](%x+)()", at)
  if digits then return digits, after end
  digits, after = match_byte_row(text, at)
  if digits then return digits, after end
  digits, after = text:match("^(%x+)%f[^%w_]()", at)
  if digits and is_in_tail and digits:find "%a" then return digits, after end
  if not digits or #digits % 2 == 1 or not (digits:find "%d" and digits:find "%a") then return nil end
  local is_number_and_unit = #digits <= 4 and digits:find "^%d+d?[ACFcf]$" and not digits:find "^0%d"
  if not is_number_and_unit then return digits, after end
end

---Reads a decimal number into the emission.
---@param emission gaugerig.Emission
---@param text string
---@param at integer of its first digit
---@return integer start with any sign
---@return integer after
local function take_decimal(emission, text, at)
  local place, whole, after = emission.count, text:match("^(%d+)()", at)
  local has_sign = text:find("^[-+]", at - 1) and not text:find("^%d", at - 2)
  -- "%d.%d" prints a negative remainder as -5.-3, which is kept as a number so that it can be found wrong.
  local fraction, fraction_end = text:match("^%.(%-?%d+)()", after)
  local exponent, exponent_end = text:match("^[eE]([-+]%d+)()", fraction_end or after)
  local scale = 10.0 ^ (tonumber(exponent) or 0)
  local number = tonumber(whole .. "." .. (fraction or ""):gsub("^%-", "")) * scale
  if fraction and fraction:find "^%-" then number = math.huge end
  emission.numbers[place] = has_sign and text:sub(at - 1, at - 1) == "-" and -number or number
  emission.resolutions[place] = (fraction or exponent) and scale / 10 ^ #(fraction or "") or nil
  if not (has_sign or fraction) then emission.bytes[place] = from_hex(whole) end
  return has_sign and at - 1 or at, exponent_end or fraction_end or after
end

---A checksum is a number one time and a word the next, which would give one line many shapes.
---@param line string
---@return string
local function without_checksum(line)
  line = line:gsub("%*%x%x$", "*")
  for _, word in ipairs(line:find "[=:]" and CHECKSUM_WORDS or {}) do
    line = line:gsub("(%f[%a]" .. word .. '%d*"? ?[=:] ?"?)[%xx]+', "%1")
  end
  return line
end

---@param line string
---@param lead string for the shape
---@return gaugerig.Emission
local function of_line(line, lead)
  local emission = { kind = "line", text = line, count = 0, numbers = {}, resolutions = {}, bytes = {} }
  local text = "  " .. without_checksum(line:gsub("\27%[[%d;?]*%a", "")):gsub("#", "\0") .. " "
  local pieces, piece_start, at, tail_at = {}, 3, 3, hex_tail(text) or math.huge
  while true do
    at = text:find("%x", at)
    if not at then break end
    local start, digits, after = at, nil, nil
    if not text:find("^[%w_.]", at - 1) then digits, after = match_hex(text, at, at >= tail_at) end
    if digits or text:find("^%d", at) then
      emission.count = emission.count + 1
      if digits then
        emission.bytes[emission.count] = from_hex(digits)
      else
        start, after = take_decimal(emission, text, at)
      end
      table.insert(pieces, text:sub(piece_start, start - 1))
      piece_start = after
    end
    at = after or text:find("%A", at)
  end
  table.insert(pieces, text:sub(piece_start))
  emission.template = lead .. table.concat(pieces, "#"):gsub("%z", "#"):match "^ *(.-) *$"
  -- Padding changes with the width of a number.
  emission.shape = lead .. table.concat(pieces, "#"):gsub(" +", " "):gsub("([^%w#]) #", "%1#"):match "^ ?(.-) ?$"
  return emission
end

---A first byte may choose a register or a page, or may be data, so a message is read both ways.
---@param address integer
---@param bytes string
---@return gaugerig.Emission[]
local function of_message(address, bytes)
  local lead = ("to 0x%02X: "):format(address)
  local words = bytes:match "^.?.?([ -~]+)%z*$"
  if words and #words >= 5 and words:find "[%a%%]" and words:find "[%d ]" then
    local emission = of_line(bytes:find "^[ -~]+%z*$" and bytes:match "%Z*" or bytes:match "([ -~]+)%z*$", lead)
    emission.kind, emission.text = "message", lead .. emission.text
    return { emission }
  end
  local text = lead .. bytes:gsub(".", function(byte) return ("%02X "):format(byte:byte()) end):sub(1, -2)
  local function shaped(shape)
    return { kind = "message", shape = shape, text = text, count = 1, numbers = {}, resolutions = {},
      bytes = { bytes } }
  end
  local shape = ("%s%d bytes"):format(lead, #bytes)
  return { shaped(shape), shaped(("%s after %d"):format(shape, bytes:byte())) }
end

---@param variables gaugerig.Variable[]
---@param bytes string
---@return gaugerig.Emission
local function of_variables(variables, bytes)
  local emission = { kind = "variables", shape = "\0variables", text = "", count = #variables, numbers = {},
    resolutions = {}, bytes = {} }
  local at = 1
  for place, variable in ipairs(variables) do
    local format = (variable.kind == "signed" and "i" or "I") .. variable.size
    if variable.kind == "float" then format, emission.resolutions[place] = variable.size == 4 and "f" or "d", 1e-3 end
    local number
    number, at = string.unpack("=" .. format, bytes, at)
    emission.numbers[place] = number == number and number + 0.0 or nil
  end
  return emission
end

---@param entry string
---@param variables gaugerig.Variable[]?
---@return gaugerig.Emission[]
local function parse(entry, variables)
  local letter = entry:sub(1, 1)
  if letter == "L" then return { of_line(entry:sub(2), "") } end
  if letter == "M" then return of_message(entry:byte(2), entry:sub(3)) end
  if letter == "V" then return { of_variables(variables, entry:sub(2)) } end
  if letter ~= "P" then return {} end
  local number, level = entry:byte(2, 3)
  return { { kind = "pin", shape = "\0pin " .. number, text = "pin " .. number, count = 1, numbers = { level + 0.0 },
    resolutions = { 0.01 }, bytes = {} } }
end

local cache, cached_count, cached_variables = {}, 0, nil

---@param entry string of a play
---@param variables gaugerig.Variable[]? those that the play samples
---@return gaugerig.Emission[]
function emissions.of(entry, variables)
  if cached_count > MOST_CACHED or variables ~= cached_variables then
    cache, cached_count, cached_variables = {}, 0, variables
  end
  if not cache[entry] then cache[entry], cached_count = parse(entry, variables), cached_count + 1 end
  return cache[entry]
end

---@param field gaugerig.FieldKey
---@return integer place
---@return integer? offset from 1
---@return string? format
function emissions.split(field)
  if type(field) == "number" then return field end
  local place, offset, format = field:match "(%d+) (%d+) (.*)"
  return tonumber(place), tonumber(offset), format
end

---@param emission gaugerig.Emission
---@param field gaugerig.FieldKey
---@return number?
function emissions.value(emission, field)
  if type(field) == "number" then return emission.numbers[field] end
  local place, offset, format = emissions.split(field)
  local bytes = emission.bytes[place]
  if not bytes or offset + string.packsize(format) - 1 > #bytes then return nil end
  local number = string.unpack(format, bytes, offset)
  return number == number and number + 0.0 or nil
end

---@param emission gaugerig.Emission
---@param is_hex table<integer, true>? the places to read as bytes
---@param formats string[]? how to read them, if not in every way
---@return gaugerig.FieldKey[]
function emissions.fields(emission, is_hex, formats)
  local fields = {}
  for place = 1, emission.count do
    local bytes = is_hex and is_hex[place] and (emission.bytes[place] or "")
    if not bytes then table.insert(fields, place) end
    for _, format in ipairs(bytes and (formats or BYTE_VIEWS) or {}) do
      for offset = 1, #bytes - string.packsize(format) + 1 do
        table.insert(fields, ("%d %d %s"):format(place, offset, format))
      end
    end
  end
  return fields
end

---Adds the places at which this emission can only be bytes.
---@param emission gaugerig.Emission
---@param is_hex table<integer, true>
function emissions.note_hex(emission, is_hex)
  for place in pairs(emission.bytes) do
    if not emission.numbers[place] then is_hex[place] = true end
  end
end

return emissions
