-- Prepares an ATmega328P image for the simulator.
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local paths = require "gaugerig.paths"

local avr = {}

local FLASH_SIZE, EEPROM_SIZE = 32768, 1024
local ERASED = "\xFF"

-- avr-gcc's addresses for what is not flash. Fuses and locks lie above these.
local RAM_START, EEPROM_START, EEPROM_END = 0x800000, 0x810000, 0x820000

---@param segments { address: integer, bytes: string }[]
---@param first integer
---@param after integer
---@param size integer
---@return string? bytes nil if they do not fit
local function memory(segments, first, after, size)
  local bytes, length = {}, 0
  for _, segment in ipairs(segments) do
    local offset = segment.address - first
    if segment.address >= first and segment.address < after then
      if offset + #segment.bytes > size then return nil end
      for index = 1, #segment.bytes do bytes[offset + index] = segment.bytes:sub(index, index) end
      length = math.max(length, offset + #segment.bytes)
    end
  end
  for index = 1, length do bytes[index] = bytes[index] or ERASED end
  return table.concat(bytes)
end

---@param rig_core userdata
---@param segments { address: integer, bytes: string }[]
---@param file_bytes string an ELF file names its device
---@param clock_hz integer
---@return lightuserdata? machine
---@return string? problem
function avr.new(rig_core, segments, file_bytes, clock_hz)
  local _, note = file_bytes:find("AVR\0", 1, true)
  local device = note and file_bytes:match("\0(at[%l%d]+)\0", note + 1)
  if device and not device:find "^atmega328p?$" then
    return nil, ("it was built for the %s, and only the ATmega328P is simulated"):format(errors.brief(device, 40))
  end
  local flash = memory(segments, 0, RAM_START, FLASH_SIZE)
  local eeprom = memory(segments, EEPROM_START, EEPROM_END, EEPROM_SIZE)
  if not (flash and eeprom) then return nil, "it does not fit the ATmega328P's 32 KiB of flash and 1 KiB of EEPROM" end
  if flash == "" then return nil, "it holds no code" end
  if not core.file_kind(paths.avr_core()) then
    return nil, "an AVR image needs gaugerig-avr; install the package libsimavr-dev, and build with GAUGERIG_AVR on"
  end
  return rig_core:new_mcu(paths.avr_core(), clock_hz, flash, eeprom)
end

return avr
