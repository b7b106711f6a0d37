-- The manuals' bench: a source meter and a voltmeter on one cell.

---@class SourceMeter
---@field rig gaugerig.Rig
---@field cell gaugerig.Cell
local SourceMeter = {}
SourceMeter.__index = SourceMeter

local LONGEST = "60d"

---@param rig gaugerig.Rig
---@param cell gaugerig.Cell
---@return SourceMeter
function SourceMeter.new(rig, cell) return setmetatable({ rig = rig, cell = cell }, SourceMeter) end

---@return number
function SourceMeter:voltage_mv() return self.cell:state().voltage_mv end

---@return number
function SourceMeter:delivered_mah() return self.cell:state().delivered_mah end

---@param load_ma number
---@param length_s number
---@return number voltage_mv at the end, still under load
function SourceMeter:draw(load_ma, length_s)
  self.cell:set { load_ma = load_ma, charge_limit_mv = 0 }
  self.rig:run(("%.3fs"):format(length_s))
  return self:voltage_mv()
end

---Runs until the condition holds, looking 2,000 times in a full discharge at this current.
---@param current_ma number
---@param condition fun(state: gaugerig.CellState): any
function SourceMeter:_run_until(current_ma, condition)
  local every = ("%.3fs"):format(math.max(1.8 * self.cell:state().capacity_mah / current_ma, 0.001))
  self.rig:run_until(function() return condition(self.cell:state()) end, LONGEST, { every = every })
end

---Charges at a constant current and then a constant voltage, until the charge is in or the current has fallen.
---@param charge_ma number
---@param limit_mv number
---@param end_ma number
---@param until_delivered_mah number?
---@return number voltage_mv
function SourceMeter:charge(charge_ma, limit_mv, end_ma, until_delivered_mah)
  self.cell:set { load_ma = -charge_ma, charge_limit_mv = limit_mv }
  self:_run_until(charge_ma, function(state)
    return state.current_ma < end_ma or state.delivered_mah <= (until_delivered_mah or -math.huge)
  end)
  return self:voltage_mv()
end

---@param load_ma number
---@param cut_off_mv number
function SourceMeter:discharge(load_ma, cut_off_mv)
  self.cell:set { load_ma = load_ma, charge_limit_mv = 0 }
  self:_run_until(load_ma, function(state) return state.voltage_mv <= cut_off_mv + 10 end)
  -- The voltage may fall steeply here, so look far more often.
  self:_run_until(100 * load_ma, function(state) return state.voltage_mv <= cut_off_mv end)
end

---UM-B-075 section 6.10: a supply at the wanted voltage until its current dies away; rest, measure, and repeat.
---@param target_mv number
---@param limit_ma number
---@param rest_s number
---@return number rested_mv within 1 mV of the target
function SourceMeter:adjust(target_mv, limit_ma, rest_s)
  for _ = 1, 20 do
    local rested_mv = self:draw(0, rest_s)
    if math.abs(rested_mv - target_mv) < 1 then return rested_mv end
    if rested_mv < target_mv then
      self:charge(limit_ma, target_mv, limit_ma / 500)
    else
      for halvings = 0, 9 do self:discharge(limit_ma / 2 ^ halvings, target_mv) end
    end
    assert(not self.cell:state().tripped, ("the pack's protection cut off on the way to %g mV"):format(target_mv))
  end
  error(("the cell does not settle at %g mV"):format(target_mv), 0)
end

return SourceMeter
