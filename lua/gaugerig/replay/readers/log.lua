-- gaugerig's own JSON Lines log. Each rig in it is a recording from power-on.
local Recording = require "gaugerig.replay.readers.recording"
local errors = require "gaugerig.errors"
local json = require "gaugerig.json"
local rows = require "gaugerig.replay.readers.rows"

local log = {}

local VERSION = 1
local USUAL_SPEED_HZ = 100000

---@param text string
---@return boolean
function log.recognises(text) return text:find '^%s*{%s*"gaugerig_log"' ~= nil end

---@param value any
---@param highest integer
---@return boolean
local function is_within(value, highest) return math.type(value) == "integer" and value >= 0 and value <= highest end

---@param value any
---@return boolean
local function is_time(value) return type(value) == "number" and value >= 0 and value <= Recording.LATEST_S end

---@param list any
---@return boolean
local function is_bytes(list)
  if type(list) ~= "table" then return false end
  local count = 0
  for key, value in pairs(list) do
    if not is_within(key, #list) or not is_within(value, 0xFF) then return false end
    count = count + 1
  end
  return count == #list
end

---@param event table
---@return string? problem
local function check_transfer(event)
  if not is_time(event.time_s) then return '"time_s" must be a time in seconds' end
  if not is_within(event.address, 0x7F) then return '"address" must be from 0 to 127' end
  if not is_bytes(event.written) then return '"written" must be a list of bytes' end
  if not is_bytes(event.reply) then return '"reply" must be a list of bytes' end
  if type(event.status) ~= "string" then return '"status" must be a string' end
  if not is_within(event.addresses_acked, 2) then return '"addresses_acked" must be 0, 1 or 2' end
end

---@param recording gaugerig.Recording
---@param event table
---@param line integer
local function add_transfer(recording, event, line)
  local written, reply, acked_count = event.written, event.reply, event.addresses_acked
  local is_refused = event.status == "nack_address"
  if acked_count == 0 and not is_refused then return end

  recording:address(event.address, #written == 0 and #reply > 0, acked_count > 0, event.time_s, line)
  for index, byte in ipairs(written) do
    recording:byte(byte, index < #written or event.status ~= "nack_data", nil, line)
  end
  if #written > 0 and (acked_count == 2 or is_refused) then
    recording:address(event.address, true, acked_count == 2, nil, line)
  end
  for index, byte in ipairs(reply) do recording:byte(byte, index < #reply, nil, line) end
  recording.open.by_script = event.source == "script"
  recording.open.speed_hz = type(event.speed_hz) == "number" and event.speed_hz or USUAL_SPEED_HZ
  recording:stop(nil, event.status ~= "ok" and not event.status:find "^nack")
end

---The log has only changes, so a pin began at the opposite of its first.
---@param recording gaugerig.Recording
local function add_first_levels(recording)
  local changes, firsts, is_seen = recording.pin_changes, {}, {}
  for _, change in ipairs(changes) do
    if not is_seen[change.name] then
      table.insert(firsts, { name = change.name, level = 1 - change.level, time_s = 0, line = change.line })
    end
    is_seen[change.name] = true
  end
  recording.pin_changes = table.move(changes, 1, #changes, #firsts + 1, firsts)
end

---@param text string
---@param path string
---@param settings gaugerig.CaptureSettings
---@return gaugerig.Recording[]
function log.read(text, path, settings)
  local recordings = {}
  rows(text, path, function(line, number)
    local event, column = json.decode(line)
    if type(event) ~= "table" then return ("this is not a JSON object (column %d)"):format(column or 1) end
    if event.gaugerig_log and event.gaugerig_log ~= VERSION then
      return ("this gaugerig reads logs of version %d, not %s"):format(VERSION, errors.show(event.gaugerig_log))
    end
    if event.event == "rig" or #recordings == 0 then
      table.insert(recordings, Recording.new())
      recordings[#recordings].power_on_s = 0
    end
    local recording = recordings[#recordings]
    if event.event == "transfer" then
      return check_transfer(event) or add_transfer(recording, event, number)
    elseif event.event == "pin" then
      local name = ("%s.%s"):format(event.chip, event.pin)
      if not settings.is_input(name) then return nil end
      if not is_time(event.time_s) or not is_within(event.level, 1) then
        return 'a pin needs "time_s" and a "level" of 0 or 1'
      end
      table.insert(recording.pin_changes, { name = name, level = event.level, time_s = event.time_s, line = number })
    end
  end)
  for _, recording in ipairs(recordings) do add_first_levels(recording) end
  return recordings
end

return log
