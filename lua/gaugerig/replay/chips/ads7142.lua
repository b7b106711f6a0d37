-- The ADS7142: an opcode before each register, and conversions where no register was asked for.
local WRITE, READ, SET_BITS, CLEAR_BITS, WRITE_RUN, READ_RUN = 0x08, 0x10, 0x18, 0x20, 0x28, 0x30
local LAST_RESULT, GENERAL_CALL_RESET = 0x0E, 0x06

---@type gaugerig.ReplayChip
local ads7142 = {
  rules_resting_on = {
    history = { "reset_without_key", "bad_channels", "accumulator_off" },
    -- An input that trips the comparator ends a sequence.
    cell = { "changed_while_busy", "read_while_busy" },
  },
}

---@return gaugerig.Watcher
function ads7142.watch()
  local watcher, opcode, pointer = {}, nil, nil

  function watcher.general_call(bytes) return bytes[1] == GENERAL_CALL_RESET and "all" or {} end

  function watcher.write(bytes)
    if #bytes > 0 then opcode, pointer = bytes[1], bytes[2] end
    local codes = {}
    for index = 3, opcode == WRITE_RUN and #bytes or opcode == WRITE and math.min(#bytes, 3) or 0 do
      table.insert(codes, pointer + index - 3)
    end
    -- The bits that a mask leaves alone stay unknown.
    if #bytes >= 3 and (opcode == SET_BITS or opcode == CLEAR_BITS) then codes.changed = pointer end
    return codes
  end

  function watcher.read(_, reply)
    local fields = {}
    if pointer and (opcode == READ or opcode == READ_RUN) then
      for first = 1, #reply do
        local code = opcode == READ_RUN and (pointer + first - 1) & 0xFF or pointer
        local kind = code <= LAST_RESULT and "measured" or "setting"
        fields[first] = { first = first, count = 1, code = code, kind = kind }
      end
    else
      for first = 1, #reply, 2 do
        table.insert(fields, { first = first, count = 2, name = "conversion", kind = "measured" })
      end
    end
    opcode = nil
    return fields
  end

  return watcher
end

return ads7142
