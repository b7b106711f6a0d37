-- The cell and board that the gauge's settings describe, and how a given rig differs from them.
local Chip = require "gaugerig.rig.chip"
local new_problems = require "gaugerig.chips.common.problems"
local profiles = require "gaugerig.chips.lc709205f.profiles"
local settings = require "gaugerig.chips.lc709205f.settings"
local usage = require "gaugerig.chips.common.usage"

local board = {}

local LARGEST_DESIGN_MAH = 6553.5
local CAPACITY_FACTOR, MODEL_CAPACITY_FACTOR, SHUNT_FACTOR = 1.25, 1.5, 1.1
local B_FACTOR = 1.05 -- one thermistor's B differs by a few percent with the temperatures that it is quoted for

local function differ(a, b, factor) return a > b * factor or b > a * factor end

---@param chip gaugerig.Chip
---@param thermistor { bit: integer }
---@return number
local function fitted_b_k(chip, thermistor)
  if thermistor.bit == 1 then return Chip.cell_option(chip, "thermistor_b_k") end
  return Chip.option(chip, "ambient_thermistor_b_k")
end

---Careful firmware reads a setting first, and does not write one that is right already.
---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@param name string
---@return integer? value nil if the firmware never minds it, or the part lacks it
local function chosen(chip, use, name)
  local value, write = settings.held(chip, use, name)
  if write or usage.reads(use, name) then return value end
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return number?
local function described_mah(chip, use)
  local design = chosen(chip, use, "design_capacity")
  local design_mah = design and design > 0 and design / 10
  local apa_mah = profiles.apa_capacity_mah(chip)
  if not design_mah or profiles.dwarfs(chip, design_mah) then return apa_mah end
  return design_mah
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return gaugerig.Fitting?
function board.fit(chip, use)
  local cell, options, extras = {}, {}, {}
  local charge_mv, capacity_mah = Chip.cell(chip):state().charge_mv, Chip.cell_option(chip, "capacity_mah")
  local profile = profiles.selected(chip)
  if chosen(chip, use, "change_of_the_parameter") and profile.charge_mv ~= charge_mv then
    cell.chemistry, charge_mv = profile.chemistry, profile.charge_mv
  end
  local wanted_mah = described_mah(chip, use)
  if wanted_mah and wanted_mah ~= capacity_mah then cell.capacity_mah, capacity_mah = wanted_mah, wanted_mah end

  local shunt = chosen(chip, use, "sense_resistance")
  if shunt and shunt >= 10 and shunt <= 2000 and shunt / 10 ~= Chip.option(chip, "sense_mohm") then
    options.sense_mohm = shunt / 10
    table.insert(extras, ("a %g mOhm shunt"):format(options.sense_mohm))
  end
  for _, thermistor in ipairs(settings.THERMISTORS) do
    local b_k = settings.uses_thermistor(chip, use, thermistor.bit) and chosen(chip, use, thermistor.name)
    if b_k and settings.is_real_b(b_k) and b_k ~= fitted_b_k(chip, thermistor) then
      if thermistor.bit == 1 then cell.thermistor_b_k = b_k else options.ambient_thermistor_b_k = b_k end
      table.insert(extras, ("%s thermistor with B = %d K"):format(thermistor.bit == 1 and "a" or "an ambient", b_k))
    end
  end

  if not next(cell) and not next(options) then return nil end
  local story = ("a %g V cell of about %g mAh"):format((charge_mv or profile.charge_mv) / 1000, capacity_mah)
  if #extras > 0 then story = story .. ", with " .. table.concat(extras, " and ") end
  return { story = story, cell = cell, options = options }
end

---@param chip gaugerig.Chip
---@return gaugerig.BatteryProfile best the part's profile that is nearest to the rig's cell
---@return integer number
local function best_profile(chip)
  local charge_mv, capacity_mah = Chip.cell(chip):state().charge_mv, Chip.cell_option(chip, "capacity_mah")
  local function distance(profile)
    local is_other_model = profile.model and differ(profile.model_mah, capacity_mah, MODEL_CAPACITY_FACTOR)
    return math.abs(profile.charge_mv - charge_mv) + (is_other_model and 1 or 0)
  end
  local all, best = profiles.of(chip), settings.peek(chip, "change_of_the_parameter") + 1
  if not all[best] then best = 1 end
  for index, profile in ipairs(all) do
    if distance(profile) < distance(all[best]) then best = index end
  end
  return all[best], best - 1
end

---@param profile gaugerig.BatteryProfile
---@return string
local function cell_of(profile)
  if profile.model then return ("the %d mAh %s"):format(profile.model_mah, profile.model) end
  return ("a cell that charges to %g V"):format(profile.charge_mv / 1000)
end

