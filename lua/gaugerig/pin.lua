local class = require "gaugerig.class"
local options = require "gaugerig.options"

---@class gaugerig.Pin
---@field _rig gaugerig.Rig
---@field _handle lightuserdata
local Pin, construct = class.define "pin"

---@param rig gaugerig.Rig
---@param handle lightuserdata
---@return gaugerig.Pin
function Pin.new(rig, handle) return construct { _rig = rig, _handle = handle } end

---@return 0|1
function Pin:get() return self._rig._core:pin_level(self._handle) end

---An open-drain output that is on still holds the wire low.
---@param level 0|1
function Pin:set(level) self._rig._core:drive_pin(self._handle, options.integer(level, "pin:set: level", 0, 1) == 1) end

return Pin
