-- The cell and board that the gauge's settings describe, and how a given rig differs from them.
local Chip = require "gaugerig.rig.chip"
local new_problems = require "gaugerig.chips.common.problems"
local settings = require "gaugerig.chips.bq35100.settings"
local usage = require "gaugerig.chips.common.usage"

local board = {}

local SMALLEST_CELL_MAH, LARGEST_SERIES_COUNT = 10, 4
local CALIBRATION_LOAD_MA = 20
local LEAST_SHUNT_MOHM, MOST_SHUNT_MOHM = 1, 10000 -- what the emulator takes
local VIN_GAIN_PER_RATIO, REGULATOR_MV = 2000, 3300
local CAPACITY_FACTOR, GAIN_FACTOR = 1.5, 1.25 -- a design capacity is often derated
local LEAST_SOCL2_MV = 3400 -- a fresh LiMnO2 cell has less, and a LiSOCl2 cell more until it is empty

local function differ(a, b, factor) return a > b * factor or b > a * factor end

---Gains that the firmware measures follow from the load on the bench, and say nothing of the shunt.
---@param sent gaugerig.GaugeWrites
---@return boolean
local function calibrates(sent) return settings.sendings(sent, settings.SUBCOMMANDS.ENTER_CAL)[1] ~= nil end

---@param use gaugerig.Use
---@return integer? mode that the firmware's reads need, if they point to one
---@return string? results their names
local function mode_of_reads(use)
  local reads_total = usage.reads(use, "accumulated_capacity")
  if usage.reads(use, "measured_z", "scaled_r") then
    if not reads_total then return settings.EOS, "the cell's impedance" end
  elseif usage.reads(use, "state_of_health") then
    if not reads_total and not usage.reads(use, "current") then return settings.SOH, "StateOfHealth (0x2E)" end
  elseif reads_total then
    return settings.ACCUMULATOR, "AccumulatedCapacity (0x02)"
  end
end

---@class gaugerig.FitDraft
---@field cell table
---@field options table
---@field flash table
---@field extras string[] for the story

---@alias gaugerig.Fitter
---| fun(chip: gaugerig.Chip, use: gaugerig.Use, sent: gaugerig.GaugeWrites, draft: gaugerig.FitDraft)

---@type gaugerig.Fitter
local function fit_mode(chip, use, sent, draft)
  local config, write = settings.held(chip, sent, "operation_config_a")
  local mode = settings.mode(chip)
  if mode == settings.ACCUMULATOR and not write then mode = mode_of_reads(use) or mode end
  if mode == settings.SOH then draft.cell.chemistry = "li-mno2" end
  if mode == settings.mode(chip) then return end
  draft.flash.operation_config_a = config - settings.mode(chip) + mode
  if mode == settings.EOS then
    draft.flash.alert_config = settings.field(chip, "alert_config").default // 1 | settings.ALERTS.EOS
  end
  table.insert(draft.extras, ("a gauge that the factory set to %s mode"):format(settings.MODE_NAMES[mode]))
end

---A pack is measured through a divider, and the gauge then runs from a regulator.
---@type gaugerig.Fitter
local function fit_pack(chip, _, sent, draft)
  local count, count_write = settings.held(chip, sent, "series_cell_count")
  local config, config_write = settings.held(chip, sent, "operation_config_a")
  local has_divider = config & settings.EXTVCELL ~= 0
  if count_write and count > 1 and count <= LARGEST_SERIES_COUNT and (has_divider or not config_write) then
    draft.cell.series, draft.options.supply_mv = count, REGULATOR_MV
    if not has_divider then
      draft.flash.operation_config_a = (draft.flash.operation_config_a or config) | settings.EXTVCELL
    end
    has_divider = true
  end
  local vin_gain, gain_write = settings.held(chip, sent, "vin_gain")
  local ratio = vin_gain / VIN_GAIN_PER_RATIO
  local names_divider = has_divider and gain_write and not calibrates(sent)
  if names_divider and ratio >= 1 and ratio ~= Chip.option(chip, "divider_ratio") then
    draft.options.divider_ratio = ratio
    table.insert(draft.extras, ("a divider of %g to 1"):format(ratio))
  end
