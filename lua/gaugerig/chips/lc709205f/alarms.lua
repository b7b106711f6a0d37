-- How to raise each alarm that is enabled and can fire, with the gauge powered throughout.
local Chip = require "gaugerig.rig.chip"
local provoke = require "gaugerig.chips.common.provoke"
local settings = require "gaugerig.chips.lc709205f.settings"

local HIGHEST_READING_MV, HIGHEST_READING_UV = 5000, 32767
local MARGIN_MV, MARGIN_C, MARGIN_PCT = 50, 3, 3
local ZERO_C_K, ROOM_K = 273.15, 298.15

---@alias gaugerig.LimitAlarm fun(chip: gaugerig.Chip, name: string, limit: integer): gaugerig.Alarm?

---@type gaugerig.LimitAlarm
local function low_voltage(chip, name, limit_mv)
  if limit_mv <= settings.LOWEST_MV or limit_mv > settings.HIGHEST_CELL_MV then return nil end
  return provoke.by_voltage(chip, name, math.max(limit_mv - MARGIN_MV, settings.LOWEST_MV))
end

---@type gaugerig.LimitAlarm
local function high_voltage(chip, name, limit_mv)
  if limit_mv < settings.LOWEST_MV or limit_mv >= HIGHEST_READING_MV then return nil end
  return provoke.by_voltage(chip, name, math.min(limit_mv + MARGIN_MV, HIGHEST_READING_MV))
end

---The gauge converts with the firmware's B constant, which may not be the thermistor's.
---@param sign 1|-1 the side on which it fires
---@return gaugerig.LimitAlarm
local function temperature(sign)
  return function(chip, name, limit_dk)
    local row, b_k = Chip.type(chip).register_named.cell_temperature, settings.peek(chip, "tsense1_thermistor_b")
    local can_be_passed = limit_dk + sign >= row.min and limit_dk + sign <= row.max
    if not can_be_passed or settings.peek(chip, "status_bit") & 1 == 0 or b_k == 0 then return nil end
    local reading_k = (limit_dk - settings.ZERO_C_DK) / 10 + sign * MARGIN_C + ZERO_C_K
    local true_k = 1 / (1 / ROOM_K + b_k / Chip.cell_option(chip, "thermistor_b_k") * (1 / reading_k - 1 / ROOM_K))
    return provoke.by_temperature(chip, name, true_k - ZERO_C_K)
  end
end

---The cell starts full for a discharge and low for a charge, so that the current lasts. Holding the voltage hides that.
---@type gaugerig.LimitAlarm
local function current(chip, name, limit_uv)
  local cell, limit_ma = Chip.cell(chip), limit_uv / Chip.option(chip, "sense_mohm")
  local current_ma = 1.1 * limit_ma + (limit_ma > 0 and 5 or -5)
  local has_protection = Chip.cell_option(chip, "protection") == 1
  local would_trip = has_protection and math.abs(current_ma) >= Chip.cell_option(chip, "over_current_ma")
  if math.abs(limit_uv) >= HIGHEST_READING_UV or would_trip then return nil end
  local usual, usual_load_ma = cell:state(), Chip.cell_option(chip, "load_ma")
  return {
    name = name,
    provoke = function()
      cell:force { voltage_mv = usual.voltage_mv }
      cell:set { load_ma = usual_load_ma + usual.current_ma - current_ma, soc_pct = current_ma < 0 and 100 or 5 }
    end,
    relieve = function()
      cell:set { load_ma = usual_load_ma, soc_pct = math.min(math.max(usual.soc_pct, 0), 100) }
      cell:force {}
    end,
  }
end

---With a profile for another cell, RSOC is not the true charge, so the cell is emptied until RSOC is low enough.
---@type gaugerig.LimitAlarm
local function low_rsoc(chip, name, limit_pct)
  local cell = Chip.cell(chip)
  local usual_pct = math.min(math.max(cell:state().soc_pct, 0), 100)
  local function set_charge(soc_pct)
    cell:set { soc_pct = soc_pct }
    Chip.settle_estimate(chip)
  end
  local wanted_pct = math.max(math.min(limit_pct, 100) - MARGIN_PCT, 0)
  return {
    name = name,
    provoke = function()
      for soc_pct = wanted_pct, 0, -1 do
        set_charge(soc_pct)
        if settings.peek(chip, "rsoc") <= wanted_pct then break end
      end
      -- A load would soon finish so flat a cell.
      cell:force { voltage_mv = math.max(cell:state().ocv_mv, settings.LOWEST_MV) }
    end,
    relieve = function()
      set_charge(usual_pct)
      cell:force {}
    end,
  }
end

local LIMITS = {
  { "alarm_high_cell_voltage", high_voltage },
  { "alarm_high_temperature", temperature(1) },
  { "alarm_low_cell_voltage", low_voltage },
  { "alarm_low_rsoc", low_rsoc },
  { "alarm_low_temperature", temperature(-1) },
  { "alarm_over_charging_current", current },
  { "alarm_over_discharging_current", current },
}

---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
return function(chip)
  local alarms = {}
  for _, entry in ipairs(LIMITS) do
    local name, make = table.unpack(entry)
    local limit = settings.peek(chip, name)
    if limit ~= 0 then alarms[#alarms + 1] = make(chip, name, limit) end
  end
  return alarms
end
