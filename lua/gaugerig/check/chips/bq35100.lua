local knowledge = {
  unavoidable = { ["bq35100.ge_dropped_early"] = true, ["bq35100.bad_checksum"] = true },
  broken_by_lost_write = { ["bq35100.bad_checksum"] = true, ["bq35100.bad_length"] = true },
  ramps = {}, -- a primary cell cannot be charged
}

-- Below this are calibration and configuration; above it, what the gauge records.
local FIRST_RECORD = 0x4200
local SEAL = 0x0020
local harms = { [0xA613] = "erases the cell's history", [SEAL] = "seals the gauge", [0x0F00] = "starts the boot ROM" }

---@param chip gaugerig.Chip
---@return table<string, any>
function knowledge.settings(chip)
  local values = {}
  for _, field in ipairs(chip._type.flash.fields) do
    if field.address < FIRST_RECORD then values[field.name] = chip.flash:get(field.name) end
  end
  return values
end

---@param chip gaugerig.Chip
function knowledge.move(chip) chip._cell:force { voltage_mv = chip._cell:state().voltage_mv - 40 } end

---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
function knowledge.alarms(chip)
  local cell, flash, alarms = chip._cell, chip.flash, {}
  local usual_c = cell:state().temp_c
  local function add(bit, name, provoke, relieve)
    if flash:get "alert_config" >> bit & 1 == 1 then
      table.insert(alarms, { name = name, provoke = provoke, relieve = relieve })
    end
  end
  local function warm_to(temp_c) return function() cell:set { temp_c = temp_c } end end
  add(7, "batlow", function() cell:force { voltage_mv = flash:get "batlow_voltage_set_threshold" - 50 } end,
    function() cell:force {} end)
  add(6, "templow", warm_to(math.max(flash:get "under_temperature_set_threshold" / 10 - 3, -60)), warm_to(usual_c))
  add(5, "temphigh", warm_to(math.min(flash:get "ot_dsg" / 10 + 3, 150)), warm_to(usual_c))
  return alarms
end

---@param transfer gaugerig.Transfer
---@return string?
---@return boolean can_be_repeated
function knowledge.harm(transfer)
  local is_command = transfer.register == "control" or transfer.register == "manufacturer_access_control"
  return is_command and harms[transfer.value] or nil, transfer.value == SEAL
end

return knowledge
