-- rig.mmio: the registers of memory-mapped chips, as the processor sees them.
local class = require "gaugerig.rig.class"
local errors = require "gaugerig.errors"
local options = require "gaugerig.options"

---@class gaugerig.Mmio
---@field _rig gaugerig.Rig
local Mmio, construct = class.define "mmio"

---@param rig gaugerig.Rig
---@return gaugerig.Mmio
function Mmio.new(rig) return construct { _rig = rig } end

---@param call string
---@param address any
---@param value integer?
---@return integer
function Mmio:_access(call, address, value)
  address = options.integer(address, call .. ": the address", 0, 0xFFFFFFFF)
  return self._rig._core:access_mmio(address, value) or errors.raise("%s: no register is at 0x%08X", call, address)
end

---@param address integer
---@return integer
function Mmio:read16(address) return self:_access("mmio:read16", address) end

---@param address integer
---@param value integer
function Mmio:write16(address, value)
  self:_access("mmio:write16", address, options.integer(value, "mmio:write16: the value", 0, 0xFFFF))
end

return Mmio
