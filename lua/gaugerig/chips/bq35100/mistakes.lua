-- Settings that are wrong on any board. A whole value outside its range is left to the rule flash_out_of_range.
local Chip = require "gaugerig.rig.chip"
local new_problems = require "gaugerig.chips.common.problems"
local settings = require "gaugerig.chips.bq35100.settings"
local usage = require "gaugerig.chips.common.usage"

local SUBCOMMANDS = settings.SUBCOMMANDS
local GA = 0x0001
local DEAD_CELL_MV, FRESH_CELL_MV, COLDEST_USE_C, HOTTEST_USE_C = 500, 3700, -20, 60
local GAIN_FACTOR = 1.25

-- The manual gives these one byte, and a real part's flash two.
local HAS_DOUBTFUL_WIDTH = { soh_low = true, soh_clear_threshold = true }

---@alias gaugerig.FlashMistakeFinder
---| fun(chip: gaugerig.Chip, use: gaugerig.Use, sent: gaugerig.GaugeWrites, add: gaugerig.AddProblem)

---@type gaugerig.FlashMistakeFinder
local function never_started(chip, use, sent, add)
  local polls_total = use.is_polled and usage.reads(use, "accumulated_capacity")
  if not polls_total or settings.mode(chip) ~= settings.ACCUMULATOR then return end
  local may_have_saved = not usage.has_every_write(use) and chip.flash:wear() > 0
  if settings.sendings(sent, SUBCOMMANDS.GAUGE_START)[1] or chip:peek "control" & GA ~= 0 or may_have_saved then
    return
  end
  add("gauge_never_set_up", "accumulated_capacity", nil, "The firmware goes on reading AccumulatedCapacity (0x02), but "
    .. "never sends GAUGE_START (0x0011). The gauge counts charge only after that subcommand.")
end

