-- The demo gauge's one alarm, so that `check` can raise it.
local Chip = require "gaugerig.rig.chip"

---@type gaugerig.ChipFile
local demo_gauge = { alarm_pin = "ALERT" }

---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
function demo_gauge.alarms(chip)
  local cell, threshold_mv = Chip.cell(chip), chip:peek "threshold"
  if threshold_mv == 0 or threshold_mv > cell:state().voltage_mv then return {} end
  local low_voltage = {
    name = "low_voltage",
    provoke = function() cell:force { voltage_mv = threshold_mv - 1 } end,
    relieve = function() cell:force {} end,
  }
  return { low_voltage }
end

return demo_gauge
