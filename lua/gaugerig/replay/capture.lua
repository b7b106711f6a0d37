-- Reads a capture in any format, and works out what the format leaves unsaid.
local Recording = require "gaugerig.replay.readers.recording"
local text_file = require "gaugerig.formats.text_file"

local capture = {}

---@class gaugerig.CaptureSettings
---@field scl string?
---@field sda string?
---@field sample_rate_hz number?
---@field address_bits integer?
---@field is_input fun(signal: string): boolean

local readers = {
  (require "gaugerig.replay.readers.log"),
  (require "gaugerig.replay.readers.vcd"),
  (require "gaugerig.replay.readers.saleae"),
  (require "gaugerig.replay.readers.sigrok"),
}

local BITS_PER_BYTE = 9
local LONGEST_S = 100 * 365.25 * 86400

-- An analyser's sampling makes a clock at one of these limits look a little faster.
local LIMITS_HZ, SAMPLING_ERROR = { 400000, 1000000, 3400000 }, 0.05

---Only the direction bit makes an address exceed 7 bits, or puts every read one above an address that is written.
---@param recording gaugerig.Recording
---@return boolean
local function has_wide_addresses(recording)
  local seen, follows_direction, has_pair = {}, true, false
  for _, transfer in ipairs(recording.transfers) do
    for _, message in ipairs(transfer.messages) do
      if message.value > 0x7F then return true end
      seen[message.value] = true
      follows_direction = follows_direction and message.reads == (message.value % 2 == 1)
      has_pair = has_pair or seen[message.value ~ 1] == true
    end
  end
  return follows_direction and has_pair
end

---@param recording gaugerig.Recording
---@param address_bits integer?
local function narrow_addresses(recording, address_bits)
  if address_bits == 7 or not address_bits and not has_wide_addresses(recording) then return end
  for _, transfer in ipairs(recording.transfers) do
    for _, message in ipairs(transfer.messages) do message.value = message.value >> 1 end
  end
end

---Bytes cannot follow each other faster than the clock allows, so this never overstates it.
---@param transfer gaugerig.CapturedTransfer
---@return number?
local function speed_from_spacing_hz(transfer)
  local speed_hz
  for _, message in ipairs(transfer.messages) do
    local before_s = message.time_s
    for _, byte in ipairs(message.bytes) do
      if before_s and byte.time_s and byte.time_s > before_s then
        speed_hz = math.max(speed_hz or 0, BITS_PER_BYTE / (byte.time_s - before_s))
      end
      before_s = byte.time_s
    end
  end
  return speed_hz
end

---@param recording gaugerig.Recording
---@param path string
local function settle_times(recording, path)
  local first_s, latest_s, speed_hz
  local function check(piece)
    if not piece.time_s then return end
    if math.abs(piece.time_s) > Recording.LATEST_S then text_file.raise(path, piece.line, "the time is too large") end
    first_s = first_s or piece.time_s
    if piece.time_s < (latest_s or first_s) then text_file.raise(path, piece.line, "the time goes backwards") end
    if piece.time_s - first_s > LONGEST_S then text_file.raise(path, piece.line, "the time is over 100 years on") end
    latest_s = piece.time_s
  end
  for _, transfer in ipairs(recording.transfers) do
    speed_hz = transfer.speed_hz or speed_from_spacing_hz(transfer) or speed_hz
    for _, limit_hz in ipairs(LIMITS_HZ) do
      if speed_hz and speed_hz > limit_hz and speed_hz < limit_hz * (1 + SAMPLING_ERROR) then speed_hz = limit_hz end
    end
    transfer.speed_hz = speed_hz
    for _, message in ipairs(transfer.messages) do
      check(message)
      for _, byte in ipairs(message.bytes) do check(byte) end
      local first_byte_s = message.bytes[1] and message.bytes[1].time_s
      message.time_s = message.time_s or first_byte_s and first_byte_s - (speed_hz and BITS_PER_BYTE / speed_hz or 0)
    end
  end
end

---@param path string
---@param settings gaugerig.CaptureSettings
---@return gaugerig.Recording[]
function capture.read(path, settings)
  local text = text_file.read(path, "replay")
  if not text:find "%S" then text_file.raise(path, 1, "the file is empty") end
  for _, reader in ipairs(readers) do
    if reader.recognises(text) then
      local recordings = reader.read(text, path, settings)
      for _, recording in ipairs(recordings) do
        if recording.may_have_wide_addresses then narrow_addresses(recording, settings.address_bits) end
        settle_times(recording, path)
        recording.path = path
      end
      return recordings
    end
  end
  text_file.raise(path, 1, "this is not a VCD, sigrok-cli's i2c output, a Saleae I2C export or a gaugerig log")
end

return capture
