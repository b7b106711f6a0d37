-- The ADS7142: two inputs and no cell, an opcode before each register, and conversions where none was asked for.
local USUAL_INPUTS = { ain0_mv = 1100, ain1_mv = 2200 }
local WRITE, READ, SET_BITS, CLEAR_BITS, WRITE_RUN, READ_RUN = 0x08, 0x10, 0x18, 0x20, 0x28, 0x30
local LAST_RESULT, GENERAL_CALL_RESET = 0x0E, 0x06

---@type gaugerig.ChipFile
local ads7142 = { ready_rig = { name = "monitor", options = USUAL_INPUTS } }

---@param chip gaugerig.Chip
function ads7142.move(chip) chip:set { ain0_mv = 1300, ain1_mv = 2000 } end

---An input that is wired to another part ignores these options, and so has no alarm here.
---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
function ads7142.alarms(chip)
  if chip:peek "alert_dwc_en" ~= 1 then return {} end
  local function alarm(name, input_mv)
    return {
      name = name,
      provoke = function() chip:set { ain0_mv = input_mv, ain1_mv = input_mv } end,
      relieve = function() chip:set(USUAL_INPUTS) end,
    }
  end
  return { alarm("high_threshold", 3600), alarm("low_threshold", 0) }
end

---@param field_of gaugerig.FieldOf
---@return gaugerig.Watcher
function ads7142.watch(_, field_of)
  local watcher, opcode, pointer = {}, nil, nil

  function watcher.general_call(bytes) return bytes[1] == GENERAL_CALL_RESET and "all" or {} end

  function watcher.write(bytes)
    if #bytes > 0 then opcode, pointer = bytes[1], bytes[2] end
    if #bytes < 3 then return {} end
    if opcode == WRITE then return { pointer } end
    -- The bits that a mask leaves alone stay unknown.
    if opcode == SET_BITS or opcode == CLEAR_BITS then return { changed = pointer } end
    if opcode ~= WRITE_RUN then return {} end
    local codes = {}
    for index = 3, #bytes do table.insert(codes, pointer + index - 3) end
    return codes
  end

  function watcher.read(_, reply)
    local fields, reads_registers = {}, pointer and (opcode == READ or opcode == READ_RUN)
    if reads_registers then
      for first = 1, #reply do
        local code = opcode == READ_RUN and (pointer + first - 1) & 0xFF or pointer
        fields[first] = field_of(code, first)
        -- A run over the results passes reserved addresses, whose contents are not documented.
        if code < LAST_RESULT then fields[first].kind = "measured" end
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
