local adapter = require "gaugerig.bridge.adapter"
local class = require "gaugerig.rig.class"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

local Pin = {}

---@class gaugerig.Pin
---@field _backplane gaugerig.Backplane
---@field _name string
---@field _is_output boolean
---@field _handle lightuserdata
local methods, construct = class.define "pin"

---@param backplane gaugerig.Backplane
---@param handle lightuserdata
---@param name string
---@param is_output boolean of a chip
---@return gaugerig.Pin
function Pin.new(backplane, handle, name, is_output)
  return construct { _backplane = backplane, _handle = handle, _name = name, _is_output = is_output }
end

---@param pin gaugerig.Pin
---@return { name: string, is_output: boolean }
function Pin.describe(pin) return { name = pin._name, is_output = pin._is_output } end

---@return 0|1
function methods:get() return self._backplane.core:pin_level(self._handle) end

---An open-drain output that is on still holds the wire low.
---@param level 0|1
function methods:set(level)
  local is_high = options.integer(level, "pin:set: level", 0, 1) == 1
  self._backplane.core:drive_pin(self._handle, is_high)
  if needs.is_role "controller" and self._name:find "%." then adapter.calls().enable_real_chips(is_high) end
end

return Pin
