-- A DA1468x product with the firmware under test. Verdicts come from the cell, never from what the firmware says.
local board = require "board"
local gaugerig = require "gaugerig"

local Bench = {}
Bench.__index = Bench

---The firmware has booted, on the battery unless the charger is given a port.
function Bench.unplugged(battery, charger)
  if battery.protection == nil then battery.protection = board.protection end
  local rig = gaugerig.load(board.rig, { battery = battery, charger = charger })
  local firmware = rig:firmware(gaugerig.firmware_path() or gaugerig.fixture "charging/careful.so")
  rig:run "1s"
  if not (charger and charger.port) then rig.parts.battery:reset_extremes() end
  return setmetatable({ rig = rig, cell = rig.parts.battery, charger = rig.parts.charger, firmware = firmware }, Bench)
end

function Bench.plugged(...)
  local bench = Bench.unplugged(...)
  bench.charger:plug "dcp"
  bench.rig:run "5s"
  return bench
end

function Bench:current_ma() return self.cell:state().current_ma end

function Bench:expect_current(expected_ma, when)
  assert(math.abs(self:current_ma() - expected_ma) <= 0.05 * expected_ma + 0.01,
    ("%s the cell took %.1f mA, not %g mA"):format(when, self:current_ma(), expected_ma))
end

---Checks one of cell:extremes().
function Bench:expect_at_most(name, limit)
  local value = self.cell:extremes()[name]
  assert(value <= limit, ("the cell's %s was %.4g, and the limit is %.4g"):format(name, value, limit))
end

---Runs until the cell's state meets the condition, and returns the last state that did not.
function Bench:run_until(limit, what, condition)
  local before
  local ok, problem = pcall(self.rig.run_until, self.rig, function()
    local state = self.cell:state()
    if condition(state) then return true end
    before = state
  end, limit, { every = "1s" })
  if not ok then error(problem:find "did not hold" and ("%s within %s"):format(what, limit) or problem, 0) end
  return before
end

---The charge must go on for nearly the time-out, then stop for good.
function Bench:expect_timeout(minutes)
  self.rig:run(0.9 * minutes .. "min")
  assert(self:current_ma() > 0, ("the charge stopped before its %d minutes were up"):format(minutes))
  self.rig:run(0.1 * minutes + 1 .. "min")
  self.cell:reset_extremes()
  self.rig:run "2h"
  assert(self.cell:extremes().charged_mah == 0, ("the charge went on after %d minutes"):format(minutes))
end

return Bench
