-- gaugerig bridge: lists adapters, and measures one.
local adapter = require "gaugerig.bridge.adapter"
local errors = require "gaugerig.errors"
local exit_status = require "gaugerig.command.exit_status"

local bridge = { summary = "List FTDI adapters, or test one." }

local speeds_hz = { 20000, 50000, 75000, 100000 }
local TRANSFER_COUNT = 500

---@param parser table
function bridge.define(parser)
  parser:command_target "action"
  parser:command("list"):summary "Show each adapter's URL."
  local selftest = parser:command("selftest"):summary "Measure two channels whose SCL and SDA are wired together."
  selftest:argument("target", "The channel that plays the target.", "ftdi:///A"):convert(adapter.parse_url)
  selftest:argument("controller", "The one that plays the controller.", "ftdi:///B"):convert(adapter.parse_url)
end

---@return integer status
local function list()
  local adapters, problem = adapter.calls().list()
  if not adapters or #adapters == 0 then errors.raise("%s", problem or "no FT232H or FT2232H is plugged in") end
  for _, found in ipairs(adapters) do
    for _, channel in ipairs(found.model == "FT2232H" and found.serial and { "/A", "/B" } or { "" }) do
      print(found.serial and ("ftdi://%s%s  %s"):format(found.serial:gsub("%c", "?"), channel, found.model)
        or ("(no permission; install udev/60-gaugerig.rules)  %s"):format(found.model))
    end
  end
  return exit_status.PASSED
end

---@param arguments table
---@return integer status
local function selftest(arguments)
  local timing, safe_hz = adapter.open(arguments.target), nil
  adapter.open(arguments.controller, 2)
  print(("USB round trip %.3f ms at best; one command %.2f us"):format(timing.round_trip_ns / 1e6,
    timing.opcode_ns / 1e3))
  for _, speed_hz in ipairs(speeds_hz) do
    if speed_hz > timing.highest_hz then break end
    local good_count, stretch_ns = adapter.calls().selftest(speed_hz, TRANSFER_COUNT)
    if adapter.calls().failure() then errors.raise("%s", adapter.calls().failure()) end
    print(("%6d Hz: %d of %d transfers right; worst stretch %.2f ms"):format(speed_hz, good_count, TRANSFER_COUNT,
      stretch_ns / 1e6))
    if good_count < TRANSFER_COUNT then break end
    safe_hz = speed_hz
  end
  print(safe_hz and ("The highest safe clock is %d Hz."):format(safe_hz)
    or "No clock works. Join the two ADBUS5 pins and the two ADBUS6 pins, each with a pull-up.")
  return safe_hz and exit_status.PASSED or exit_status.FAILED
end

---@param _ gaugerig.Invocation
---@param arguments table
---@return integer status
function bridge.run(_, arguments)
  local status = exit_status.of(arguments.action == "list" and list or selftest, arguments)
  adapter.close()
  return status
end

return bridge
