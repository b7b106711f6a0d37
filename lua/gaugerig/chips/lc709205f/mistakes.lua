-- Settings that are wrong on any board. What the register table refuses is left to the emulator's rules.
local Chip = require "gaugerig.rig.chip"
local new_problems = require "gaugerig.chips.common.problems"
local profiles = require "gaugerig.chips.lc709205f.profiles"
local settings = require "gaugerig.chips.lc709205f.settings"
local usage = require "gaugerig.chips.common.usage"

local OPERATIONAL, SLEEP = 1, 2
local EMPTY_CELL_MV, COLDEST_USE_C, HOTTEST_USE_C = 3000, -20, 60
local WARMEST_ROOM_C, HOTTEST_LIMIT_C = 40, 80

local TITLES = {
  alarm_low_cell_voltage = "The low-voltage alarm (0x14)",
  alarm_high_cell_voltage = "The high-voltage alarm (0x1F)",
  alarm_low_temperature = "The low-temperature alarm (0x20)",
  alarm_high_temperature = "The high-temperature alarm (0x21)",
}
local RESTARTS = {
  { name = "before_rsoc", title = "Before RSOC (0x04)" },
  { name = "initial_rsoc", title = "Initial RSOC (0x07)" },
  { name = "change_of_the_parameter", title = "The profile (0x12)" },
}

---@alias gaugerig.MistakeFinder fun(chip: gaugerig.Chip, use: gaugerig.Use, add: gaugerig.AddProblem)

local function celsius(limit_dk) return (limit_dk - settings.ZERO_C_DK) / 10 end

local function swapped(word) return word >> 8 | (word & 0xFF) << 8 end

---@type gaugerig.MistakeFinder
local function voltage_alarms(chip, use, add)
  local low_mv, low_write = settings.held(chip, use, "alarm_low_cell_voltage")
  local high_mv, high_write = settings.held(chip, use, "alarm_high_cell_voltage")
  local function report(id, name, write, why)
    add(id, name, write, "%s is set to %d mV (0x%04X). %s", TITLES[name], write.value, write.value, why)
  end
  local is_swapped = swapped(low_mv) >= settings.LOWEST_MV and swapped(low_mv) <= settings.HIGHEST_CELL_MV
  local hint = is_swapped and (" With its bytes swapped it would be %d mV."):format(swapped(low_mv)) or ""
  if low_mv <= 0xFF then hint = " The high byte may have been lost." end

  if low_write and low_mv > 0 and low_mv < settings.LOWEST_MV then
    report("alarm_cannot_fire", "alarm_low_cell_voltage", low_write,
      "The gauge stops below 2500 mV, so the alarm can never fire." .. hint)
  elseif low_write and low_mv > settings.HIGHEST_CELL_MV then
    report("alarm_always_on", "alarm_low_cell_voltage", low_write,
      "No cell is charged above 4400 mV, so the alarm is always on." .. hint)
  elseif high_write and high_mv > 0 and high_mv < low_mv then
    report("alarm_always_on", "alarm_high_cell_voltage", high_write,
      ("That is below the low-voltage alarm's %d mV, so one of the two is always on."):format(low_mv))
  elseif high_write and high_mv > 0 and high_mv <= EMPTY_CELL_MV then
    report("alarm_always_on", "alarm_high_cell_voltage", high_write,
      "Even an empty cell has 3000 mV, so the alarm is always on.")
  end
end

---@type gaugerig.MistakeFinder
local function temperature_alarms(chip, use, add)
  local low_dk, high_dk = settings.peek(chip, "alarm_low_temperature"), settings.peek(chip, "alarm_high_temperature")
  local is_crossed = high_dk > 0 and high_dk < low_dk
  for _, name in ipairs { "alarm_low_temperature", "alarm_high_temperature" } do
    local limit_dk, write = settings.held(chip, use, name)
    local function report(id, why)
      add(id, name, write, "%s is set to %.1f C (0x%04X). %s", TITLES[name], celsius(limit_dk), limit_dk, why)
    end
    local is_high = name == "alarm_high_temperature"
    local is_out_of_use = is_high and celsius(limit_dk) < COLDEST_USE_C
      or not is_high and celsius(limit_dk) > HOTTEST_USE_C
    if not write or limit_dk == 0 then goto next end

    if not settings.uses_thermistor(chip, use, 1) then
      report("alarm_cannot_fire", "Bit 0 of Status Bit (0x16) is never set, and the gauge raises temperature alarms "
        .. "only while it measures TSENSE1, so the alarm can never fire.")
    elseif is_out_of_use then
      report("alarm_always_on", "Cells are used from -20 C to 60 C, so the alarm is always on.")
    elseif not is_high and celsius(limit_dk) > WARMEST_ROOM_C and not is_crossed then
      report("alarm_always_on", "The alarm is on in any room. A limit for heat belongs in 0x21.")
    elseif is_high and celsius(limit_dk) > 0 and 10 * celsius(limit_dk) <= HOTTEST_LIMIT_C and low_dk <= limit_dk then
      report("alarm_always_on", "The alarm is on in any room. The unit is 0.1 K, so multiply degrees by 10.")
    elseif is_high and limit_dk < low_dk and celsius(low_dk) <= HOTTEST_USE_C then
      report("alarm_always_on",
        ("That is below the low-temperature alarm's %.1f C, so one of the two is always on."):format(celsius(low_dk)))
    end
    ::next::
  end
