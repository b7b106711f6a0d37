-- What a report needs beyond plain JSON: the same bytes on every run, and safety inside a script element.
local json = require "gaugerig.json"
local names = require "gaugerig.names"
local text = require "gaugerig.report.text"

local script_json = {}

local Encoded = {}

---@param value string|number|boolean|number[]
---@return string
local function encode_leaf(value) return (json.encode(value):gsub("<", "\\u003c")) end

---An empty table is a list. A list of numbers is a rounded series or bytes, but a lone number may be a time, whose
---nanoseconds need more digits than the library gives.
---@param value string|number|boolean|table
---@return string
function script_json.encode(value)
  if type(value) == "string" then return encode_leaf(text.printable(value)) end
  if type(value) == "number" and math.abs(value) < math.huge then return ("%.15g"):format(value) end
  if type(value) ~= "table" or type(value[1]) == "number" then return encode_leaf(value) end
  if getmetatable(value) == Encoded then return value.text end
  local parts = {}
  if value[1] ~= nil or next(value) == nil then
    for index, item in ipairs(value) do parts[index] = script_json.encode(item) end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  for index, key in ipairs(names.keys(value)) do
    parts[index] = script_json.encode(key) .. ":" .. script_json.encode(value[key])
  end
  return "{" .. table.concat(parts, ",") .. "}"
end

---Stands for the value in a later encode, and takes far less memory.
---@param value table
---@return table
function script_json.freeze(value) return setmetatable({ text = script_json.encode(value) }, Encoded) end

return script_json
