-- Plays the controller's side of a recording into a rig, at the recording's times.
local Chip = require "gaugerig.rig.chip"
local Comparison = require "gaugerig.replay.comparison"
local Rig = require "gaugerig.rig"
local duration = require "gaugerig.duration"
local inputs = require "gaugerig.replay.inputs"
local rules = require "gaugerig.replay.rules"
local text_file = require "gaugerig.formats.text_file"

---@class gaugerig.Findings
---@field differences gaugerig.Difference[]
---@field broken gaugerig.BrokenRule[]
---@field played_count integer
---@field partial_count integer
---@field others table<integer, integer> transfers, by address
---@field caveats table<"history"|"times"|"stops"|"acks", boolean> what the capture does not show

---@class gaugerig.Player
---@field rig gaugerig.Rig
---@field recording gaugerig.Recording
---@field at table<integer, gaugerig.Comparison> by address
---@field zero_s number the recording's time at the rig's 0
---@field next_pin integer
---@field line integer of what is being played
---@field pins table<string, gaugerig.Pin> by the signal's name
local Player = {}
Player.__index = Player

local GENERAL_CALL = 0
local WARM_UP_S = 2
local LONGEST_STRETCH_NS = duration.parse "1min"

-- Long enough for a chip to finish most jobs, and too short for one to doze off or forget half a key.
local UNTIMED_GAP = "300ms"

-- Every chip takes the first. The others bound what a damaged capture can ask for.
local UNKNOWN_SPEED_HZ, SLOWEST_HZ, FASTEST_HZ = 400000, 1000, 100000000

---@param time_s number
function Player:_run_to(time_s)
  local end_ns = (time_s - self.zero_s) * 1e9
  if end_ns > duration.LONGEST_NS then
    text_file.raise(self.recording.path, self.line, "%g s is beyond the 200 years of a rig's clock", time_s)
  end
  if end_ns > Rig.core(self.rig):now_ns() then Rig.backplane(self.rig):run_to(math.floor(end_ns + 0.5)) end
end

---@param time_s number?
function Player:_advance(time_s)
  if not time_s then return end
  local changes = self.recording.pin_changes
  while changes[self.next_pin] and changes[self.next_pin].time_s <= time_s do
    local change = changes[self.next_pin]
    self.line = change.line
    self:_run_to(change.time_s)
    self.pins[change.name]:set(change.level)
    self.next_pin = self.next_pin + 1
  end
  self:_run_to(time_s)
end

---A chip whose enable pin is not in the capture is taken to be on. One that is starts at its first level.
---@param from_power_on boolean
function Player:_set_first_levels(from_power_on)
  local is_captured = {}
  for _, change in ipairs(self.recording.pin_changes) do
    if not self.pins[change.name] then
      local chip, pin = inputs.find(self.rig, change.name)
      self.pins[change.name] = chip:pin(pin)
      if not is_captured[chip.name .. pin] and not from_power_on then chip:pin(pin):set(change.level) end
      is_captured[chip.name .. pin] = true
    end
  end
  for _, chip in ipairs(Rig.chips(self.rig)) do
    local pin = chip.address and Chip.type(chip).enable_pin
    if pin and not is_captured[chip.name .. pin] then chip:pin(pin):set(1) end
  end
end

---@param message gaugerig.Message
---@param command integer[]
---@param time_s number?
---@return integer[]? written nil if either side refused a part
function Player:_play_message(message, command, time_s)
  local core, comparison = Rig.core(self.rig), self.at[message.value]
  local function agree(piece, ack, subject)
    if piece.ack == nil or piece.ack == ack then return ack end
    comparison:ack_differs({ line = piece.line, time_s = time_s }, subject, piece.ack, piece == message)
    return false
  end

  self:_advance(message.time_s)
  local ack = core:stream_start(message.value << 1 | (message.reads and 1 or 0))
  if not agree(message, ack, message.reads and "address to read" or "address to write") then return nil end

  local bytes = {}
  for index, byte in ipairs(message.bytes) do
    self:_advance(byte.time_s)
    bytes[index] = message.reads and core:stream_read() or byte.value
    if not message.reads then
      local subject = ("written byte %d (%02X)"):format(index, byte.value)
      if not agree(byte, core:stream_write(byte.value), subject) then return nil end
    end
  end
  if message.reads then
    comparison:read(command, message, bytes, time_s)
    return {}
  end
  comparison:wrote(bytes, message.value == GENERAL_CALL)
  return bytes
