-- What firmware wrote to the gauge, and what the values mean.
local Chip = require "gaugerig.rig.chip"

local settings = {
  ZERO_C_DK = 2732,
  LOWEST_MV = 2500, -- Table 3
  HIGHEST_CELL_MV = 4400, -- Table 10
  LOWEST_B_K = 1000, -- NTC thermistors are sold from about 2000 K to 5000 K
  HIGHEST_B_K = 6000,
  GAUGED = { "rsoc", "ite", "time_to_empty", "time_to_full", "remaining_capacity" },
  THERMISTORS = {
    { name = "tsense1_thermistor_b", title = "The B constant of TSENSE1 (0x06)", bit = 1 },
    { name = "tsense2_thermistor_b", title = "The B constant of TSENSE2 (0x0E)", bit = 2 },
  },
}

---@param chip_type gaugerig.ChipType
---@return boolean
function settings.is_203f(chip_type) return chip_type.name == "lc709203f" end

---@param chip gaugerig.Chip
---@param name string
---@return integer value 0 on a part that lacks the register
function settings.peek(chip, name)
  local row = Chip.type(chip).register_named[name]
  return row and Chip.peek_code(chip, row.code) or 0
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@param name string
---@return gaugerig.Transfer[] writes without those that the gauge ACKs and discards for their CRC
function settings.writes(chip, use, name)
  local writes = {}
  for _, write in ipairs(use.writes) do
    local frame = write.register == name and write.value and Chip.type(chip).decode(write.address, write.written, {})
    if frame and frame.crc_at and write.written[frame.crc_at] == frame.right_crc then table.insert(writes, write) end
  end
  return writes
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@param name string
---@return integer value that the gauge holds
---@return gaugerig.Transfer? write the first that gave it this value
function settings.held(chip, use, name)
  local value = settings.peek(chip, name)
  for _, write in ipairs(settings.writes(chip, use, name)) do
    if write.value == value then return value, write end
  end
  return value, nil
end

---Firmware may switch a thermistor on only while it measures.
---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@param bit integer of Status Bit (0x16)
---@return boolean
function settings.uses_thermistor(chip, use, bit)
  for _, write in ipairs(settings.writes(chip, use, "status_bit")) do
    if write.value & bit ~= 0 then return true end
  end
  return settings.peek(chip, "status_bit") & bit ~= 0
end

---@param b_k integer
---@return boolean
function settings.is_real_b(b_k) return b_k >= settings.LOWEST_B_K and b_k <= settings.HIGHEST_B_K end

---@param chip_type gaugerig.ChipType
---@param register string?
---@return string? effect of a write, if it restarts the estimate
function settings.restart_effect(chip_type, register)
  local from_now = "restarts RSOC from the present voltage, which a load lowers"
  if register == "initial_rsoc" then return from_now end
  if register ~= "before_rsoc" and register ~= "change_of_the_parameter" then return nil end
  if not settings.is_203f(chip_type) then return "puts RSOC back to its value at the gauge's power-on" end
  return register == "before_rsoc" and "restarts RSOC from the highest voltage since the gauge's power-on" or from_now
end

return settings