end

---@type gaugerig.MistakeFinder
local function thermistors(chip, use, add)
  for _, thermistor in ipairs(settings.THERMISTORS) do
    local b_k, write = settings.held(chip, use, thermistor.name)
    if write and not settings.is_real_b(b_k) and settings.uses_thermistor(chip, use, thermistor.bit) then
      local id, hint = "implausible_setting", ""
      if b_k > 0 and b_k <= 0xFF then
        id, hint = "field_written_by_half", " The high byte may have been lost."
      elseif settings.is_real_b(swapped(b_k)) then
        hint = (" With its bytes swapped it would be %d K."):format(swapped(b_k))
      end
      add(id, thermistor.name, write, "%s is set to %d K (0x%04X). Thermistors have about 2000 K to 5000 K, so every "
        .. "temperature but 25 C reads wrong.%s", thermistor.title, b_k, b_k, hint)
    end
  end
end

---@type gaugerig.MistakeFinder
local function apa(chip, use, add)
  local value, write = settings.held(chip, use, "apa")
  local charging, discharging = profiles.apa_bytes(chip, value)
  if not write then return end
  if value == 0 then
    add("implausible_setting", "apa", write,
      "APA (0x0B) is set to 0, which describes no cell. Take it from the datasheet's table, by the cell's capacity.")
  elseif charging == 0 or discharging == 0 then
    add("field_written_by_half", "apa", write, "APA (0x0B) is set to 0x%04X, so its byte for %s is 0. This part takes "
      .. "the value in both bytes, as in 0x%04X (Table 8). Only the LC709203F has a one-byte APA.",
      value, charging == 0 and "charging" or "discharging", (charging | discharging) * 0x0101)
  end
end

---@type gaugerig.MistakeFinder
local function design_capacity(chip, use, add)
  local value, write = settings.held(chip, use, "design_capacity")
  if not write or not profiles.dwarfs(chip, value / 10) then return end
  add("implausible_setting", "design_capacity", write, "DesignCapacity (0x18) is set to %g mAh (0x%04X), but APA "
    .. "(0x0B) is that of a cell of about %d mAh. The register's unit is 0.1 mAh.",
    value / 10, value, profiles.apa_capacity_mah(chip))
end

---Reading RSOC from a gauge that was never woken breaks not_initialised, which says the same.
---@type gaugerig.MistakeFinder
local function left_asleep(chip, use, add)
  local stale_read = use.warnings.stale_sample
  if not (use.is_polled and stale_read and settings.peek(chip, "ic_power_mode") == SLEEP) then return end
  if use.first_writes.ic_power_mode and not usage.has_every_write(use) then return end
  local was_woken, sleep_write = settings.is_203f(Chip.type(chip)), nil
  for _, write in ipairs(settings.writes(chip, use, "ic_power_mode")) do
    if write.value == OPERATIONAL and write.time_s > stale_read.time_s then return end
    if write.value == OPERATIONAL then was_woken = true else sleep_write = write end
  end
  if not was_woken and usage.reads(use, table.unpack(settings.GAUGED)) then return end
  add("gauge_never_set_up", "ic_power_mode", sleep_write, "The firmware goes on reading the gauge, but leaves it in "
    .. "Sleep mode, where it measures nothing. Write 0x0001 to IC Power Mode (0x15) before reading.")
end

---Each value counts apart, since the datasheet has the host try all four of Before RSOC.
---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@param name string
---@return string? pace
---@return gaugerig.Transfer? last_write
local function repeated_write(chip, use, name)
  local row, writes_of = Chip.type(chip).register_named[name], {}
  local writes = settings.writes(chip, use, name)
  for _, write in ipairs(writes) do
    writes_of[write.value] = writes_of[write.value] or {}
    table.insert(writes_of[write.value], write)
  end
  for value = row.min, row.max do
    local pace = writes_of[value] and usage.habit(use, writes_of[value])
    if pace then return pace, writes_of[value][#writes_of[value]] end
  end
end

---@type gaugerig.MistakeFinder
local function restarts(chip, use, add)
  local chip_type = Chip.type(chip)
  local cure = settings.is_203f(chip_type) and "when APA (0x0B) reads back wrong, which shows that the gauge was reset"
    or "when INITIALIZED (0x19, bit 7) is set"
  for _, restart in ipairs(RESTARTS) do
    local pace, write = repeated_write(chip, use, restart.name)
    if pace then
      add("estimate_restarted", restart.name, write, "%s is written %s, with nothing wrong. Each write %s, and "
        .. "discards what the gauge has tracked. Write it only %s.",
        restart.title, pace, settings.restart_effect(chip_type, restart.name), cure)
    end
  end
end

local FINDERS = { left_asleep, apa, design_capacity, thermistors, voltage_alarms, temperature_alarms, restarts }

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return gaugerig.SettingProblem[]
return function(chip, use)
  local problems, add = new_problems()
  for _, find in ipairs(FINDERS) do find(chip, use, add) end
  return problems
end
