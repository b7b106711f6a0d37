-- Gathers STARTs, bytes and STOPs into transfers. Every reader fills one in.

---@class gaugerig.CapturedByte
---@field value integer
---@field ack boolean? nil where the capture does not say
---@field time_s number?
---@field line integer

---@class gaugerig.Message: gaugerig.CapturedByte an address, and the bytes up to the next START or STOP
---@field reads boolean
---@field bytes gaugerig.CapturedByte[]

---@class gaugerig.CapturedTransfer
---@field messages gaugerig.Message[]
---@field stop_s number?
---@field speed_hz number?
---@field is_cut boolean? it broke off, or the capture did
---@field by_script boolean?

---@class gaugerig.Recording
---@field path string
---@field transfers gaugerig.CapturedTransfer[]
---@field pin_changes { name: string, level: integer, time_s: number, line: integer }[]
---@field power_on_s number? when the chips got power, if the capture says
---@field lacks_stops boolean? STOP and repeated START look the same
---@field may_have_wide_addresses boolean? the analyser may have left the direction bit in
---@field open gaugerig.CapturedTransfer?
---@field last gaugerig.CapturedByte?
local Recording = {}
Recording.__index = Recording

---Beyond any date that an analyser writes, and far short of where sums of times overflow.
Recording.LATEST_S = 1e12

---@return gaugerig.Recording
function Recording.new() return setmetatable({ transfers = {}, pin_changes = {} }, Recording) end

---@param time_s number?
---@param is_cut boolean?
function Recording:stop(time_s, is_cut)
  if self.open then self.open.stop_s, self.open.is_cut = time_s, is_cut end
  self.open, self.last = nil, nil
end

---Without STOPs to go by, a read is taken to belong to the write before it.
---@param address integer
---@param reads boolean
---@return boolean
function Recording:_continues(address, reads)
  local before = self.open and self.open.messages[#self.open.messages]
  if not before or not reads or before.reads or self.last.ack == false then return false end
  return address == before.value or address == before.value + 1
end

---@param address integer
---@param reads boolean
---@param ack boolean?
---@param time_s number?
---@param line integer
function Recording:address(address, reads, ack, time_s, line)
  if self.lacks_stops and not self:_continues(address, reads) then self:stop() end
  if not self.open then
    self.open = { messages = {} }
    table.insert(self.transfers, self.open)
  end
  self.last = { value = address, reads = reads, ack = ack, time_s = time_s, line = line, bytes = {} }
  table.insert(self.open.messages, self.last)
end

---@param value integer
---@param ack boolean?
---@param time_s number?
---@param line integer
function Recording:byte(value, ack, time_s, line)
  if not self.open then return end -- the capture began in mid-transfer
  self.last = { value = value, ack = ack, time_s = time_s, line = line }
  table.insert(self.open.messages[#self.open.messages].bytes, self.last)
end

---Only a NACK shows that a transfer with no STOP had come to its end.
---@return gaugerig.Recording
function Recording:finish()
  self:stop(nil, self.last and self.last.ack ~= false)
  return self
end

return Recording
