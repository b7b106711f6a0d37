-- Builds the meter board around the firmware under test.
local board = require "board"
local gaugerig = require "gaugerig"

local Bench = {}
Bench.__index = Bench

---The firmware is loaded, but no time has passed. The fields are the rig file's parts, rig and fw.
function Bench.new(mode, battery_changes)
  local changes = { battery = {}, gauge = board.modes[mode].gauge }
  for _, source in ipairs { board.modes[mode].battery or {}, battery_changes } do
    for key, value in pairs(source) do changes.battery[key] = value end
  end
  local rig = gaugerig.load(board.rig, changes)
  local bench = { rig = rig, fw = rig:firmware(gaugerig.firmware_path() or gaugerig.fixture "meter/careful.so") }
  for name, part in pairs(rig.parts) do bench[name] = part end
  return setmetatable(bench, Bench)
end

---The next value that the firmware prints for one of the board's patterns.
function Bench:next(quantity) return tonumber((self.fw:wait_for(board[quantity], board.report_period))) end

---What the firmware prints while time passes.
function Bench:output_during(length)
  local start = #self.fw:output()
  self.rig:run(length)
  return self.fw:output():sub(start + 1)
end

function Bench:expect_true_voltage()
  local printed_mv = self:next "voltage_mv"
  local true_mv = self.battery:state().ocv_mv
  assert(math.abs(printed_mv - true_mv) <= 50,
    ("the firmware reported %d mV, but the cell rests at %.0f mV"):format(printed_mv, true_mv))
end

return Bench
