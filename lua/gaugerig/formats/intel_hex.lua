-- Intel HEX, as avr-objcopy writes it.
local text_file = require "gaugerig.formats.text_file"

local intel_hex = {}

local DATA, END, SEGMENT, UPPER_ADDRESS, LAST_KIND = 0, 1, 2, 4, 5

---@param path string
---@return { address: integer, bytes: string }[] segments
function intel_hex.read(path)
  local segments, base, last_number = {}, 0, 1
  for number, line in text_file.lines((text_file.read(path, "rig:firmware"))) do
    if not line:find "^:%x+$" or #line < 11 or #line % 2 == 0 then
      text_file.raise(path, number, "this is not an Intel HEX record")
    end
    local record, sum = line:sub(2):gsub("..", function(pair) return string.char(tonumber(pair, 16)) end), 0
    local count, address, kind = string.unpack(">BI2B", record)
    if #record ~= count + 5 then text_file.raise(path, number, "the record should hold %d bytes", count) end
    for index = 1, #record do sum = sum + record:byte(index) end
    if sum & 0xFF ~= 0 then text_file.raise(path, number, "the checksum is wrong") end

    if kind == END then
      return segments
    elseif kind == DATA then
      table.insert(segments, { address = base + address, bytes = record:sub(5, -2) })
    elseif (kind == SEGMENT or kind == UPPER_ADDRESS) and count == 2 then
      base = string.unpack(">I2", record, 5) << (kind == SEGMENT and 4 or 16)
    elseif kind > LAST_KIND or count ~= 4 then
      text_file.raise(path, number, "a record of type %d with %d bytes is not defined", kind, count)
    end
    last_number = number
  end
  text_file.raise(path, last_number, "the file is cut short: it has no end record")
end

return intel_hex
