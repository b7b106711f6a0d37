-- Holds one chip's captured answers against the emulator's, and sorts what differs.
local Chip = require "gaugerig.rig.chip"
local watcher_of = require "gaugerig.replay.watcher"

---@class gaugerig.Difference
---@field kind "exact"|"measured"|"unknown"
---@field subject string
---@field captured string
---@field expected string
---@field line integer
---@field time_s number?

---@class gaugerig.Comparison
---@field chip gaugerig.Chip
---@field watcher gaugerig.Watcher
---@field differences gaugerig.Difference[]
---@field knows_all boolean
---@field known table<integer, true> settings that the capture has written
---@field first_seen table<integer, integer[]> unknown settings, as first read
local Comparison = {}
Comparison.__index = Comparison

---@param chip gaugerig.Chip
---@param from_power_on boolean
---@param differences gaugerig.Difference[] added to
---@return gaugerig.Comparison
function Comparison.new(chip, from_power_on, differences)
  local watcher = watcher_of(chip, from_power_on)
  return setmetatable({ chip = chip, watcher = watcher, differences = differences, knows_all = from_power_on,
    known = {}, first_seen = {} }, Comparison)
end

---@param bytes integer[]
---@return integer
local function little_endian(bytes)
  local value = 0
  for index, byte in ipairs(bytes) do value = value | byte << 8 * (index - 1) end
  return value
end

---@param bytes integer[]
---@param row gaugerig.Register?
---@return string
local function show(bytes, row)
  local words = {}
  for index, byte in ipairs(bytes) do words[index] = ("%02X"):format(byte) end
  if row and row.unit and #bytes == row.size_bytes then
    local value, range = little_endian(bytes), 1 << 8 * #bytes
    if row.signed and value >= range // 2 then value = value - range end
    table.insert(words, ("(%d %s%s)"):format(value, row.unit:find "^%d" and "x " or "", row.unit))
  end
  return table.concat(words, " ")
end

---@param kind string
---@param at { line: integer, time_s: number? }
---@param subject string
---@param captured string
---@param expected string
function Comparison:_add(kind, at, subject, captured, expected)
  table.insert(self.differences, { kind = kind, line = at.line, time_s = at.time_s, captured = captured,
    subject = self.chip.name .. " " .. subject, expected = expected })
end

---@param code integer
---@return boolean
function Comparison:_knows(code) return self.knows_all or self.known[code] == true end

---@return boolean
function Comparison:_may_be_asleep()
  for _, row in ipairs(Chip.type(self.chip).registers) do
    if row.mutes_bus and not self:_knows(row.code) then return true end
  end
  return false
end

---@param at { line: integer, time_s: number? }
---@param subject string
---@param captured boolean
---@param is_address boolean?
function Comparison:ack_differs(at, subject, captured, is_address)
  local may_sleep = is_address and not captured and self:_may_be_asleep()
  self:_add(may_sleep and "unknown" or "exact", at, subject, captured and "ACK" or "NACK",
    captured and "emulator NACK" or "emulator ACK")
end

---@param bytes integer[]
---@param is_general_call boolean
function Comparison:wrote(bytes, is_general_call)
  local codes = (is_general_call and self.watcher.general_call or self.watcher.write)(bytes)
  if codes == "all" then
    self.knows_all = true
    return
  end
  for _, code in ipairs(codes) do self.known[code] = true end
  if codes.changed then self.first_seen[codes.changed] = nil end
end

---@param field gaugerig.Field
---@param at { line: integer, time_s: number? }
---@param captured integer[]
---@param emulated integer[]
---@return string? kind of the difference, if there is one
function Comparison:_compare(field, at, captured, emulated)
  local row = field.code and Chip.register(self.chip, field.code)
  local name, kind, steady_bits = field.name or row.name, field.kind, ~(field.measured_bits or 0)
  local function differs_in_steady_bits(other)
    return (little_endian(other) ~ little_endian(captured)) & steady_bits ~= 0
  end
  local is_readable = row and row.access and row.access ~= "W"
  if kind == "setting" and (self:_knows(field.code) or not is_readable) then kind = "exact" end

  -- Whatever an unknown setting holds, it must go on holding it.
  if kind == "setting" or kind == "factory" then
    local first = self.first_seen[field.code]
    self.first_seen[field.code] = captured
    if first and #first == #captured and differs_in_steady_bits(first) then
      self:_add("exact", at, name, show(captured, row), "but earlier " .. show(first, row))
      return "exact"
    end
  end
  if show(captured) == show(emulated) then return nil end
  if field.measured_bits and not differs_in_steady_bits(emulated) then kind = "measured" end
  if kind ~= "exact" and kind ~= "measured" then kind = "unknown" end
  self:_add(kind, at, name, show(captured, row), "emulator " .. show(emulated, row))
  return kind
end

---@param command integer[] what was written before the repeated START
---@param message gaugerig.Message
---@param emulated integer[]
---@param time_s number?
function Comparison:read(command, message, emulated, time_s)
  local reply, covered_count, has_exact_difference = {}, 0, false
  for index, byte in ipairs(message.bytes) do reply[index] = byte.value end
  local fields = self.watcher.read(command, reply)
  for _, field in ipairs(fields) do covered_count = field.first + field.count - 1 end
  for first = covered_count + 1, #reply do
    table.insert(fields, { first = first, count = 1, kind = "exact", name = ("reply byte %d"):format(first) })
  end

  for _, field in ipairs(fields) do
    local first, last = field.first, math.min(field.first + field.count - 1, #reply)
    if first > last then return end
    local at = { line = message.bytes[first].line, time_s = time_s }
    if field.kind ~= "check" then
      local captured = table.move(reply, first, last, 1, {})
      local kind = self:_compare(field, at, captured, table.move(emulated, first, last, 1, {}))
      has_exact_difference = has_exact_difference or kind == "exact"
    elseif reply[first] ~= field.right and not (has_exact_difference and reply[first] == emulated[first]) then
      -- One damaged byte is one difference, though it also spoils the check.
      self:_add("exact", at, field.name, show { reply[first] }, "but the captured data needs " .. show { field.right })
    end
  end
end

return Comparison
