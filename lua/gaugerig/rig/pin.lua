local adapter = require "gaugerig.bridge.adapter"
local class = require "gaugerig.rig.class"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

---@class gaugerig.Pin
---@field _rig gaugerig.Rig
---@field _name string
---@field _is_output boolean
---@field _handle lightuserdata
local Pin, construct = class.define "pin"

---@param rig gaugerig.Rig
---@param handle lightuserdata
---@param name string
---@param is_output boolean of a chip
---@return gaugerig.Pin
function Pin.new(rig, handle, name, is_output)
  return construct { _rig = rig, _handle = handle, _name = name, _is_output = is_output }
end

---@return 0|1
function Pin:get() return self._rig._core:pin_level(self._handle) end

---An open-drain output that is on still holds the wire low.
---@param level 0|1
function Pin:set(level)
  local is_high = options.integer(level, "pin:set: level", 0, 1) == 1
  self._rig._core:drive_pin(self._handle, is_high)
  if needs.is_role "controller" and self._name:find "%." then adapter.calls().enable_real_chips(is_high) end
end

return Pin
