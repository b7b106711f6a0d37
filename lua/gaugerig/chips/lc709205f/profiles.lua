-- The battery profiles (Table 10), and the typical APA of each by capacity (Table 8).
local Chip = require "gaugerig.rig.chip"
local settings = require "gaugerig.chips.lc709205f.settings"

local profiles = {}

---@class gaugerig.BatteryProfile
---@field type string the datasheet's number
---@field charge_mv integer
---@field chemistry string
---@field apas integer[]? for each of CAPACITIES_MAH from the first_row on; nil if no table is known
---@field first_row integer?
---@field model string? the one cell that it is for
---@field model_mah integer?

local CAPACITIES_MAH = { 50, 100, 200, 500, 1000, 2000, 3000, 4000, 5000, 6000 }
local CHEMISTRIES = { [4200] = "li-ion", [4350] = "li-ion-4.35", [4400] = "li-ion-4.4" }

-- onsemi invites tuning, so an APA passes if it is typical of half or twice the capacity.
local CAPACITY_FACTOR = 2

---@return gaugerig.BatteryProfile
local function profile(type, charge_mv, apas, first_row)
  return { type = type, charge_mv = charge_mv, chemistry = CHEMISTRIES[charge_mv], apas = apas, first_row = first_row }
end

---@return gaugerig.BatteryProfile
local function one_model(type, model)
  return { type = type, charge_mv = 4200, chemistry = CHEMISTRIES[4200], model = model, model_mah = 2600 }
end

local TYPE_04, TYPE_05 = one_model("04", "Panasonic UR18650ZY"), one_model("05", "Samsung ICR18650-26H")
local NEWER = {
  profile("01", 4200, { 0x13, 0x15, 0x18, 0x21, 0x2D, 0x3A, 0x3F, 0x42, 0x44, 0x45 }, 1),
  TYPE_04,
  TYPE_05,
  profile("06", 4350, { 0x0C, 0x0E, 0x11, 0x17, 0x1E, 0x28, 0x30, 0x34, 0x36, 0x37 }, 1),
  profile("07", 4400, { 0x03, 0x05, 0x07, 0x0D, 0x13, 0x19, 0x1C }, 1),
}

-- The LC709203F has two profiles, which Number of the Parameter (0x1A) names.
local OLDER_APAS = { 0x08, 0x0B, 0x10, 0x19, 0x2D, 0x36 }
local OLDER = {
  [0x0301] = { profile("03", 4350, OLDER_APAS, 2), profile("01", 4200, OLDER_APAS, 2) },
  [0x0601] = { profile("06", 4350), profile("01", 4200, OLDER_APAS, 2) },
  [0x0504] = { TYPE_05, TYPE_04 },
  [0x0706] = { profile("07", 4400), profile("06", 4350) },
}

---@param chip gaugerig.Chip
---@return gaugerig.BatteryProfile[] profiles the first is selected by 0
function profiles.of(chip)
  return settings.is_203f(Chip.type(chip)) and OLDER[settings.peek(chip, "number_of_the_parameter")] or NEWER
end

---@param chip gaugerig.Chip
---@return gaugerig.BatteryProfile
function profiles.selected(chip)
  local all = profiles.of(chip)
  return all[settings.peek(chip, "change_of_the_parameter") + 1] or all[1]
end

---@param chip gaugerig.Chip
---@param apa integer the register
---@return integer charging
---@return integer discharging
function profiles.apa_bytes(chip, apa)
  if settings.is_203f(Chip.type(chip)) then return apa & 0xFF, apa & 0xFF end
  return apa >> 8, apa & 0xFF
end

---Equation 1.
---@return number y that of the nearer end, outside the table
local function interpolate(xs, ys, x)
  if x <= xs[1] then return ys[1] end
  for row = 2, #xs do
    if x <= xs[row] then return ys[row - 1] + (ys[row] - ys[row - 1]) * (x - xs[row - 1]) / (xs[row] - xs[row - 1]) end
  end
  return ys[#ys]
end

---@param of gaugerig.BatteryProfile one with a table
---@return integer[]
local function capacities_mah(of)
  return table.move(CAPACITIES_MAH, of.first_row, of.first_row + #of.apas - 1, 1, {})
end

---@param of gaugerig.BatteryProfile one with a table
---@param capacity_mah number
---@return integer
function profiles.typical_apa(of, capacity_mah)
  return math.floor(interpolate(capacities_mah(of), of.apas, capacity_mah) + 0.5)
end

---Past its ends the table gives no guidance, so the bounds are wider there.
---@param of gaugerig.BatteryProfile one with a table
---@param apa number one byte
---@param capacity_mah number
---@return boolean
function profiles.suits(of, apa, capacity_mah)
  local capacities = capacities_mah(of)
  local least_mah, most_mah = capacity_mah / CAPACITY_FACTOR, capacity_mah * CAPACITY_FACTOR
  local lowest = least_mah < capacities[1] and 1 or profiles.typical_apa(of, least_mah)
  local highest = profiles.typical_apa(of, most_mah) * (most_mah > capacities[#capacities] and 1.5 or 1)
  return apa >= lowest and apa <= highest
end

---@param of gaugerig.BatteryProfile
---@param apa number one byte
---@return integer? capacity_mah to two digits; nil if the APA is far from the whole table
function profiles.capacity_mah(of, apa)
  if not of.apas then return of.model_mah end
  if apa < of.apas[1] / 2 or apa > of.apas[#of.apas] * 1.5 then return nil end
  return math.tointeger(tonumber(("%.2g"):format(interpolate(of.apas, capacities_mah(of), apa))))
end

---@param chip gaugerig.Chip
---@return integer? capacity_mah that the APA in the gauge is typical of; nil if a byte of it is 0
function profiles.apa_capacity_mah(chip)
  local charging, discharging = profiles.apa_bytes(chip, settings.peek(chip, "apa"))
  if charging == 0 or discharging == 0 then return nil end
  return profiles.capacity_mah(profiles.selected(chip), (charging + discharging) / 2)
end

---Cells in parallel have more capacity than their APA says, but nothing explains far less.
---@param chip gaugerig.Chip
---@param design_mah number
---@return boolean
function profiles.dwarfs(chip, design_mah) return (profiles.apa_capacity_mah(chip) or 0) > 5 * design_mah end

return profiles
