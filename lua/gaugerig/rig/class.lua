-- The base of the objects that a scenario holds. They explain a misspelt method, or a dot in place of a colon.
-- Each has a _backplane, and most a _handle into the harness. A field must never be nil.
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"

local class = {}

---The public methods of each class, by its name.
---@type table<string, table<string, function>>
class.methods = {}

---@type table<string, table> by the name of the class
class.metatables = {}

---@param name string what users call such an object
---@return table methods
---@return fun(fields: table): any construct
function class.define(name)
  local methods, checked = {}, {}
  class.methods[name] = methods
  local metatable = { __name = name, __index = checked }
  class.metatables[name] = metatable

  setmetatable(checked, {
    __index = function(_, key)
      local method = methods[key]
      if not method then
        if type(key) ~= "string" then return nil end
        errors.raise("%s", names.unknown(name .. " method", key, names.keys(methods)))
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

---@param self table an object of any class
---@return gaugerig.Backplane
function class.backplane_of(self) return self._backplane end

---Checks that what a user gave is a part of the right class, and of this rig.
---@param self any
---@param name string of the class
---@param backplane gaugerig.Backplane
---@param what string names the value in messages
---@return lightuserdata
function class.handle_of(self, name, backplane, what)
  local metatable = getmetatable(self)
  local is_of_class = type(metatable) == "table" and metatable.__name == name
  if not is_of_class then errors.raise("%s must be a %s, not %s", what, name, errors.show(self)) end
  if self._backplane ~= backplane then errors.raise("%s belongs to another rig", what) end
  return self._handle
end

return class
