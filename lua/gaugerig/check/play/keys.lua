-- The numbers by which a probe knows a kind of transfer, or a register's replies. See lua/core/probe.h.
local Chip = require "gaugerig.rig.chip"

local keys = {}

local REPLY = 1 << 20

---@param key integer
---@return boolean
function keys.is_reply(key) return key & REPLY ~= 0 end

---@param chips gaugerig.Chip[]
---@param key integer
---@return gaugerig.Chip
---@return "read"|"write"
---@return gaugerig.Register?
function keys.describe(chips, key)
  local code = (key & ~REPLY) >> 8
  for _, chip in ipairs(chips) do
    if chip.address == (key & 0xFF) >> 1 then
      return chip, key & 1 == 1 and "read" or "write", code > 0 and Chip.register(chip, code - 1) or nil
    end
  end
  error "no chip has that address"
end

return keys
