local knowledge = { has_crc = true }

local ZERO_C_DK, ALARM_FLAGS, RESTART = 2732, 0xBF00, 0xAA55
local setting_names = {
  "apa", "apt", "change_of_the_parameter", "status_bit", "ic_power_mode", "tsense1_thermistor_b",
  "tsense2_thermistor_b",
  "design_capacity", "sense_resistance", "termination_current_rate", "empty_cell_voltage", "alarm_low_rsoc",
  "alarm_low_cell_voltage", "alarm_high_cell_voltage", "alarm_low_temperature", "alarm_high_temperature",
  "alarm_over_charging_current", "alarm_over_discharging_current",
}

---@type table<gaugerig.ChipType, table<string, integer>>
local codes_of = setmetatable({}, { __index = function(known, chip_type)
  known[chip_type] = {}
  for _, row in ipairs(chip_type.registers) do known[chip_type][row.name] = row.code end
  return known[chip_type]
end })

---@param chip gaugerig.Chip
---@param name string
---@return integer? nil on a part that lacks the register
local function peek(chip, name)
  local code = codes_of[chip._type][name]
  return code and chip._rig._core:peek_register(chip._handle, code)
end

---@param chip gaugerig.Chip
---@return table<string, integer>
function knowledge.settings(chip)
  local values = {}
  for _, name in ipairs(setting_names) do values[name] = peek(chip, name) end
  return values
end

---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
function knowledge.alarms(chip)
  local cell, alarms = chip._cell, {}
  local usual = cell:state()
  local function set_charge(soc_pct)
    cell:set { soc_pct = soc_pct }
    chip:write("initial_rsoc", RESTART)
  end
  local function add(name, provoke, relieve)
    local limit = peek(chip, name)
    if (limit or 0) ~= 0 then
      table.insert(alarms, { name = name, provoke = function() provoke(limit) end, relieve = relieve })
    end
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
function knowledge.latched(chip)
  return (peek(chip, "battery_status") or 0) & ALARM_FLAGS ~= 0 and chip:pin("ALARMB"):get() == 1 and "battery_status"
    or nil
end

local restarts = { before_rsoc = true, change_of_the_parameter = true }

---@param transfer gaugerig.Transfer
---@return string?
function knowledge.harm(transfer)
  return restarts[transfer.register] and "puts RSOC back to its value at the gauge's power-on" or nil
end

return knowledge