---@type gaugerig.FlashMistakeFinder
local function new_battery(_, use, sent, add)
  local writes = settings.sendings(sent, SUBCOMMANDS.NEW_BATTERY)
  local pace = usage.habit(use, writes)
  if not pace then return end
  add("estimate_restarted", "control", writes[#writes], "NEW_BATTERY (0xA613) is sent %s, with nothing wrong. Each one "
    .. "erases the charge used, the state of health and what EOS mode has learned. Send it only when the cell has been "
    .. "replaced.", pace)
end

---@param field gaugerig.FlashField
---@param block_at table<integer, gaugerig.FlashWrite> by address
---@return integer count of the field's bytes that were written
---@return gaugerig.FlashWrite? block one that wrote some
local function written_part(field, block_at)
  local count, block = 0, nil
  for address = field.address, field.address + field.size_bytes - 1 do
    if block_at[address] then count, block = count + 1, block or block_at[address] end
  end
  return count, block
end

---A whole block ends where it ends, and a driver may skip a high byte that is right already.
---@type gaugerig.FlashMistakeFinder
local function half_fields(chip, _, sent, add)
  local block_at = {}
  for _, block in ipairs(sent.blocks) do
    for address = block.first, block.last do block_at[address] = block end
  end
  for _, field in ipairs(Chip.type(chip).flash.fields) do
    local count, block = written_part(field, block_at)
    if block and count < field.size_bytes and field.kind ~= "text" and not HAS_DOUBTFUL_WIDTH[field.name] then
      local value = chip.flash:get(field.name)
      local is_spoilt = not settings.is_in_range(field, value)
      local lacks_low_byte = block_at[field.address] and not settings.is_whole_block(block)
      if is_spoilt or lacks_low_byte and math.abs(value - field.default) > 1e-6 * math.abs(field.default) then
        add("field_written_by_half", field.name, block.write, "The flash value %s (0x%04X) has %d bytes, and the "
          .. "firmware writes only %d of them, which leaves it at %.7g%s. Write all of it, high byte first.",
          field.name, field.address, field.size_bytes, count, value, field.unit and " (in " .. field.unit .. ")" or "")
      end
    end
  end
end

---@type gaugerig.FlashMistakeFinder
local function mode(chip, use, sent, add)
  local config, config_write = settings.held(chip, sent, "operation_config_a")
  if config_write and not settings.MODE_NAMES[settings.mode(chip)] then
    add("implausible_setting", "operation_config_a", config_write, "Operation Config A (0x41B1) is set to 0x%02X. Its "
      .. "GMSEL bits are 11, which is no gauging mode: 00 is accumulator, 01 SOH and 10 EOS.", config)
  end
  local looks_for_eos = settings.mode(chip) == settings.EOS and usage.reads(use, "battery_alert")
  if looks_for_eos and not settings.is_enabled(chip, "EOS") then
    local mask, mask_write = settings.held(chip, sent, "alert_config")
    add("alarm_cannot_fire", "alert_config", mask_write, "The gauge is in EOS mode and the firmware reads BatteryAlert "
      .. "(0x0B), but Alert Config (0x41B2) is 0x%02X, which masks EOS. The end of service can never show there or on "
      .. "ALERT. Set bit 3.", mask)
  end
end

---@type gaugerig.FlashMistakeFinder
local function gains(chip, use, sent, add)
  local gain, gain_write = settings.held(chip, sent, "cc_gain")
  local delta, delta_write = settings.held(chip, sent, "cc_delta")
  local are_in_range = settings.is_in_range(settings.field(chip, "cc_gain"), gain)
    and settings.is_in_range(settings.field(chip, "cc_delta"), delta)
  local are_both_meant = gain_write and (delta_write or usage.reads(use, "accumulated_capacity"))
  if not (are_in_range and are_both_meant) then return end
  local ratio = delta / (gain * settings.DELTA_PER_GAIN)
  if ratio <= GAIN_FACTOR and ratio >= 1 / GAIN_FACTOR then return end
  add("implausible_setting", "cc_delta", delta_write or gain_write, "CC Gain (0x4000) is %.4g and CC Delta (0x4004) is "
    .. "%.6g, so Current and AccumulatedCapacity assume different shunts. CC Delta should be CC Gain times 1193046, "
    .. "which is %.6g.", gain, delta, gain * settings.DELTA_PER_GAIN)
end

---@type gaugerig.FlashMistakeFinder
local function thresholds(chip, _, sent, add)
  ---@return number value
  ---@return gaugerig.Transfer? write nil unless the limit is the firmware's, enabled and in range
  local function limit(name, alert)
    local value, write = settings.held(chip, sent, name)
    local is_judged = settings.is_enabled(chip, alert) and settings.is_in_range(settings.field(chip, name), value)
    return value, is_judged and write or nil
  end

  local low_mv, low_write = limit("batlow_voltage_set_threshold", "BATLOW")
  local may_be_pack = chip.flash:get "operation_config_a" & settings.EXTVCELL ~= 0
  local function report_low(id, why)
    add(id, "batlow_voltage_set_threshold", low_write, "The BATLOW threshold (0x41DB) is set to %d mV (0x%04X). %s",
      low_mv, low_mv, why)
  end
  if low_write and low_mv > 0 and low_mv < DEAD_CELL_MV then
    report_low("alarm_cannot_fire", "A cell is dead long before that, so the alert can never fire."
      .. (low_mv <= 0xFF and " The high byte may have been lost." or ""))
  elseif low_write and low_mv > FRESH_CELL_MV and not may_be_pack and chip.flash:get "series_cell_count" == 1 then
    report_low("alarm_always_on", "A fresh lithium cell has at most 3700 mV, so the alert is always on.")
  end

  local cold, cold_write = limit("under_temperature_set_threshold", "TEMPLOW")
  local hot, hot_write = limit("ot_dsg", "TEMPHIGH")
  local are_crossed = hot <= cold and settings.is_enabled(chip, "TEMPLOW") and settings.is_enabled(chip, "TEMPHIGH")
  if hot_write and (hot / 10 < COLDEST_USE_C or are_crossed) then
    add("alarm_always_on", "ot_dsg", hot_write, "OT Dsg (0x41D6) is set to %.1f C, and the under-temperature threshold "
      .. "is %.1f C, so a temperature alert is always on. Their unit is 0.1 C.", hot / 10, cold / 10)
  elseif cold_write and cold / 10 > HOTTEST_USE_C then
    add("alarm_always_on", "under_temperature_set_threshold", cold_write, "The under-temperature threshold (0x41E0) is "
      .. "set to %.1f C, so the alert is always on.", cold / 10)
  end
end

---A cell's rated capacity is a round number, and about one in 200 of the others looks so with its bytes swapped.
---@type gaugerig.FlashMistakeFinder
local function swapped_capacity(chip, _, sent, add)
  local held_mah, write = settings.held(chip, sent, "cell_design_capacity")
  local swapped_mah = (held_mah & 0xFF) << 8 | held_mah >> 8 & 0xFF
  if not write or held_mah % 100 == 0 or swapped_mah % 100 ~= 0 or swapped_mah > 0x7FFF then return end
  add("implausible_setting", "cell_design_capacity", write, "Cell Design Capacity (0x41FE) is set to %d mAh (0x%04X), "
    .. "which is %d mAh with its bytes swapped. Data flash takes the high byte first.", held_mah, held_mah & 0xFFFF,
    swapped_mah)
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return gaugerig.SettingProblem[]
return function(chip, use)
  local problems, add = new_problems()
  local sent = settings.follow(use)
  for _, find in ipairs { never_started, mode, half_fields, gains, thresholds, swapped_capacity, new_battery } do
    find(chip, use, sent, add)
  end
  return problems
end
