-- A cycler's log. Each row's current flowed since the row before, as cyclers write at the end of a step.
local cycler_log = {}

---@class gaugerig.CyclerLog
---@field path string
---@field time_s number[]
---@field current_ma number[] charging is positive
---@field voltage_mv number[]
---@field depth_mah number[] below full
---@field is_full table<integer, true> rows at which a charge had tapered off
---@field largest_ma number
---@field highest_mv number
---@field temp_c number?

local AGREEMENT = 0.7
local TOP_MARGIN_MV = 20
local TAPERED_SHARE = 0.25

---Some cyclers log the size of the current, and its direction in another column.
---@param sheet gaugerig.Sheet
---@param log gaugerig.CyclerLog
local function refuse_unsigned(sheet, log)
  local travel_mv, start, has_sign = { 0, 0 }, 1, {}
  for row, current_ma in ipairs(log.current_ma) do
    local flows = math.abs(current_ma) > 0.01 * log.largest_ma
    if flows then has_sign[current_ma > 0] = true end
    if math.abs((log.current_ma[row + 1] or math.huge) - log.current_ma[start]) > 0.05 * log.largest_ma then
      local change_mv = flows and log.voltage_mv[row] - log.voltage_mv[start] or 0
      local side = change_mv > 0 and 1 or 2
      travel_mv[side], start = travel_mv[side] + math.abs(change_mv), math.min(row + 1, #log.current_ma)
    end
  end
  local lesser_mv, greater_mv = math.min(table.unpack(travel_mv)), math.max(table.unpack(travel_mv))
  if not (has_sign[true] and has_sign[false]) and lesser_mv > math.max(50, 0.05 * greater_mv) then
    sheet:raise(nil, "the current has one sign, but the voltage both climbs and falls under it; export the log with a "
      .. "signed current")
  end
end

---A cell's voltage steps the way its current does, and drifts the way its charge does.
---@param sheet gaugerig.Sheet
---@param log gaugerig.CyclerLog
---@return 1|-1
local function charge_sign(sheet, log)
  if sheet.hints.charge_sign then return sheet.hints.charge_sign == "positive" and 1 or -1 end
  local sum, total = 0, 0
  for row = 2, #log.time_s do
    local step_ma = log.current_ma[row] - log.current_ma[row - 1]
    if math.abs(step_ma) < 0.05 * log.largest_ma then step_ma = 0 end
    local vote = (log.voltage_mv[row] - log.voltage_mv[row - 1]) * (step_ma ~= 0 and step_ma or log.current_ma[row])
    sum, total = sum + vote, total + math.abs(vote)
  end
  if math.abs(sum) <= AGREEMENT * total then
    sheet:raise(nil, "the voltage does not show which sign of current charges the cell; give %s or %s",
      sheet:advice("charge_sign", "positive"), sheet:advice("charge_sign", "negative"))
  end
  return sum > 0 and 1 or -1
end

---Counts from the last full charge, so that a drift does not add up. Without one, the most charge counts as full.
---@param log gaugerig.CyclerLog
local function count_depth(log)
  local current_ma, charge_mah, full_mah, most_mah, step_peak_ma = log.current_ma, { 0 }, nil, 0, 0
  for row = 2, #current_ma do
    charge_mah[row] = charge_mah[row - 1] + current_ma[row] * (log.time_s[row] - log.time_s[row - 1]) / 3600
    most_mah = math.max(most_mah, charge_mah[row])
    step_peak_ma = current_ma[row] > 0 and math.max(step_peak_ma, current_ma[row]) or 0
    local ends = current_ma[row] > 0 and (current_ma[row + 1] or 0) < current_ma[row] / 4
    local has_tapered = current_ma[row] < TAPERED_SHARE * step_peak_ma
    if ends and has_tapered and log.voltage_mv[row] > log.highest_mv - TOP_MARGIN_MV then
      log.is_full[row], full_mah, step_peak_ma = true, full_mah or charge_mah[row], 0
    end
  end
  full_mah = full_mah or most_mah
  for row, mah in ipairs(charge_mah) do
    if log.is_full[row] then full_mah = mah end
    log.depth_mah[row] = full_mah - mah
  end
end

---@param values number[]?
---@param unit string?
---@return number?
local function median_c(values, unit)
  if not values or #values == 0 then return nil end
  table.sort(values)
  local value = values[(#values + 1) // 2]
  value = (unit or ""):find "f$" and (value - 32) / 1.8 or value > 200 and value - 273.15 or value
  return value >= -60 and value <= 150 and value or nil
end

---@param sheet gaugerig.Sheet
---@return gaugerig.CyclerLog
function cycler_log.read(sheet)
  local columns, units = sheet:read { "time", "current", "voltage", sheet:find "temperature" and "temperature" or nil }
  local log = {
    path = sheet.path,
    time_s = columns.time,
    current_ma = columns.current,
    voltage_mv = columns.voltage,
    temp_c = median_c(columns.temperature, units.temperature),
    depth_mah = {},
    is_full = {},
    largest_ma = 0,
    highest_mv = 0,
  }
  for row, value in ipairs(log.current_ma) do
    if math.abs(value) > 1e6 then sheet:raise(row, "%g mA is over the limit of 1000 A", value) end
    log.largest_ma = math.max(log.largest_ma, math.abs(value))
    log.highest_mv = math.max(log.highest_mv, log.voltage_mv[row])
  end
  if log.largest_ma == 0 then sheet:raise(nil, "no current flows in this log") end
  refuse_unsigned(sheet, log)
  local sign = charge_sign(sheet, log)
  for row, value in ipairs(log.current_ma) do log.current_ma[row] = sign * value end
  count_depth(log)
  return log
end

return cycler_log
