-- The ADS7142: two inputs and no cell, an opcode before each register, and conversions where none was asked for.
local Chip = require "gaugerig.rig.chip"
local new_problems = require "gaugerig.chips.common.problems"

local USUAL_INPUTS = { ain0_mv = 1100, ain1_mv = 2200 }
local WRITE, READ, SET_BITS, CLEAR_BITS, WRITE_RUN, READ_RUN = 0x08, 0x10, 0x18, 0x20, 0x28, 0x30
local LAST_RESULT, GENERAL_CALL_RESET = 0x0E, 0x06
local GROUND_SENSE, PSEUDO_DIFFERENTIAL = 1, 2 -- CH_INPUT_CFG: AIN0 is measured against AIN1

-- Uneven, so that no counter or clock can pass for an input.
local STEPS_MV = { 1460, 35, 2710, 520, 3265, 905, 2030, 190, 3010, 1215, 2385, 1690 }

---@param channel 0|1
---@return gaugerig.Input
local function input(channel)
  local option = ("ain%d_mv"):format(channel)
  return {
    quantity = ("input_%d_mv"):format(channel),
    option = option,
    steps = STEPS_MV,
    set = function(chip, input_mv) chip:set { [option] = input_mv } end,
  }
end

---@type gaugerig.ChipFile
local ads7142 = {
  ready_rig = { name = "monitor", options = USUAL_INPUTS },
  inputs = { input(0), input(1) },
  alarm_pin = "ALERT",
}

---@param chip gaugerig.Chip
---@param channel 0|1
---@return boolean
local function is_compared(chip, channel)
  local channels = chip:peek "alert_chen" & chip:peek "auto_seq_chen"
  return chip:peek "alert_dwc_en" == 1 and channels >> channel & 1 == 1
end

---An input that is wired to another part ignores its option, and so has no alarm here.
---@param chip gaugerig.Chip
---@return gaugerig.Alarm[]
function ads7142.alarms(chip)
  local usual, highest, lowest = {}, {}, {}
  for channel = 0, 1 do
    local option = ("ain%d_mv"):format(channel)
    if is_compared(chip, channel) and not Chip.is_wired(chip, "ain" .. channel) then
      usual[option], highest[option], lowest[option] = Chip.option(chip, option), Chip.option(chip, "avdd_mv"), 0
    end
  end
  if not next(usual) then return {} end
  local config = chip:peek "ch_input_cfg"
  if config == GROUND_SENSE or config == PSEUDO_DIFFERENTIAL then
    usual.ain1_mv, highest.ain1_mv, lowest.ain1_mv = Chip.option(chip, "ain1_mv"), 0, Chip.option(chip, "avdd_mv")
  end
  local function alarm(name, inputs)
    return { name = name, provoke = function() chip:set(inputs) end, relieve = function() chip:set(usual) end }
  end
  return { alarm("high_threshold", highest), alarm("low_threshold", lowest) }
end

---@param chip gaugerig.Chip
---@param name string without _lsb or _msb
---@return integer code
local function threshold(chip, name) return chip:peek(name .. "_msb") << 8 | chip:peek(name .. "_lsb") end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return gaugerig.SettingProblem[]
function ads7142.mistakes(chip, use)
  local problems, add = new_problems()
  local function first_write(register)
    for _, write in ipairs(use.writes) do
      if write.register == register then return write end
    end
  end
  for channel = 0, 1 do
    local high_name = "dwc_hth_ch" .. channel
    local high, low = threshold(chip, high_name), threshold(chip, "dwc_lth_ch" .. channel)
    -- With both at 0, firmware may be using the alert to learn that a conversion is ready.
    if is_compared(chip, channel) and high < low then
      add("alarm_always_on", high_name .. "_msb", first_write(high_name .. "_msb"), "Channel %d's high threshold, "
        .. "0x%03X, is below its low threshold, 0x%03X, so every conversion trips the comparator.", channel, high, low)
    end
  end
  return problems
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
