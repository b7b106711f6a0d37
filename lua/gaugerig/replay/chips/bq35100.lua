-- The bq35100: a pointer that advances with each byte, and a block that shows a subcommand's answer or flash.
local CONTROL, DESIGN_CAPACITY, MAC, MAC_DATA, MAC_SUM, MAC_LENGTH = 0x00, 0x3C, 0x3E, 0x40, 0x60, 0x61
local CODE_COUNT, BLOCK_BYTES, FIRST_FLASH, LAST_FLASH, DEVICE_TYPE = 0x80, 32, 0x4000, 0x43FF, 0x0001

-- GA and CAL_MODE follow the host's commands. The other bits follow the cell, the flash or the part's own pace.
local COMMANDED_STATUS_BITS = 0x1001

---@type gaugerig.ReplayChip
local bq35100 = {
  enable_pin = "GE",
  rules_resting_on = {
    history = { "result_not_ready", "not_gauging", "unknown_subcommand" },
    times = { "ge_dropped_early", "interrupted", "result_not_ready", "mode_change_too_soon", "flash_wear",
      "not_gauging" },
    board = { "unknown_subcommand", "wrong_mode", "input_over_range" },
    cell = { "flash_voltage_low", "save_refused", "soh_sample_under_load", "pulse_in_eos_window", "cell_not_rested",
      "no_valid_pulse", "bad_ocv", "offset_under_load" },
  },
}

---@param chip gaugerig.Chip
---@param from_power_on boolean
---@return gaugerig.Watcher
function bq35100.watch(chip, from_power_on)
  local watcher, row_at = {}, {}
  local pointer, selected, low_byte = from_power_on and 0 or nil, nil, 0
  local staged, flashed = {}, {}
  for _, row in ipairs(chip._type.registers) do
    for offset = 0, row.size_bytes - 1 do row_at[row.code + offset] = row end
  end

  local function shows_flash() return selected and selected >= FIRST_FLASH and selected <= LAST_FLASH end

  function watcher.write(bytes)
    pointer = bytes[1] and bytes[1] % CODE_COUNT or pointer
    for index = 2, #bytes do
      local byte = bytes[index]
      if pointer == CONTROL or pointer == MAC then
        low_byte = byte
      elseif pointer == MAC + 1 or pointer == CONTROL + 1 and (low_byte | byte) ~= 0 then
        selected, staged = low_byte | byte << 8, {}
      elseif pointer >= MAC_DATA and pointer < MAC_SUM and shows_flash() then
        staged[selected + pointer - MAC_DATA] = true
      elseif pointer == MAC_LENGTH then
        for address in pairs(staged) do flashed[address] = true end
      end
      pointer = (pointer + 1) % CODE_COUNT
    end
    return {}
  end

  ---@return gaugerig.Field
  local function block_field(first, reply)
    local field = { first = first, count = 1, kind = selected and "exact" or "stored" }
    field.name = ("MAC byte 0x%02X"):format(pointer)
    if pointer == MAC_SUM and first > MAC_SUM - MAC and reply[first + 1] then
      local sum, from = 0, first - (MAC_SUM - MAC)
      for index = from, math.min(from + reply[first + 1] - 3, first - 1) do sum = sum + reply[index] end
      field.kind, field.name, field.right = "check", "mac_data_sum", ~sum & 0xFF
    elseif pointer >= MAC_DATA and pointer < MAC_SUM and shows_flash() then
      local address = selected + pointer - MAC_DATA
      field.kind, field.name = flashed[address] and "exact" or "stored", ("flash 0x%04X"):format(address)
    elseif pointer >= MAC_DATA and (selected ~= DEVICE_TYPE or pointer > MAC_DATA + 1) then
      field.kind = "stored"
    end
    return field
  end

  ---@return gaugerig.Field
  local function command_field(first)
    local row = row_at[pointer]
    if not row then return { first = first, count = 1, kind = "stored", name = ("command 0x%02X"):format(pointer) } end
    local field = { first = first, count = row.code + row.size_bytes - pointer, kind = "measured", code = row.code }
    if pointer ~= row.code then field.code, field.name = nil, "the end of " .. row.name end
    if row.code == DESIGN_CAPACITY then field.kind = "stored" end
    if pointer == CONTROL and from_power_on then field.kind, field.measured_bits = "setting", ~COMMANDED_STATUS_BITS end
    return field
  end

  function watcher.read(_, reply)
    if not pointer then return { { first = 1, count = #reply, kind = "stored", name = "a read with no command" } } end
    local fields, first, from = {}, 1, pointer
    while first <= #reply do
      local field = pointer >= MAC and pointer <= MAC_LENGTH and block_field(first, reply) or command_field(first)
      table.insert(fields, field)
      if pointer == MAC_LENGTH and from <= MAC_DATA and shows_flash() then selected = selected + BLOCK_BYTES end
      pointer, first = (pointer + math.min(field.count, #reply - first + 1)) % CODE_COUNT, first + field.count
    end
    return fields
  end

  return watcher
end

return bq35100
