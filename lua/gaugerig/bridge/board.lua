-- The target role: a real board takes the place of the firmware.
local adapter = require "gaugerig.bridge.adapter"
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"

local board = {}

local FASTEST_HZ = 100000
local LAST_OUTPUT_BIT = 6

---Checks that the adapter and the log can be used, and opens them.
---@param settings gaugerig.BridgeSettings
function board.prepare(settings)
  local url = settings.url
  if url.speed_hz > FASTEST_HZ then errors.raise("the target role works at up to %d Hz", FASTEST_HZ) end
  local timing = adapter.open(url)
  if timing.highest_hz < url.speed_hz then
    errors.raise("%s", adapter.blame(("this adapter takes %.2f us for a command, which allows a clock of %d Hz; "
      .. "slow the bus, and give speed_hz in the URL"):format(timing.opcode_ns / 1000, timing.highest_hz)))
  end
  if settings.serial then
    local ok, problem = adapter.calls().open_serial(settings.serial.path, settings.serial.baud)
    if not ok then errors.raise("%s", adapter.blame(("cannot read %s: %s"):format(settings.serial.path, problem))) end
  end
end

---In the order of the firmware's pin numbers: the chips' outputs to ACBUS, and their inputs to the spare ADBUS pins.
---@param pins table<integer, { name: string, is_output: boolean }>
---@param has_latches boolean
---@return string packed
---@return string[] descriptions
local function assign_wires(pins, has_latches)
  local spare_bits, output_bit, packed, descriptions = has_latches and { 1, 2 } or { 1, 2, 4, 3, 7 }, -1, {}, {}
  local numbers = names.keys(pins)
  table.sort(numbers)
  for index, number in ipairs(numbers) do
    local to_board = pins[number].is_output
    if to_board then output_bit = output_bit + 1 end
    local bit = to_board and output_bit or table.remove(spare_bits, 1)
    if not bit or output_bit > LAST_OUTPUT_BIT then
      errors.raise("%s", adapter.blame(("the adapter has no pin left for %s"):format(pins[number].name)))
    end
    packed[index] = string.char(number, to_board and 1 or 0, bit)
    descriptions[index] = ("%s is on %s%d"):format(pins[number].name, to_board and "ACBUS" or "ADBUS", bit)
  end
  return table.concat(packed), descriptions
end

---@param rig_core userdata
---@param settings gaugerig.BridgeSettings
---@param pins table<integer, { name: string, is_output: boolean }>
---@return lightuserdata machine
function board.attach(rig_core, settings, pins)
  local wires, descriptions = assign_wires(pins, settings.url.latches)
  board.prepare(settings)
  for _, description in ipairs(descriptions) do rig_core:note(description) end
  return adapter.calls().new_board(wires)
end

return board
