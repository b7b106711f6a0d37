-- gaugerig's own file for a chip's flash: a version, the chip, its count of writes, then every byte in hex.
local text_file = require "gaugerig.formats.text_file"

local flash_image = {}

local VERSION = 1
local BYTES_PER_LINE = 16
local MOST_WRITES = 1 << 62 -- the chip counts on from there

---@param chip_type gaugerig.ChipType
---@param bytes string
---@param write_count integer
---@return string
function flash_image.format(chip_type, bytes, write_count)
  local lines = { "gaugerig-flash " .. VERSION, "chip " .. chip_type.name, "writes " .. write_count }
  for offset = 0, #bytes - 1, BYTES_PER_LINE do
    local hex = bytes:sub(offset + 1, offset + BYTES_PER_LINE):gsub(".",
      function(c) return (" %02X"):format(c:byte()) end)
    table.insert(lines, ("%04X:%s"):format(chip_type.flash.first_address + offset, hex))
  end
  return table.concat(lines, "\n") .. "\n"
end

---@param path string
---@param chip_type gaugerig.ChipType
---@return string bytes
---@return integer write_count
function flash_image.read(path, chip_type)
  local text
  text, path = text_file.read(path, "flash:load")
  local next_line, number = text_file.lines(text), 1

  local function take(pattern, expected)
    local line_number, line
    repeat line_number, line = next_line() until not line or line:sub(1, 1) ~= "#"
    if not line then text_file.raise(path, number, "the file ends here; expected %s", expected) end
    number = line_number
    return line:match(pattern) or text_file.raise(path, number, "expected %s", expected)
  end

  local version = take("^gaugerig%-flash%s+(%d+)$", '"gaugerig-flash 1", which starts a flash image')
  if tonumber(version) ~= VERSION then
    text_file.raise(path, number, "this is version %s, and this gaugerig reads version %d", version, VERSION)
  end
  local chip_name = take("^chip%s+(%S+)$", '"chip" and its name')
  if chip_name ~= chip_type.name then
    text_file.raise(path, number, "this is the flash of a %s, not a %s", chip_name, chip_type.name)
  end
  local write_count = tonumber(take("^writes%s+(%d+)$", '"writes" and a count'))
  if write_count > MOST_WRITES then text_file.raise(path, number, "the count of writes is too large") end

  local bytes, flash = "", chip_type.flash
  while #bytes < flash.size_bytes do
    local address = ("%04X"):format(flash.first_address + #bytes)
    local pattern = "^" .. address:gsub("%a", function(digit) return "[" .. digit .. digit:lower() .. "]" end)
      .. ":(.*)"
    for word in take(pattern, "the bytes at " .. address):gmatch "%S+" do
      if not word:find "^%x%x$" then text_file.raise(path, number, '"%s" is not a byte', word:sub(1, 20)) end
      if #bytes == flash.size_bytes then text_file.raise(path, number, "more bytes than the flash holds") end
      bytes = bytes .. string.char(tonumber(word, 16))
    end
  end
  for line_number, line in next_line do
    if line:sub(1, 1) ~= "#" then text_file.raise(path, line_number, "more lines than the flash holds") end
  end
  return bytes, write_count
end

return flash_image