---@type gaugerig.MistakeFinder
local function wrong_profile(chip, use, add)
  local number, write = settings.held(chip, use, "change_of_the_parameter")
  local selected, best, best_number = profiles.selected(chip), best_profile(chip)
  if selected == best or not (write or usage.reads(use, table.unpack(settings.GAUGED))) then return end
  add("wrong_setting", "change_of_the_parameter", write, "The profile (0x12) is %s %d: type %s, for %s. The rig's "
    .. "%g mAh cell charges to %g V, so on this part it needs profile %d.", write and "set to" or "left at", number,
    selected.type, cell_of(selected), Chip.cell_option(chip, "capacity_mah"), Chip.cell(chip):state().charge_mv / 1000,
    best_number)
end

---An APA that is right for the selected profile or for the right one passes. A byte of 0 is a mistake on any board.
---@type gaugerig.MistakeFinder
local function wrong_apa(chip, use, add)
  local value, write = settings.held(chip, use, "apa")
  local charging, discharging = profiles.apa_bytes(chip, value)
  local selected, best = profiles.selected(chip), best_profile(chip)
  if not write or charging == 0 or discharging == 0 or not best.apas then return end
  local capacity_mah, mean = Chip.cell_option(chip, "capacity_mah"), (charging + discharging) / 2
  if profiles.suits(best, mean, capacity_mah) or selected.apas and profiles.suits(selected, mean, capacity_mah) then
    return
  end
  local described = profiles.apa_capacity_mah(chip)
  local typical = profiles.typical_apa(best, capacity_mah) * (settings.is_203f(Chip.type(chip)) and 1 or 0x0101)
  add("wrong_setting", "apa", write, "APA (0x0B) is set to 0x%04X, which is %s. The rig's cell has %g mAh, for which "
    .. "the datasheet gives 0x%04X.", value,
    described and ("for a cell of about %d mAh"):format(described) or "far outside the datasheet's table",
    capacity_mah, typical)
end

---@type gaugerig.MistakeFinder
local function wrong_design_capacity(chip, use, add)
  local value, write = settings.held(chip, use, "design_capacity")
  local capacity_mah = math.min(Chip.cell_option(chip, "capacity_mah"), LARGEST_DESIGN_MAH)
  local matters = write or usage.reads(use, "full_charge_capacity", "remaining_capacity")
  local is_a_mistake = write and profiles.dwarfs(chip, value / 10)
  if not matters or is_a_mistake or not differ(value / 10, capacity_mah, CAPACITY_FACTOR) then return end
  add("wrong_setting", "design_capacity", write, "DesignCapacity (0x18) is %s %g mAh (0x%04X). The rig's cell has "
    .. "%g mAh, so it should be 0x%04X.", write and "set to" or "left at", value / 10, value,
    Chip.cell_option(chip, "capacity_mah"), math.floor(10 * capacity_mah))
end

---@type gaugerig.MistakeFinder
local function wrong_shunt(chip, use, add)
  local value, write = settings.held(chip, use, "sense_resistance")
  local sense_mohm = Chip.option(chip, "sense_mohm")
  local matters = write or usage.reads(use, "full_charge_capacity", "remaining_capacity", "state_of_health")
  if not sense_mohm or not matters or not differ(value / 10, sense_mohm, SHUNT_FACTOR) then return end
  add("wrong_setting", "sense_resistance", write, "Sense Resistance (0x31) is %s %g mOhm (0x%04X). The rig's shunt is "
    .. "%g mOhm, so it should be 0x%04X.", write and "set to" or "left at", value / 10, value, sense_mohm,
    math.floor(10 * sense_mohm + 0.5))
end

---@type gaugerig.MistakeFinder
local function wrong_b_constants(chip, use, add)
  for _, thermistor in ipairs(settings.THERMISTORS) do
    local b_k, write = settings.held(chip, use, thermistor.name)
    local is_judged = settings.is_real_b(b_k) and settings.uses_thermistor(chip, use, thermistor.bit)
    if is_judged and differ(b_k, fitted_b_k(chip, thermistor), B_FACTOR) then
      add("wrong_setting", thermistor.name, write, "%s is %s %d K (0x%04X). The rig's thermistor has %g K.",
        thermistor.title, write and "set to" or "left at", b_k, b_k, fitted_b_k(chip, thermistor))
    end
  end
end

---@param chip gaugerig.Chip
---@param use gaugerig.Use
---@return gaugerig.SettingProblem[]
function board.mismatches(chip, use)
  local problems, add = new_problems()
  local is_rechargeable = Chip.cell(chip):state().charge_mv ~= nil
  if is_rechargeable then
    wrong_profile(chip, use, add)
    wrong_apa(chip, use, add)
  end
  for _, find in ipairs { wrong_design_capacity, wrong_shunt, wrong_b_constants } do find(chip, use, add) end
  return problems
end

return board
