-- JSON, by lua-cjson. Only `replay` of a log and --html need that, so it is loaded at its first use.
local errors = require "gaugerig.errors"

local json = {}

local DEEPEST = 50

local cjson

---@return string? problem
function json.why_not()
  if cjson then return nil end
  local is_loaded, module = pcall(require, "cjson")
  if not is_loaded then return "the Lua module cjson cannot be loaded; install lua-cjson" end
  cjson = module.new() -- so that these settings do not reach a scenario that uses cjson too
  cjson.decode_max_depth(DEEPEST)
  cjson.decode_invalid_numbers(false)
  cjson.encode_invalid_numbers "null"
end

---@return table
local function library()
  local problem = json.why_not()
  return problem and errors.raise("%s", problem) or cjson
end

---cjson gives a float for every number, and a value of its own for null.
---@param value any
---@return any
local function to_plain_lua(value)
  if type(value) == "number" then return math.tointeger(value) or value end
  if value == cjson.null then return nil end
  if type(value) == "table" then
    for key, item in pairs(value) do value[key] = to_plain_lua(item) end
  end
  return value
end

---A whole number reads as an integer, and a null as nil.
---@param text string
---@return any value
---@return integer? column where the text stops being JSON
function json.decode(text)
  local is_json, result = pcall(library().decode, text)
  if is_json then return to_plain_lua(result) end
  return nil, tonumber(result:match "at character (%d+)$" or 1)
end

---Numbers keep 14 digits, and one that is not finite is null. Keys come in no fixed order.
---@param value any
---@return string
function json.encode(value) return library().encode(value) end

return json
