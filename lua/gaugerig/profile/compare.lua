-- Plays a log's current into the emulated cell, and sets its voltage against the measured one.
local Cell = require "gaugerig.rig.cell"
local Rig = require "gaugerig.rig"
local text_file = require "gaugerig.formats.text_file"

---@class gaugerig.Comparison
---@field first integer row
---@field last integer
---@field rms_mv number
---@field worst_mv number

local FULL_MARGIN_MV, HIGHEST_MV = 30, 30000
local LEAST_DISCHARGE_SHARE = 0.25

---@param profile gaugerig.Profile
---@param log gaugerig.CyclerLog
---@return table<integer, number> errors_mv by row, from the first at which the cell is not below empty
local function play(profile, log)
  local rig = Rig.new(1)
  local cell = Cell.of_profile(Rig.backplane(rig), profile, { protection = false, temp_c = log.temp_c or profile.temp_c,
    self_discharge_pct_per_year = 0, calendar_fade_pct_per_year = 0, fade_pct_per_cycle = 0 })
  local reaches_full = log.highest_mv > profile.rows[#profile.rows].ocv_mv - FULL_MARGIN_MV
  local first, errors_mv = 1, {}
  if reaches_full then
    while log.depth_mah[first] > 1.000001 * profile.capacity_mah do first = first + 1 end
    cell:set { soc_pct = math.max(math.min(100 - 100 * log.depth_mah[first] / profile.capacity_mah, 100), 0) }
  else
    local ocv_mv = log.voltage_mv[1] - log.current_ma[1] * cell:state().resistance_mohm / 1000
    cell:set { ocv_mv = math.min(math.max(ocv_mv, 0), HIGHEST_MV) }
  end
  for row = first, #log.time_s do
    if row == first or log.current_ma[row] ~= log.current_ma[row - 1] then
      cell:set { load_ma = -log.current_ma[row] }
    end
    Rig.backplane(rig):run_to(math.floor((log.time_s[row] - log.time_s[first]) * 1e9))
    errors_mv[row] = cell:state().voltage_mv - log.voltage_mv[row]
    if reaches_full and log.is_full[row] then cell:set { soc_pct = 100 } end
  end
  return errors_mv
end

---@param errors_mv table<integer, number>
---@param first integer
---@param last integer
---@return gaugerig.Comparison
local function summarise(errors_mv, first, last)
  local sum, count, worst_mv = 0, 0, 0
  for row = first, last do
    local error_mv = errors_mv[row]
    if error_mv then sum, count, worst_mv = sum + error_mv ^ 2, count + 1, math.max(worst_mv, math.abs(error_mv)) end
  end
  return { first = first, last = last, rms_mv = math.sqrt(sum / math.max(count, 1)), worst_mv = worst_mv }
end

---@param profile gaugerig.Profile
---@param log gaugerig.CyclerLog
---@return gaugerig.Comparison whole
---@return gaugerig.Comparison[] discharges each unbroken one of a quarter of the capacity or more
return function(profile, log)
  if not profile.capacity_mah then
    text_file.raise(log.path, 1, "a profile with no capacity cannot be checked; give --capacity-mah")
  end
  local errors_mv, discharges, first = play(profile, log), {}, nil
  for row = 1, #log.time_s + 1 do
    if (log.current_ma[row] or 0) < 0 then
      first = first or row
    elseif first then
      local drawn_mah = log.depth_mah[row - 1] - log.depth_mah[first]
      if errors_mv[first] and drawn_mah > LEAST_DISCHARGE_SHARE * profile.capacity_mah then
        table.insert(discharges, summarise(errors_mv, first, row - 1))
      end
      first = nil
    end
  end
  return summarise(errors_mv, 1, #log.time_s), discharges
end
