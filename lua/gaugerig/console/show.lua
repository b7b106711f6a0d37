-- Values as text: Lua source for plain data, and a name for the rig's objects.
local names = require "gaugerig.names"

local show = {}

local WIDTH, DEEPEST = 100, 8

---@param word any
---@return boolean
function show.is_identifier(word)
  return type(word) == "string" and word:find "^[%a_][%w_]*$" ~= nil and load("local " .. word) ~= nil
end

---@param value any
---@return string? kind such as "chip", if it is one of the library's objects
function show.kind(value)
  local metatable = type(value) == "table" and getmetatable(value)
  return type(metatable) == "table" and rawget(metatable, "__name") or nil
end

---@param value number
---@return string text that reads back as the same number
local function exact(value)
  if value ~= value or math.abs(value) == math.huge then return ("%q"):format(value) end
  return tonumber(tostring(value)) == value and tostring(value) or ("%.17g"):format(value)
end

---@class gaugerig.ShowStyle
---@field object fun(object: table): string
---@field is_source boolean? on one line, with every digit

---@param value any
---@param style gaugerig.ShowStyle
---@param enclosing table<table, true>
---@param depth integer
---@return string
local function render(value, style, enclosing, depth)
  if type(value) == "string" then return (("%q"):format(value):gsub("\\\n", "\\n")) end
  if math.type(value) == "float" then return style.is_source and exact(value) or ("%.10g"):format(value) end
  if show.kind(value) then return style.object(value) end
  if type(value) ~= "table" then return tostring(value) end
  if enclosing[value] or depth > DEEPEST then return "{ --[[...]] }" end

  enclosing[value] = true
  local items = {}
  for index, item in ipairs(rawget(value, 0) == nil and value or {}) do
    items[index] = render(item, style, enclosing, depth + 1)
  end
  local list_length = #items
  for _, key in ipairs(names.keys(value)) do
    if math.type(key) ~= "integer" or key < 1 or key > list_length then
      local label = show.is_identifier(key) and key or "[" .. render(key, style, enclosing, depth + 1) .. "]"
      table.insert(items, label .. " = " .. render(value[key], style, enclosing, depth + 1))
    end
  end
  enclosing[value] = nil

  local line = #items == 0 and "{}" or "{ " .. table.concat(items, ", ") .. " }"
  if style.is_source or #line + 2 * depth <= WIDTH then return line end
  local indent = "\n" .. ("  "):rep(depth)
  return "{" .. indent .. "  " .. table.concat(items, "," .. indent .. "  ") .. "," .. indent .. "}"
end

---@param value any
---@param style gaugerig.ShowStyle
---@return string
function show.value(value, style) return render(value, style, {}, 0) end

return show
