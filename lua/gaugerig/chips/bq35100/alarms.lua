-- How to raise each alert that is enabled and can fire, with the gauge powered throughout.
local Chip = require "gaugerig.rig.chip"
local provoke = require "gaugerig.chips.common.provoke"
local settings = require "gaugerig.chips.bq35100.settings"

local POWER_ON_MV, MARGIN_MV, MARGIN_C = 2200, 50, 3

---A limit that the cell is past already is left out, since nothing would end that alert.
---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
return function(chip)
  local flash, usual, alarms = chip.flash, Chip.cell(chip):state(), {}

  local limit_mv = flash:get "batlow_voltage_set_threshold"
  local lowest_mv = Chip.option(chip, "supply_mv") and 0 or POWER_ON_MV
  if settings.is_enabled(chip, "BATLOW") and limit_mv > lowest_mv and limit_mv < usual.ocv_mv then
    alarms[1] = provoke.by_voltage(chip, "batlow", math.max(limit_mv - MARGIN_MV, lowest_mv))
  end

  if flash:get "operation_config_a" & settings.WRTEMP ~= 0 then return alarms end
  local cold_c, hot_c = flash:get "under_temperature_set_threshold" / 10, flash:get "ot_dsg" / 10
  if settings.is_enabled(chip, "TEMPLOW") and cold_c < usual.temp_c then
    alarms[#alarms + 1] = provoke.by_temperature(chip, "templow", cold_c - MARGIN_C)
  end
  if settings.is_enabled(chip, "TEMPHIGH") and hot_c > usual.temp_c then
    alarms[#alarms + 1] = provoke.by_temperature(chip, "temphigh", hot_c + MARGIN_C)
  end
  return alarms
end
