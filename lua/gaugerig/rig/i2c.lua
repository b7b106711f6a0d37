-- rig.i2c: the script's own controller.
local Chip = require "gaugerig.rig.chip"
local Firmware = require "gaugerig.rig.firmware"
local class = require "gaugerig.rig.class"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local flash_stream = require "gaugerig.formats.flash_stream"
local limits = require "gaugerig.limits"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

local I2c = {}

---@class gaugerig.I2c
---@field _backplane gaugerig.Backplane
---@field _rig gaugerig.Rig
local methods, construct = class.define "i2c"

---@class gaugerig.Transfer
---@field source "firmware"|"script"
---@field address integer
---@field chip string?
---@field register string?
---@field direction "read"|"write"
---@field value integer?
---@field written integer[]
---@field reply integer[]
---@field time_s number? not in a reply hook
---@field status string? not in a reply hook

local FASTEST_REAL_HZ, SHORTEST_REAL_TIMEOUT_NS = 400000, duration.parse "5ms"
local bus_options = {
  { name = "speed_hz", kind = "integer", min = 1, max = 5000000 },
  { name = "timeout", kind = "duration", min = 1000, max = duration.parse "1d" },
}

---@param rig gaugerig.Rig
---@return gaugerig.I2c
function I2c.new(rig) return construct { _backplane = class.backplane_of(rig), _rig = rig } end

---Write, repeated START, read.
---@param address integer 7 bits
---@param bytes integer[]?
---@param read_count integer?
---@return integer[]? reply
---@return "nack_address"|"nack_data"|"timeout"|"bus_stuck"|"arbitration_lost"|nil reason
function methods:transfer(address, bytes, read_count)
  local reply, reason = self._backplane.core:transfer(
    options.integer(address, "i2c:transfer: the 7-bit address", 0, 0x7F),
    options.bytes(bytes or {}, "i2c:transfer: bytes"),
    options.integer(read_count or 0, "i2c:transfer: read_count", 0, limits.TRANSFER_BYTES))
  self._backplane:raise_pending()
  if not reply then return nil, reason end
  return { reply:byte(1, -1) }
end

---Firmware that sets no speed or time-out of its own gets these too.
---@param settings { speed_hz?: integer, timeout?: gaugerig.Duration }
function methods:configure(settings)
  local checked = options.check(settings, bus_options, "i2c:configure")
  if (checked.speed_hz or 0) > FASTEST_REAL_HZ then needs.emulation "a clock above 400 kHz" end
  if (checked.timeout or math.huge) < SHORTEST_REAL_TIMEOUT_NS then needs.emulation "a time-out under 5 ms" end
  self._backplane.core:configure_bus(checked.speed_hz, checked.timeout)
end

---Nine clocks and a STOP.
---@return true? freed
---@return "bus_stuck"? reason
function methods:recover()
  local freed = self._backplane.core:recover_bus()
  self._backplane:raise_pending()
  if not freed then return nil, "bus_stuck" end
  return true
end

---Plays a TI flash-stream file. The whole file is checked before anything is sent.
---@param path string
function methods:play(path)
  for _, step in ipairs(flash_stream.read(path)) do
    if step.wait_ms then
      self._rig:run(step.wait_ms .. "ms")
    else
      local written = step.compare and { step.register } or { step.register, table.unpack(step.bytes) }
      local reply, reason = self:transfer(step.address, written, step.compare and #step.bytes or 0)
      if not reply then errors.raise("%s: the transfer failed: %s", step.location, reason) end
      for index, byte in ipairs(reply) do
        if byte ~= step.bytes[index] then
          errors.raise("%s: byte %d read as %02X, not %02X", step.location, index, byte, step.bytes[index])
        end
      end
    end
  end
end

---@param backplane gaugerig.Backplane
---@param hook function
---@param transfer gaugerig.Transfer
---@return string|integer|nil
local function ask_hook(backplane, hook, transfer)
  local reply_count, has_value = #transfer.reply, transfer.value ~= nil
  local chip_name, register = transfer.chip, transfer.register
  local answer = hook(transfer)
  if answer == nil then return nil end
  if type(answer) == "number" then
    if not has_value then errors.raise("the reply hook returned a value, but this reply holds no register value") end
    return (Chip.raw_value(names.find(backplane.chips, chip_name, "chip"), register or 0xFF, answer))
  end
  local bytes = options.bytes(answer, "the reply hook's result")
  if #bytes ~= reply_count then
    errors.raise("the reply hook returned %d bytes, but the controller reads %d", #bytes, reply_count)
  end
  return bytes
end

---The hook sees every reply. It returns nothing, other bytes, or a value to send with a right CRC.
---@param hook (fun(transfer: gaugerig.Transfer): integer[]|integer|nil)? nil removes it
function methods:on_reply(hook)
  if hook ~= nil and type(hook) ~= "function" then errors.raise("i2c:on_reply takes a function or nil") end
  local backplane = self._backplane
  if hook then needs.inner_bus "i2c:on_reply" end
  for _, firmware in ipairs(hook and backplane.firmware or {}) do
    if Firmware.kind(firmware) == "image" then
      errors.raise "i2c:on_reply cannot rewrite the replies to an MCU image"
    end
  end
  backplane:set_reply_hook(hook and function(transfer) return ask_hook(backplane, hook, transfer) end)
end

return I2c
