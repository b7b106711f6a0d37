-- JSON that is safe inside a script element.
local names = require "gaugerig.names"
local text = require "gaugerig.report.text"

local json = {}

local Encoded = {}

---@param character string
---@return string
local function escape(character) return ("\\u%04x"):format(character:byte()) end

---An empty table is a list.
---@param value string|number|boolean|table
---@return string
function json.encode(value)
  if type(value) == "string" then return '"' .. text.printable(value):gsub('[\t\n"\\<]', escape) .. '"' end
  if math.type(value) == "float" then return value - value == 0 and ("%.15g"):format(value) or "null" end
  if type(value) ~= "table" then return tostring(value) end
  if getmetatable(value) == Encoded then return value.text end
  local parts = {}
  if value[1] ~= nil or next(value) == nil then
    for index, item in ipairs(value) do parts[index] = json.encode(item) end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  for index, key in ipairs(names.keys(value)) do parts[index] = json.encode(key) .. ":" .. json.encode(value[key]) end
  return "{" .. table.concat(parts, ",") .. "}"
end

---Stands for the value in a later encode, and takes far less memory.
---@param value table
---@return table
function json.freeze(value) return setmetatable({ text = json.encode(value) }, Encoded) end

return json
