-- What firmware's writes to the gauge come to: subcommands, and values in flash.
local Chip = require "gaugerig.rig.chip"
local names = require "gaugerig.names"

local CONTROL, MAC, MAC_LENGTH, CODE_COUNT = 0x00, 0x3E, 0x61, 0x80
local FIRST_FLASH, LAST_FLASH, BLOCK_BYTES, LENGTH_OVERHEAD = 0x4000, 0x43FF, 32, 4
local GMSEL = 0x03

local settings = {
  SUBCOMMANDS = {
    GAUGE_START = 0x0011, SEAL = 0x0020, CAL_ENABLE = 0x002D, LT_ENABLE = 0x002E, RESET = 0x0041, ENTER_CAL = 0x0081,
    BOOT_ROM = 0x0F00, NEW_BATTERY = 0xA613,
  },
  ACCUMULATOR = 0, SOH = 1, EOS = 2,
  MODE_NAMES = { [0] = "accumulator", "SOH", "EOS" },
  WRTEMP = 0x20, EXTVCELL = 0x40,
  ALERTS = { EOS = 0x08, TEMPHIGH = 0x20, TEMPLOW = 0x40, BATLOW = 0x80 },
  GAIN_TIMES_MOHM = 4.768,
  DELTA_PER_GAIN = 1193046,
}

---@class gaugerig.FlashWrite
---@field first integer address
---@field last integer
---@field write gaugerig.Transfer the one that closed the block

---@class gaugerig.GaugeWrites
---@field words { word: integer, write: gaugerig.Transfer }[] subcommands and keys, in order
---@field blocks gaugerig.FlashWrite[]

---The pointer advances with each byte, so a driver may cut these into transfers in any way.
---@param use gaugerig.Use
---@return gaugerig.GaugeWrites
function settings.follow(use)
  local words, blocks, low_byte, address = {}, {}, 0, nil
  local function take(code, byte, write)
    if code == CONTROL or code == MAC then
      low_byte = byte
    elseif code == CONTROL + 1 or code == MAC + 1 then
      local word = low_byte | byte << 8
      if code == MAC + 1 and word >= FIRST_FLASH and word <= LAST_FLASH then
        address = word
        return
      end
      -- A status poll through Control leaves the block alone.
      if word ~= 0 or code == MAC + 1 then address = nil end
      table.insert(words, { word = word, write = write })
    elseif code == MAC_LENGTH and address and byte > LENGTH_OVERHEAD and byte <= BLOCK_BYTES + LENGTH_OVERHEAD then
      table.insert(blocks, { first = address, last = address + byte - LENGTH_OVERHEAD - 1, write = write })
    end
  end
  for _, write in ipairs(use.writes) do
    local bytes = write.written
    for index = 2, #bytes do take((bytes[1] + index - 2) % CODE_COUNT, bytes[index], write) end
  end
  return { words = words, blocks = blocks }
end

---@param sent gaugerig.GaugeWrites
---@param subcommand integer
---@return gaugerig.Transfer[]
function settings.sendings(sent, subcommand)
  local writes = {}
  for _, entry in ipairs(sent.words) do
    if entry.word == subcommand then table.insert(writes, entry.write) end
  end
  return writes
end

---@param chip gaugerig.Chip
---@param name string
---@return gaugerig.FlashField
function settings.field(chip, name) return names.find(Chip.type(chip).flash.fields, name, "flash value") end

---@param field gaugerig.FlashField
---@param value number
---@return boolean
function settings.is_in_range(field, value) return not field.min or value >= field.min and value <= field.max end

---A driver that changes one value may write a whole block back, so a default in a long block is not its choice.
---@param chip gaugerig.Chip
---@param sent gaugerig.GaugeWrites
---@param name string
---@return number value that the flash holds
---@return gaugerig.Transfer? write the last that set it
function settings.held(chip, sent, name)
  local field, value = settings.field(chip, name), chip.flash:get(name)
  local is_default = math.abs(value - field.default) <= 1e-6 * math.abs(field.default)
  for index = #sent.blocks, 1, -1 do
    local block = sent.blocks[index]
    local touches = block.first < field.address + field.size_bytes and block.last >= field.address
    local passes_over = is_default and block.first < field.address and settings.is_whole_block(block)
    if touches and not passes_over then return value, block.write end
  end
  return value, nil
end

---@param block gaugerig.FlashWrite
---@return boolean
function settings.is_whole_block(block) return block.last - block.first + 1 == BLOCK_BYTES end

---@param chip gaugerig.Chip
---@return integer GMSEL
function settings.mode(chip) return chip.flash:get "operation_config_a" & GMSEL end

---@param chip gaugerig.Chip
---@param alert string a key of ALERTS
---@return boolean
function settings.is_enabled(chip, alert) return chip.flash:get "alert_config" & settings.ALERTS[alert] ~= 0 end

return settings
