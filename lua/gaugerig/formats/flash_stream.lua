-- TI flash-stream files: lines that write (W), read and compare (C), or wait (X).
local text_file = require "gaugerig.formats.text_file"

local flash_stream = {}

---@class gaugerig.StreamStep
---@field location string
---@field wait_ms integer?
---@field compare boolean?
---@field address integer? 7 bits
---@field register integer?
---@field bytes integer[]?

local LONGEST_WAIT_MS = 3600000
local MOST_BYTES = 1024
local NOT_PUBLIC = "TI has not published that protocol, so it is not emulated. "
  .. "Use a .gm.fs stream, or load the settings from a .gg.csv file"

---@param bytes integer[]
---@return boolean
local function enters_boot_rom(bytes)
  return (bytes[2] == 0x00 or bytes[2] == 0x3E) and bytes[3] == 0x00 and bytes[4] == 0x0F
end

---@param keyword string
---@param rest string
---@return table? step
---@return string? problem
local function parse_transfer(keyword, rest)
  local bytes = {}
  for word in rest:gmatch "%S+" do
    if not word:find "^%x%x$" then return nil, ('"%s" is not a byte of two hex digits'):format(word:sub(1, 20)) end
    if #bytes == MOST_BYTES then return nil, ("a line holds at most %d bytes"):format(MOST_BYTES) end
    table.insert(bytes, tonumber(word, 16))
  end
  if #bytes < (keyword == "C" and 3 or 2) then return nil, "expected an address, a register and data bytes" end
  if bytes[1] & 1 == 1 then return nil, ("%02X is not an 8-bit write address"):format(bytes[1]) end
  if keyword == "W" and enters_boot_rom(bytes) then
    return nil, "this line enters the boot ROM. " .. NOT_PUBLIC
  end
  return {
    compare = keyword == "C",
    address = bytes[1] >> 1,
    register = bytes[2],
    bytes = table.move(bytes, 3, #bytes, 1, {}),
  }
end

---@param line string
---@return table? step
---@return string? problem
local function parse_line(line)
  local keyword, rest = line:match "^(%a+)%s*:([^;]*)"
  keyword = keyword and keyword:upper()
  if keyword == "W" or keyword == "C" then return parse_transfer(keyword, rest) end
  if keyword ~= "X" then
    return nil, keyword and keyword:find "^S[WC]" and "this is an SMBus stream; only I2C streams can be played"
      or "expected W:, C:, X: or a comment that starts with ;"
  end
  local wait_ms = math.tointeger(tonumber(rest:match "^%s*(%d+)%s*$" or ""))
  if not wait_ms or wait_ms > LONGEST_WAIT_MS then return nil, "X: takes whole milliseconds, up to an hour" end
  return { wait_ms = wait_ms }
end

---@param path string
---@return gaugerig.StreamStep[]
function flash_stream.read(path)
  local text
  text, path = text_file.read(path, "i2c:play")
  local suffix = path:lower():match "%.df%.fs$" or path:lower():match "%.bq%.fs$"
  if suffix then text_file.raise(path, 1, "a %s stream programs through the boot ROM. %s", suffix, NOT_PUBLIC) end

  local steps = {}
  for number, line in text_file.lines(text) do
    if line:sub(1, 1) ~= ";" then
      local step, problem = parse_line(line)
      if not step then text_file.raise(path, number, "%s", problem) end
      step.location = path .. ":" .. number
      table.insert(steps, step)
    end
  end
  if #steps == 0 then text_file.raise(path, 1, "the file holds no commands") end
  return steps
end

return flash_stream
