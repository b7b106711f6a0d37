-- rig.mmio: the registers of memory-mapped chips, as the processor sees them.
local class = require "gaugerig.rig.class"
local errors = require "gaugerig.errors"
local options = require "gaugerig.options"

local Mmio = {}

---@class gaugerig.Mmio
---@field _backplane gaugerig.Backplane
local methods, construct = class.define "mmio"

---@param backplane gaugerig.Backplane
---@return gaugerig.Mmio
function Mmio.new(backplane) return construct { _backplane = backplane } end

---@param backplane gaugerig.Backplane
---@param call string
---@param address any
---@param value integer?
---@return integer
function Mmio.access(backplane, call, address, value)
  address = options.integer(address, call .. ": the address", 0, 0xFFFFFFFF)
  return backplane.core:access_mmio(address, value) or errors.raise("%s: no register is at 0x%08X", call, address)
end

---@param address integer
---@return integer
function methods:read16(address) return Mmio.access(self._backplane, "mmio:read16", address) end

---@param address integer
---@param value integer
function methods:write16(address, value)
  value = options.integer(value, "mmio:write16: the value", 0, 0xFFFF)
  Mmio.access(self._backplane, "mmio:write16", address, value)
end

return Mmio