end

---Reversed bytes can make any number, so a gain outside its range counts only if CC Delta bears it out.
---@type gaugerig.Fitter
local function fit_shunt(chip, _, sent, draft)
  local gain, write = settings.held(chip, sent, "cc_gain")
  if not write or gain <= 0 or calibrates(sent) then return end
  local agrees = not differ(chip.flash:get "cc_delta", gain * settings.DELTA_PER_GAIN, GAIN_FACTOR)
  local sense_mohm = tonumber(("%.3g"):format(settings.GAIN_TIMES_MOHM / gain))
  local is_real = (agrees or settings.is_in_range(settings.field(chip, "cc_gain"), gain))
    and sense_mohm >= LEAST_SHUNT_MOHM and sense_mohm <= MOST_SHUNT_MOHM
  if not is_real or sense_mohm == Chip.option(chip, "sense_mohm") then return end
  draft.options.sense_mohm = sense_mohm
  table.insert(draft.extras, ("a %g mOhm shunt"):format(sense_mohm))
end

---Real parts are known to ignore a hasty change only when it is to full access. The rest is the emulator's guess.
---@type gaugerig.Fitter
local function fit_lock_out(chip, use, sent, draft)
  local ignored, last_word = use.warnings.mode_change_too_soon, nil
  if not ignored then return end
  for _, entry in ipairs(sent.words) do
    if entry.write.time_s <= ignored.time_s then last_word = entry.word end
  end
  if last_word == chip.flash:get "full_unseal_step_2" then return end
  draft.options.mode_change_time = "0s"
  table.insert(draft.extras, "a gauge that seals and unseals without a pause")
end

---Firmware calibrates the current against a known load. With a small one, whatever it assumes gives a gain in range.
---@type gaugerig.Fitter
local function fit_load(_, use, sent, draft)
  if not (calibrates(sent) and usage.reads(use, "cal_current")) then return end
  draft.cell.load_ma = CALIBRATION_LOAD_MA
  table.insert(draft.extras, ("a load of %d mA to calibrate against"):format(CALIBRATION_LOAD_MA))
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return gaugerig.Fitting?
function board.fit(chip, use)
  local sent, draft = settings.follow(use), { cell = {}, options = {}, flash = {}, extras = {} }
  local cell, options = draft.cell, draft.options
  local capacity_mah, write = settings.held(chip, sent, "cell_design_capacity")
  for _, fit in ipairs { fit_mode, fit_pack, fit_shunt, fit_lock_out, fit_load } do fit(chip, use, sent, draft) end
  local is_other_size = cell.chemistry or capacity_mah ~= Chip.cell_option(chip, "capacity_mah")
  if write and capacity_mah >= SMALLEST_CELL_MAH and is_other_size then cell.capacity_mah = capacity_mah end
  if next(draft.flash) then options.flash = draft.flash end
  if not next(cell) and not next(options) then return nil end

  local chemistry = cell.chemistry and "LiMnO2" or "LiSOCl2"
  local story = cell.series and ("%d %s cells in series"):format(cell.series, chemistry) or "a " .. chemistry .. " cell"
  if cell.capacity_mah then story = ("%s of %d mAh"):format(story, cell.capacity_mah) end
  if #draft.extras > 0 then story = story .. ", with " .. table.concat(draft.extras, " and ") end
  return { story = story, cell = cell, options = options }
end

local function how(write) return write and "set to" or "left at" end

---@type gaugerig.FlashMistakeFinder
local function wrong_capacity(chip, use, sent, add)
  local design_mah, write = settings.held(chip, sent, "cell_design_capacity")
  local capacity_mah = Chip.cell_option(chip, "capacity_mah")
  local matters = write or usage.reads(use, "design_capacity")
  if not matters or design_mah < 0 or not differ(design_mah, capacity_mah, CAPACITY_FACTOR) then return end
  local swapped_mah = design_mah >> 8 | (design_mah & 0xFF) << 8
  local hint = differ(swapped_mah, capacity_mah, 1.1) and ""
    or (" With its bytes swapped it would be %d mAh; flash takes the high byte first."):format(swapped_mah)
  add("wrong_setting", "cell_design_capacity", write, "Cell Design Capacity (0x41FE) is %s %d mAh (0x%04X). The rig's "
    .. "cell has %g mAh.%s", how(write), design_mah, design_mah, capacity_mah, hint)
