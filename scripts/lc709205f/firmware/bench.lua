-- Builds the board around the firmware under test, and judges what it prints.
local board = require "board"
local gaugerig = require "gaugerig"

local Bench = {}
Bench.__index = Bench

-- Errors of a flipped bit in the high byte are at least 256 mV; the cell itself moves far less between samples.
local VOLTAGE_TOLERANCE_MV = 10

local settings = {
  "apa", "change_of_the_parameter", "status_bit", "tsense1_thermistor_b", "alarm_low_rsoc", "alarm_low_cell_voltage",
  "ic_power_mode",
}

---The firmware is loaded, but no time has passed.
function Bench.power_on(soc_pct)
  local rig = gaugerig.new()
  local cell = rig:cell(board.cell)
  cell:set { soc_pct = soc_pct or 60 }
  local options = { cell = cell }
  for key, value in pairs(board.chip_options) do options[key] = value end
  local gauge = rig:chip(board.chip, options)
  local fw = rig:firmware(gaugerig.firmware_path() or gaugerig.fixture "lc709205f/careful.so",
    { pins = { [board.alarmb_pin] = gauge:pin "ALARMB" } })
  return setmetatable({ rig = rig, cell = cell, gauge = gauge, fw = fw }, Bench)
end

---The firmware has printed its first reading.
function Bench.running(soc_pct)
  local bench = Bench.power_on(soc_pct)
  bench.fw:wait_for(board.voltage_mv, board.recovery_time)
  return bench
end

---The next value that the firmware prints for one of the board's patterns.
function Bench:next(quantity, limit)
  return tonumber((self.fw:wait_for(board[quantity], limit or board.report_period)))
end

---What the firmware prints while time passes.
function Bench:output_during(length)
  local start = #self.fw:output()
  self.rig:run(length)
  return self.fw:output():sub(start + 1)
end

---Fails if any voltage printed so far is not the cell's, which must have been steady.
function Bench:expect_only_true_voltages()
  local true_mv = self.cell:state().voltage_mv
  for printed_mv in self.fw:output():gmatch(board.voltage_mv) do
    assert(math.abs(tonumber(printed_mv) - true_mv) <= VOLTAGE_TOLERANCE_MV,
      ("the firmware reported %s mV, but the cell was at %.0f mV"):format(printed_mv, true_mv))
  end
end

---Fails unless the firmware follows the cell to a new voltage, which an old reading cannot fake.
function Bench:expect_fresh_readings()
  local new_mv = math.floor(self.cell:state().voltage_mv) + 100
  self.cell:force { voltage_mv = new_mv }
  self.rig:run(board.recovery_time)
  local printed_mv = self:next "voltage_mv"
  assert(math.abs(printed_mv - new_mv) <= VOLTAGE_TOLERANCE_MV,
    ("the firmware still reports %d mV, but the cell has moved to %d mV"):format(printed_mv, new_mv))
end

---Fails unless the gauge is set up as the firmware sets it up when nothing goes wrong.
function Bench:expect_usual_settings()
  local usual = Bench.running().gauge
  for _, name in ipairs(settings) do
    assert(self.gauge:peek(name) == usual:peek(name),
      ("%s was left at %d; without the fault it is %d"):format(name, self.gauge:peek(name), usual:peek(name)))
  end
end

return Bench