end

---@param transfer gaugerig.CapturedTransfer
function Player:_play_transfer(transfer)
  local speed_hz = math.min(math.max(transfer.speed_hz or UNKNOWN_SPEED_HZ, SLOWEST_HZ), FASTEST_HZ)
  Rig.core(self.rig):configure_bus(math.floor(speed_hz + 0.5), LONGEST_STRETCH_NS)
  local command, address
  for _, message in ipairs(transfer.messages) do
    if self.at[message.value] then
      command = self:_play_message(message, message.value == address and command or {}, transfer.messages[1].time_s)
    end
    address = message.value
  end
  self:_advance(transfer.stop_s and transfer.stop_s - 1 / speed_hz)
  Rig.core(self.rig):stream_stop(transfer.is_cut or not command)
end

---@param transfer gaugerig.CapturedTransfer
---@return gaugerig.Message?
function Player:_first_to_a_chip(transfer)
  for _, message in ipairs(transfer.messages) do
    if self.at[message.value] then return message end
  end
end

---@param rig gaugerig.Rig a new one
---@param recording gaugerig.Recording with at least one transfer
---@param settings { power_on_s: number?, knows_board: boolean }
---@param findings gaugerig.Findings added to
return function(rig, recording, settings, findings)
  local first = recording.transfers[1].messages[1]
  local power_on_s = settings.power_on_s or recording.power_on_s
  local shows = { history = power_on_s ~= nil, times = first.time_s ~= nil, board = settings.knows_board }
  local first_s = math.min(first.time_s or 0, recording.pin_changes[1] and recording.pin_changes[1].time_s or math.huge)
  local self = setmetatable({ rig = rig, recording = recording, at = {}, pins = {}, next_pin = 1, line = 1 }, Player)
  self.zero_s = shows.times and power_on_s or first_s - WARM_UP_S

  for _, chip in ipairs(Rig.chips(rig)) do
    if chip.address then
      local comparison = Comparison.new(chip, shows.history, findings.differences)
      self.at[chip.address] = comparison
      if comparison.watcher.general_call then self.at[GENERAL_CALL] = comparison end
    end
  end
  self:_set_first_levels(shows.history)
  if not shows.times then self:_run_to(0) end

  local function is_partial(index, message)
    local may_lack_command = index == 1 and message.reads and not shows.history
    local precedes_power = message.time_s and message.time_s < self.zero_s
    return may_lack_command or precedes_power
  end

  local played, caveats = {}, findings.caveats
  for index, transfer in ipairs(recording.transfers) do
    local message = self:_first_to_a_chip(transfer)
    if not message then
      local address = transfer.messages[1].value
      findings.others[address] = (findings.others[address] or 0) + 1
    elseif is_partial(index, message) then
      findings.partial_count = findings.partial_count + 1
    else
      self.line = message.line
      if shows.times then self:_advance(message.time_s) else rig:run(UNTIMED_GAP) end
      table.insert(played, { rig_s = rig:now_s(), transfer = transfer })
      self:_play_transfer(transfer)
      local lacks_ack = message.ack == nil and not transfer.is_cut
      caveats.acks = caveats.acks or lacks_ack
    end
  end
  local last_change = recording.pin_changes[#recording.pin_changes]
  self:_advance(last_change and last_change.time_s)

  findings.played_count = findings.played_count + #played
  caveats.history, caveats.times, caveats.stops = not shows.history, not shows.times, recording.lacks_stops
  rules.judge(rig, played, shows, findings.broken)
end
