-- Turns .ino files into C++ as the Arduino IDE does: joined, with Arduino.h and a prototype for each function.
local text_file = require "gaugerig.formats.text_file"

local sketch = {}

---@param text string
---@return string
local function blank(text) return (text:gsub("[^\n]", " ")) end

---@param text string
---@param position integer of a quote or a slash
---@return integer? last of the comment or literal that starts there
local function end_of_token(text, position)
  local opening = text:sub(position, position + 1)
  if opening == "//" then return (text:find("\n", position, true) or #text + 1) - 1 end
  if opening == "/*" then return select(2, text:find("*/", position + 2, true)) or #text end
  if opening:find "^/" or text:sub(position - 1, position):find "^%d'" then return nil end
  local stops, last = "[\\\n" .. opening:sub(1, 1) .. "]", position - 1
  repeat last = text:find(stops, last + 2) or #text until text:sub(last, last) ~= "\\" or last == #text
  return last
end

---The same text, with spaces in place of comments, literals and preprocessor lines.
---@param text string
---@return string
local function code_only(text)
  local parts, position = {}, 1
  while position <= #text do
    local first = text:find("[/\"']", position) or #text + 1
    local last = first <= #text and end_of_token(text, first)
    table.insert(parts, last and text:sub(position, first - 1) .. blank(text:sub(first, last))
      or text:sub(position, first))
    position = (last or first) + 1
  end
  return (table.concat(parts):gsub("\\\n", "  "):gsub("%f[^\n\0][ \t]*#[^\n]*", blank))
end

---@param code string
---@return { position: integer, prototype: string? }[] definitions a prototype cannot be made for each
local function find_functions(code)
  local found, start = {}, 1
  for position, body, after in code:gmatch "()(%b{})()" do
    local before = code:sub(start, position - 1)
    local offset = before:match "^.*;()" or 1
    local head = before:sub(offset)
    local result, name = head:match "^%s*([%a_][%w_%s*&<>:,]-[%s*&])([%a_][%w_]*)%s*%b()%s*$"
    if name and body then
      -- A default argument may be given only once.
      local is_plain = not (head:find "=" or result:find "^template" or result:find "^extern")
      table.insert(found, { position = start + offset + head:find "%S" - 2,
        prototype = is_plain and head:gsub("%s+", " ") .. ";" or nil })
    end
    start = after
  end
  return found
end

---The line before which prototypes are safe: that of the first function, or of an #if that encloses it.
---@param text string
---@param position integer
---@return integer position
local function outside_conditionals(text, position)
  local open = {}
  for line_start, word in text:sub(1, position):gmatch "%f[^\n\0]()[ \t]*#[ \t]*(%a+)" do
    if word:find "^if" then table.insert(open, line_start) elseif word == "endif" then table.remove(open) end
  end
  return open[1] or position
end

---@param path string
---@param line_number integer
---@return string
local function line_mark(path, line_number)
  return ('\n#line %d "%s"\n'):format(line_number, path:gsub('[\\"]', "\\%0"))
end

---@param paths string[]
---@return string
function sketch.to_cpp(paths)
  local parts, prototypes, slot = { "#include <Arduino.h>" }, {}, nil
  for _, path in ipairs(paths) do
    local text = text_file.read(path, "cc")
    local functions = find_functions(code_only(text))
    for _, definition in ipairs(functions) do table.insert(prototypes, definition.prototype) end
    if slot or #functions == 0 then
      table.insert(parts, line_mark(path, 1) .. text)
    else
      local position = outside_conditionals(text, functions[1].position)
      local above = text:sub(1, position - 1)
      table.insert(parts, line_mark(path, 1) .. above .. "\n")
      table.insert(parts, line_mark(path, select(2, above:gsub("\n", "")) + 1) .. text:sub(position))
      slot = #parts
    end
  end
  if slot then table.insert(parts, slot, table.concat(prototypes, "\n")) end
  return table.concat(parts) .. "\n"
end

return sketch
