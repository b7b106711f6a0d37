-- Reads a text file as people save it, and gives UTF-8 with plain newlines. Every format starts here.
local errors = require "gaugerig.errors"
local files = require "gaugerig.files"
local limits = require "gaugerig.limits"

local text_file = {}

-- Windows-1252 from 0x80 to 0x9F. Above that it is Latin-1.
local windows_1252 = {
  0x20AC, 0x81, 0x201A, 0x192, 0x201E, 0x2026, 0x2020, 0x2021, 0x2C6, 0x2030, 0x160, 0x2039, 0x152, 0x8D, 0x17D, 0x8F,
  0x90, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x2DC, 0x2122, 0x161, 0x203A, 0x153, 0x9D, 0x17E, 0x178,
}

---@param bytes string
---@param unit_format string
---@return string
local function from_utf16(bytes, unit_format)
  local high
  return (bytes:sub(1, #bytes // 2 * 2):gsub("..", function(pair)
    local unit, previous = string.unpack(unit_format, pair), high
    high = unit >= 0xD800 and unit < 0xDC00 and unit or nil
    if high then return "" end
    if unit < 0xDC00 or unit >= 0xE000 then return utf8.char(unit) end
    return utf8.char(previous and 0x10000 + (previous - 0xD800 << 10) + (unit - 0xDC00) or 0xFFFD)
  end))
end

---@param bytes string
---@return string
local function decode(bytes)
  if bytes:find "^\xFF\xFE" or bytes:find "^[^\0]\0[^\0]\0" then return from_utf16(bytes, "<I2") end
  if bytes:find "^\xFE\xFF" or bytes:find "^\0[^\0]\0[^\0]" then return from_utf16(bytes, ">I2") end
  if utf8.len(bytes) then return bytes end
  -- No format here keeps text of its own beyond ASCII, so a wrong guess at the code page changes no value.
  return (bytes:gsub("[\x80-\xFF]",
    function(byte) return utf8.char(windows_1252[byte:byte() - 0x7F] or byte:byte()) end))
end

---@param path string
---@param line_number integer
---@param format string
---@param ... any
function text_file.raise(path, line_number, format, ...)
  errors.raise("%s:%d: %s", path, line_number, errors.brief(format:format(...), limits.MESSAGE_BYTES))
end

---@param text string
---@param position integer
---@return integer
function text_file.line_at(text, position) return select(2, text:sub(1, position - 1):gsub("\n", "")) + 1 end

---A line that is too long must lie across a multiple of the limit, so only the lines there are measured.
---@param text string
---@param path string
local function check_lines(text, path)
  for position = limits.LINE_BYTES, #text, limits.LINE_BYTES do
    local before = text:sub(position - limits.LINE_BYTES + 1, position):reverse()
    local first = position + 2 - (before:find("\n", 1, true) or #before + 1)
    if (text:find("\n", first, true) or #text + 1) - first > limits.LINE_BYTES then
      text_file.raise(path, text_file.line_at(text, first), "the line is longer than the limit of %d MiB",
        limits.LINE_BYTES >> 20)
    end
  end
end

---@param path any
---@param call string names the call in messages
---@param limit_bytes integer? if it is less than usual
---@return string text
---@return string path where the file was found
function text_file.read(path, call, limit_bytes)
  path = files.locate(path, call)
  local bytes = files.read_or_raise(path, limit_bytes)
  local text = decode(bytes):gsub("\u{FEFF}", ""):gsub("\r\r?\n?", function(ending)
    return ending == "\r\r" and "\n\n" or "\n"
  end):gsub("\u{A0}", " "):gsub("\u{2212}", "-"):gsub("\26%s*$", "")
  if text:find("\0", 1, true) then text_file.raise(path, 1, "this is not a text file") end
  check_lines(text, path)
  return text, path
end

---Iterates over the lines that hold anything, trimmed.
---@param text string
---@param keep_tabs boolean? a leading tab may stand for an empty field
---@return fun(): integer?, string? line number and line
function text_file.lines(text, keep_tabs)
  local number, next_line = 0, text:gmatch "([^\n]*)\n?"
  return function()
    for line in next_line do
      number = number + 1
      local first = line:find "%S"
      if first then return number, line:match(".*%S", keep_tabs and line:find "[^ ]" or first) end
    end
  end
end

return text_file
