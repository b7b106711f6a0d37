-- The LC709205F, LC709204F and LC709203F: their alarms, and the writes that restart their estimate.
local Chip = require "gaugerig.rig.chip"

---@type gaugerig.ChipFile
local lc709205f = {}

local ZERO_C_DK, ALARM_FLAGS, RESTART = 2732, 0xBF00, 0xAA55

---@param chip gaugerig.Chip
---@param name string
---@return integer value 0 on a part that lacks the register
local function peek(chip, name) return Chip.type(chip).register_named[name] and chip:peek(name) or 0 end

---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
function lc709205f.alarms(chip)
  local cell, alarms = Chip.cell(chip), {}
  local usual = cell:state()
  local function set_charge(soc_pct)
    cell:set { soc_pct = soc_pct }
    chip:write("initial_rsoc", RESTART)
  end
  local function add(name, provoke, relieve)
    local limit = peek(chip, name)
    if limit == 0 then return end
    table.insert(alarms, { name = name, provoke = function() provoke(limit) end, relieve = relieve })
  end
  for side, sign in pairs { low = -1, high = 1 } do
    add(("alarm_%s_cell_voltage"):format(side), function(mv) cell:force { voltage_mv = mv + 50 * sign } end,
      function() cell:force {} end)
    add(("alarm_%s_temperature"):format(side), function(dk) cell:set { temp_c = (dk - ZERO_C_DK) / 10 + 3 * sign } end,
      function() cell:set { temp_c = usual.temp_c } end)
  end
  for _, name in ipairs { "alarm_over_charging_current", "alarm_over_discharging_current" } do
    add(name, function(uv) cell:set { load_ma = -12 * uv / math.max(peek(chip, "sense_resistance"), 1) } end,
      function() cell:set { load_ma = -usual.current_ma } end)
  end
  add("alarm_low_rsoc", function(pct) set_charge(math.max(pct - 3, 0)) end, function() set_charge(usual.soc_pct) end)
  table.sort(alarms, function(a, b) return a.name < b.name end)
  return alarms
end

---@param chip gaugerig.Chip
---@return string?
function lc709205f.latched(chip)
  local has_flag = peek(chip, "battery_status") & ALARM_FLAGS ~= 0
  if has_flag and chip:pin("ALARMB"):get() == 1 then return "battery_status" end
end

---@param write gaugerig.Transfer
---@return string?
function lc709205f.harm(write)
  local restarts_estimate = write.register == "before_rsoc" or write.register == "change_of_the_parameter"
  if restarts_estimate then return "puts RSOC back to its value at the gauge's power-on" end
end

return lc709205f
