-- rig.i2c: the script's own controller.
local class = require "gaugerig.rig.class"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local flash_stream = require "gaugerig.formats.flash_stream"
local limits = require "gaugerig.limits"
local names = require "gaugerig.names"
local needs = require "gaugerig.bridge.needs"
local options = require "gaugerig.options"

---@class gaugerig.I2c
---@field _rig gaugerig.Rig
local I2c, construct = class.define "i2c"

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
function I2c.new(rig) return construct { _rig = rig } end

---Write, repeated START, read.
---@param address integer 7 bits
---@param bytes integer[]?
---@param read_count integer?
---@return integer[]? reply
---@return "nack_address"|"nack_data"|"timeout"|"bus_stuck"|"arbitration_lost"|nil reason
function I2c:transfer(address, bytes, read_count)
  local reply, reason = self._rig._core:transfer(
    options.integer(address, "i2c:transfer: the 7-bit address", 0, 0x7F),
    options.bytes(bytes or {}, "i2c:transfer: bytes"),
    options.integer(read_count or 0, "i2c:transfer: read_count", 0, limits.TRANSFER_BYTES))
  self._rig:_raise_pending()
  if not reply then return nil, reason end
  return { reply:byte(1, -1) }
end

---Firmware that sets no speed or time-out of its own gets these too.
---@param settings { speed_hz?: integer, timeout?: gaugerig.Duration }
function I2c:configure(settings)
  local checked = options.check(settings, bus_options, "i2c:configure")
  if (checked.speed_hz or 0) > FASTEST_REAL_HZ then needs.emulation "a clock above 400 kHz" end
  if (checked.timeout or math.huge) < SHORTEST_REAL_TIMEOUT_NS then needs.emulation "a time-out under 5 ms" end
  self._rig._core:configure_bus(checked.speed_hz, checked.timeout)
end

---Nine clocks and a STOP.
---@return true? freed
---@return "bus_stuck"? reason
function I2c:recover()
  local freed = self._rig._core:recover_bus()
  self._rig:_raise_pending()
  if not freed then return nil, "bus_stuck" end
  return true
end

---Plays a TI flash-stream file. The whole file is checked before anything is sent.
---@param path string
function I2c:play(path)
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

---@param rig gaugerig.Rig
---@param hook function
---@param transfer gaugerig.Transfer
---@return string|integer|nil
local function ask_hook(rig, hook, transfer)
  local reply_count, has_value = #transfer.reply, transfer.value ~= nil
  local chip_name, register = transfer.chip, transfer.register
  local answer = hook(transfer)
  if answer == nil then return nil end
  if type(answer) == "number" then
    if not has_value then errors.raise("the reply hook returned a value, but this reply holds no register value") end
    return (names.find(rig._chips, chip_name, "chip"):_raw_value(register or 0xFF, answer))
  end
  local bytes = options.bytes(answer, "the reply hook's result")
  if #bytes ~= reply_count then
    errors.raise("the reply hook returned %d bytes, but the controller reads %d", #bytes, reply_count)
  end
  return bytes
end

---The hook sees every reply. It returns nothing, other bytes, or a value to send with a right CRC.
---@param hook (fun(transfer: gaugerig.Transfer): integer[]|integer|nil)? nil removes it
function I2c:on_reply(hook)
  if hook ~= nil and type(hook) ~= "function" then errors.raise("i2c:on_reply takes a function or nil") end
  local rig = self._rig
  if hook then needs.inner_bus "i2c:on_reply" end
  for _, firmware in ipairs(hook and rig._firmware or {}) do
    if firmware._kind == "image" then errors.raise "i2c:on_reply cannot rewrite the replies to an MCU image" end
  end
  rig._has_reply_hook = hook ~= nil
  rig._core:set_reply_hook(hook and function(transfer)
    local ok, answer = pcall(ask_hook, rig, hook, transfer)
    if ok then return answer end
    rig._hook_error = rig._hook_error or { answer }
    error(answer, 0)
  end)
end

return I2c
