-- The LC709205F and its relatives: a word and its CRC.
local BATTERY_STATUS, INITIALIZED, POWER_MODE = 0x19, 0x80, 0x15

local kinds = { [0x11] = "factory", [0x1A] = "factory", [0x36] = "factory", [0x37] = "factory" }
for _, code in ipairs { 0x03, 0x05, 0x08, 0x09, 0x0D, 0x0F, 0x10, 0x17, 0x30, 0x32, 0x33, 0x34, 0x35 } do
  kinds[code] = "measured"
end
for code = 0x24, 0x2F do kinds[code] = "measured" end

---@param bytes integer[]
---@return integer
local function crc8(bytes)
  local crc = 0
  for _, byte in ipairs(bytes) do
    crc = crc ~ byte
    for _ = 1, 8 do crc = crc & 0x80 == 0 and crc << 1 or (crc << 1) ~ 0x107 end
  end
  return crc
end

---@type gaugerig.ReplayChip
local lc709205f = {
  sleep_setting = { lc709203f = POWER_MODE },
  rules_resting_on = {
    history = { "not_initialised", "not_reinitialised", "reset_unnoticed", "starting_flow_order",
      "initialized_not_cleared", "stale_sample", "rsoc_restarted", "wrong_profile", "wrong_sense_resistance" },
    times = { "stale_sample", "rsoc_restarted", "rsoc_not_ready" },
    board = { "wrong_profile", "wrong_sense_resistance" },
    cell = { "temperature_stale", "direction_mismatch", "current_out_of_range" },
  },
}

---@param chip gaugerig.Chip
---@return gaugerig.Watcher
function lc709205f.watch(chip)
  local watcher, address_byte = {}, chip.address << 1

  function watcher.write(bytes)
    local is_taken = #bytes >= 4 and crc8 { address_byte, table.unpack(bytes, 1, 3) } == bytes[4]
    return { is_taken and bytes[1] or nil }
  end

  function watcher.read(command, reply)
    if #command ~= 1 then return {} end
    local code = command[1]
    local fields = { { first = 1, count = 2, code = code, kind = kinds[code] or "setting" } }
    fields[1].measured_bits = code == BATTERY_STATUS and ~INITIALIZED or nil
    if #reply >= 3 then
      local right = crc8 { address_byte, code, address_byte | 1, reply[1], reply[2] }
      fields[2] = { first = 3, count = 1, kind = "check", name = "CRC of " .. chip:_register(code).name, right = right }
    end
    return fields
  end

  return watcher
end

return lc709205f
