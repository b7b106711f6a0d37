-- gaugerig replay: holds a capture of a real bus against the emulators and their rules.
local Recording = require "gaugerig.replay.readers.recording"
local Rig = require "gaugerig.rig"
local capture = require "gaugerig.replay.capture"
local errors = require "gaugerig.errors"
local exit_status = require "gaugerig.command.exit_status"
local inputs = require "gaugerig.replay.inputs"
local play = require "gaugerig.replay.player"
local rig_flags = require "gaugerig.command.rig_flags"
local summary = require "gaugerig.replay.summary"

local replay = { summary = "Compare a capture of a real chip with the emulator, and apply the datasheet's rules." }

local FASTEST_SAMPLING_HZ = 1e15
local multipliers = { [""] = 1, k = 1e3, m = 1e6, g = 1e9 }

---@param word string
---@return number?
---@return string? problem
local function rate_hz(word)
  local figure, prefix = word:lower():gsub("hz$", ""):match "^([%d.e]+) ?([kmg]?)$"
  local rate = tonumber(figure or "")
  rate = rate and (rate + 0.0) * multipliers[prefix]
  if rate and rate >= 1 and rate <= FASTEST_SAMPLING_HZ then return rate end
  return nil, ("--sample-rate takes a rate such as 4MHz, not %s"):format(word)
end

---@param word string
---@return number?
---@return string? problem
local function seconds(word)
  local time_s = tonumber((word:gsub("s$", "")))
  if time_s and math.abs(time_s + 0.0) <= Recording.LATEST_S then return time_s end
  return nil, ("--power-on takes a time in seconds, not %s"):format(word)
end

---@param parser table
function replay.define(parser)
  parser:usage "Usage: gaugerig replay (--chip NAME... | --rig FILE) [OPTION...] CAPTURE"
  parser:epilog "Exit status: 0 no exact difference and no broken rule, 1 otherwise, 2 bad input or nothing to replay."
  rig_flags.define(parser)
  parser:option("--scl", "The clock's signal in a VCD."):argname "NAME"
  parser:option("--sda", "The data's signal in a VCD."):argname "NAME"
  parser:option("--sample-rate", "Turns sigrok-cli's sample numbers into times."):argname "RATE":convert(rate_hz)
  parser:option("--address-bits", "8 if the export's addresses hold the direction bit."):choices { "7", "8" }
  parser:option("--power-on", "The chips got power at this time in the capture."):argname "SECONDS":convert(seconds)
  parser:flag("--all", "List every measured value that differs, not only each register's first.")
  parser:argument("CAPTURE", "A VCD, sigrok-cli's i2c output, a Saleae I2C export or a gaugerig log.")
end

---@param rig gaugerig.Rig
---@return string
local function chips_on_bus(rig)
  local list = {}
  for _, chip in ipairs(Rig.chips(rig)) do
    if chip.address then table.insert(list, ("%s at 0x%02X"):format(chip.name, chip.address)) end
  end
  if #list == 0 then errors.raise "the rig has no I2C chip" end
  return table.concat(list, " or ")
end

---@param arguments table
---@return integer status
local function replay_capture(arguments)
  local path, model = arguments.CAPTURE, rig_flags.build(arguments)
  local wanted = chips_on_bus(model)
  local recordings = capture.read(path, {
    scl = arguments.scl,
    sda = arguments.sda,
    sample_rate_hz = arguments.sample_rate,
    address_bits = tonumber(arguments.address_bits or ""),
    is_input = function(signal) return inputs.find(model, signal) ~= nil end,
  })

  local findings = { differences = {}, broken = {}, others = {}, caveats = {}, played_count = 0, partial_count = 0 }
  local settings = { power_on_s = arguments.power_on, knows_board = arguments.rig ~= nil }
  for _, recording in ipairs(recordings) do
    if #recording.transfers > 0 then
      local rig = rig_flags.build(arguments)
      play(rig, recording, settings, findings)
      Rig.core(rig):close() -- Lua's collector does not know how large a rig is
    end
  end
  if findings.played_count == 0 then
    local seen = next(findings.others) and ", only " .. summary.others(findings.others) or ""
    local may_be_wide = seen ~= "" and recordings[1].may_have_wide_addresses and not arguments.address_bits
    errors.raise("%s has no whole transfer to %s%s%s", path, wanted, seen,
      may_be_wide and "\nIf those addresses hold the direction bit, give --address-bits 8." or "")
  end
  local text, passed = summary.text(findings, path, arguments.all)
  io.stdout:write(text)
  return passed and exit_status.PASSED or exit_status.FAILED
end

---@param _ gaugerig.Invocation
---@param arguments table
---@return integer status
function replay.run(_, arguments) return exit_status.of(replay_capture, arguments) end

return replay