end

local GAINS = {
  { name = "cc_gain", title = "CC Gain (0x4000)", result = "current", scale = 1 },
  { name = "cc_delta", title = "CC Delta (0x4004)", result = "accumulated_capacity", scale = settings.DELTA_PER_GAIN },
}

---@type gaugerig.FlashMistakeFinder
local function wrong_gains(chip, use, sent, add)
  if calibrates(sent) then return end
  local sense_mohm = Chip.option(chip, "sense_mohm")
  local seen_mohm = sense_mohm * (1 + Chip.option(chip, "current_gain_error_pct") / 100)
  for _, gain in ipairs(GAINS) do
    local value, write = settings.held(chip, sent, gain.name)
    local right = gain.scale * settings.GAIN_TIMES_MOHM / seen_mohm
    local is_judged = settings.is_in_range(settings.field(chip, gain.name), value)
    if is_judged and (write or usage.reads(use, gain.result)) and differ(value, right, GAIN_FACTOR) then
      add("wrong_setting", gain.name, write, "%s is %s %.6g, which is for a shunt of %.3g mOhm. The rig's shunt is "
        .. "%g mOhm, so it should be about %.6g.", gain.title, how(write), value,
        gain.scale * settings.GAIN_TIMES_MOHM / value, sense_mohm, right)
    end
  end
end

---@type gaugerig.FlashMistakeFinder
local function wrong_pack(chip, use, sent, add)
  local series = math.floor(Chip.cell_option(chip, "series"))
  local count, count_write = settings.held(chip, sent, "series_cell_count")
  local needs_count = settings.mode(chip) ~= settings.ACCUMULATOR and usage.reads(use, "state_of_health")
  if (count_write or needs_count) and count >= 1 and count ~= series then
    add("wrong_setting", "series_cell_count", count_write, "Series Cell Count (0x4206) is %s %d. The rig has %d in "
      .. "series.", how(count_write), count, series)
  end
  local config, config_write = settings.held(chip, sent, "operation_config_a")
  if series > 1 and config & settings.EXTVCELL == 0 and usage.reads(use, "voltage") then
    add("wrong_setting", "operation_config_a", config_write, "Operation Config A (0x41B1) is %s 0x%02X, so the gauge "
      .. "measures BAT, which takes 5 V at most. The rig's %d cells need EXTVCELL (bit 6).",
      how(config_write), config, series)
  end
end

---EOS mode gives a state of health too.
---@type gaugerig.FlashMistakeFinder
local function wrong_mode(chip, use, sent, add)
  local config, write = settings.held(chip, sent, "operation_config_a")
  local mode, needed, results = settings.mode(chip), mode_of_reads(use)
  if not settings.MODE_NAMES[mode] then return end
  local function report(why, ...)
    add("wrong_setting", "operation_config_a", write, "Operation Config A (0x41B1) is %s 0x%02X, which is %s mode. %s",
      how(write), config, settings.MODE_NAMES[mode], why:format(...))
  end
  local cell = Chip.cell(chip):state()
  local is_socl2 = not cell.charge_mv and cell.ocv_mv / Chip.cell_option(chip, "series") > LEAST_SOCL2_MV
  if needed and needed ~= mode and not (needed == settings.SOH and mode == settings.EOS) then
    report("The firmware reads %s, which needs %s mode.", results, settings.MODE_NAMES[needed])
  elseif write and mode == settings.SOH and is_socl2 then
    report("That mode judges a LiMnO2 cell by its voltage. The rig's LiSOCl2 cell keeps its voltage until it is empty, "
      .. "and needs EOS or accumulator mode.")
  end
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return gaugerig.SettingProblem[]
function board.mismatches(chip, use)
  local problems, add = new_problems()
  local sent = settings.follow(use)
  for _, find in ipairs { wrong_mode, wrong_capacity, wrong_gains, wrong_pack } do find(chip, use, sent, add) end
  return problems
end

return board
