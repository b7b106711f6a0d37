-- For replay: the bq35100's pointer, and a block that shows a subcommand's answer or flash.
local Chip = require "gaugerig.rig.chip"

local CONTROL, MAC, MAC_DATA, MAC_SUM, MAC_LENGTH = 0x00, 0x3E, 0x40, 0x60, 0x61
local CODE_COUNT, BLOCK_BYTES, FIRST_FLASH, LAST_FLASH = 0x80, 32, 0x4000, 0x43FF
local DEVICE_TYPE = 0x0001

---The chip's pointer advances with each byte, so one transfer may cover several registers.
---@param chip gaugerig.Chip
---@param field_of gaugerig.FieldOf
---@param from_power_on boolean
---@return gaugerig.Watcher
return function(chip, field_of, from_power_on)
  local watcher, row_at = {}, {}
  local pointer, selected, low_byte = from_power_on and 0 or nil, nil, 0
  local staged, flashed = {}, {}
  for _, row in ipairs(Chip.type(chip).registers) do
    for offset = 0, row.size_bytes - 1 do row_at[row.code + offset] = row end
  end

  local function shows_flash() return selected and selected >= FIRST_FLASH and selected <= LAST_FLASH end

  function watcher.write(bytes)
    pointer = bytes[1] and bytes[1] % CODE_COUNT or pointer
    for index = 2, #bytes do
      local byte = bytes[index]
      local asks_for_status = low_byte == 0 and byte == 0
      if pointer == CONTROL or pointer == MAC then
        low_byte = byte
      elseif pointer == MAC + 1 or (pointer == CONTROL + 1 and not asks_for_status) then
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
    local field, skipped_count = field_of(row.code, first), pointer - row.code
    if skipped_count > 0 then
      field.code, field.name, field.count = nil, "the end of " .. row.name, field.count - skipped_count
    end
    -- Subcommands change the host's bits of the status, so only a capture from power-on shows what they must be.
    local knows_host_bits = from_power_on and skipped_count == 0
    if field.measured_bits and not knows_host_bits then field.kind, field.measured_bits = "measured", nil end
    return field
  end

  function watcher.read(_, reply)
    if not pointer then return { { first = 1, count = #reply, kind = "stored", name = "a read with no command" } } end
    local fields, first, from = {}, 1, pointer
    while first <= #reply do
      local is_in_block = pointer >= MAC and pointer <= MAC_LENGTH
      local field = is_in_block and block_field(first, reply) or command_field(first)
      table.insert(fields, field)
      local ends_whole_block = pointer == MAC_LENGTH and from <= MAC_DATA
      if ends_whole_block and shows_flash() then selected = selected + BLOCK_BYTES end
      pointer, first = (pointer + math.min(field.count, #reply - first + 1)) % CODE_COUNT, first + field.count
    end
    return fields
  end

  return watcher
end
