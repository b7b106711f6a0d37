-- What sigrok-cli's i2c decoder prints, with or without sample numbers.
local Recording = require "gaugerig.replay.readers.recording"
local rows = require "gaugerig.replay.readers.rows"

local sigrok = {}

---@param text string
---@return boolean
function sigrok.recognises(text)
  return text:find "Address write: " ~= nil or text:find "Address read: " ~= nil or text:find "i2c%-%d+: " ~= nil
end

---@param note string
---@return boolean
local function says_nothing_new(note)
  return note == "start repeat" or note == "write" or note == "read" or note == "0" or note == "1"
end

---@param text string
---@param path string
---@param settings gaugerig.CaptureSettings
---@return gaugerig.Recording[]
function sigrok.read(text, path, settings)
  local recording, bus = Recording.new(), nil
  recording.may_have_wide_addresses = true
  recording.lacks_stops = not text:find ": Stop" and not text:find ": Start repeat"

  rows(text, path, function(line, number)
    local sample, rest = line:match "^%s*(%d+)%-%d+%s+(.*)$"
    local decoder, note = (rest or line):lower():match "^%s*(%S+):%s+(.*)$"
    if not decoder then
      -- A prompt or a title may come first.
      return bus and ('"%s" is not a line of sigrok-cli\'s decoder output'):format(line:sub(1, 60))
    end
    if not decoder:find "^i2c%-?%d*$" and decoder ~= "i²c" then return nil end
    if bus and decoder ~= bus then return ("%s is a second bus beside %s; decode one"):format(decoder, bus) end
    bus, note = decoder, note:gsub("^address/data: ", ""):gsub("^bits: ", "")

    local time_s = sample and settings.sample_rate_hz and tonumber(sample) / settings.sample_rate_hz
    local kind, direction, digits = note:match "^(%a+) (%a+): (%x%x)$"
    if direction ~= "read" and direction ~= "write" then kind = nil end
    if kind == "address" then
      recording:address(tonumber(digits, 16), direction == "read", nil, time_s, number)
    elseif kind == "data" then
      recording:byte(tonumber(digits, 16), nil, time_s, number)
    elseif note == "ack" or note == "nack" then
      if recording.last then recording.last.ack = note == "ack" end
    elseif note == "stop" then
      recording:stop(time_s)
    elseif note == "start" then
      if not recording.lacks_stops then recording:stop() end
    elseif not says_nothing_new(note) then
      return ('"%s" is not an annotation of the i2c decoder'):format(note:sub(1, 60))
    end
  end)
  return { recording:finish() }
end

return sigrok
