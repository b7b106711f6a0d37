-- Objects that explain a misspelt method, or a dot in place of a colon. A field must never be nil.
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"

local class = {}

---@param methods table
---@return string[]
local function public_names(methods)
  local list = {}
  for _, key in ipairs(names.keys(methods)) do
    if key ~= "new" and key:sub(1, 1) ~= "_" then list[#list + 1] = key end
  end
  return list
end

---@param name string what users call such an object
---@return table methods
---@return fun(fields: table): any construct
function class.define(name)
  local methods, checked = {}, {}
  local metatable = { __name = name, __index = checked }

  setmetatable(checked, {
    __index = function(_, key)
      local method = methods[key]
      if not method then
        if type(key) ~= "string" then return nil end
        errors.raise("%s", names.unknown(name .. " method", key, public_names(methods)))
      end
      checked[key] = function(self, ...)
        if getmetatable(self) ~= metatable then errors.raise("call it with a colon: %s:%s(...)", name, key) end
        return method(self, ...)
      end
      return checked[key]
    end,
  })
  return methods, function(fields) return setmetatable(fields, metatable) end
end

---@param value any
---@param name string
---@return boolean
function class.is(value, name)
  local metatable = getmetatable(value)
  return type(metatable) == "table" and metatable.__name == name
end

return class
