-- Fits voltage = ocv(charge) + current * series(charge) + two RC pairs. With fixed time constants that is linear.
local LeastSquares = require "gaugerig.profile.least_squares"
local text_file = require "gaugerig.formats.text_file"

local knots_pct = { 0, 0.5, 1, 2, 3, 4, 5, 7.5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95,
  97.5, 100 }
local time_constants_s = { 20, 300 }

-- The unknowns: a voltage at each knot, a resistance at each knot, then the RC pairs. Resistances are in millivolts
-- at the largest current, so that the weights below suit a cell of any size.
local SERIES, RC = #knots_pct, 2 * #knots_pct
local SERIES_SMOOTHING, CURVE_SMOOTHING, RC_SHRINKING, PINNED = 1e-2, 1e-7, 1e-6, 1e6
local ROUNDS, WIDE_MISS_MV = 5, 10
local LEAST_STEP = 0.05
local LEAST_SERIES_MV = 0.01
local FULL_MARGIN_MV = 100

---@param soc_pct number
---@return integer knot
---@return number share of the way to the next
local function locate(soc_pct)
  local knot = 1
  while knot < #knots_pct - 1 and knots_pct[knot + 1] < soc_pct do knot = knot + 1 end
  return knot, (soc_pct - knots_pct[knot]) / (knots_pct[knot + 1] - knots_pct[knot])
end

---@param after table<integer, number>
---@param before table<integer, number>
---@return table<integer, number>
local function difference(after, before)
  local result = {}
  for unknown, factor in pairs(after) do result[unknown] = factor end
  for unknown, factor in pairs(before) do result[unknown] = (result[unknown] or 0) - factor end
  return result
end

---A log's voltages have a weight of 1 in all. So have its jumps at steps of current: they are few, but only they tell
---series resistance from slower effects.
---@param add fun(factors: table<integer, number>, target_mv: number, weight: number)
---@param log gaugerig.CyclerLog
---@param capacity_mah number
---@param unit_ma number? nil if resistance is not fitted
---@param jumps_mv number[] gains each jump, scaled to the largest current
local function add_log(add, log, capacity_mah, unit_ma, jumps_mv)
  local lagging, previous, steps = { 0, 0 }, nil, {}
  for row, voltage_mv in ipairs(log.voltage_mv) do
    local knot, share = locate(100 - 100 * log.depth_mah[row] / capacity_mah)
    local factors = { [knot] = 1 - share, [knot + 1] = share }
    if unit_ma then
      local current, elapsed_s = log.current_ma[row] / unit_ma, log.time_s[row] - log.time_s[math.max(row - 1, 1)]
      factors[SERIES + knot], factors[SERIES + knot + 1] = current * (1 - share), current * share
      for pair, time_constant_s in ipairs(time_constants_s) do
        lagging[pair] = current + (lagging[pair] - current) * math.exp(-elapsed_s / time_constant_s)
        factors[RC + pair] = lagging[pair]
      end
      -- Some cyclers log the new current beside the old voltage.
      local jump_mv = previous and voltage_mv - log.voltage_mv[row - 1] or 0
      local step = previous and current - log.current_ma[row - 1] / unit_ma
      if math.abs(jump_mv) > 1 and math.abs(step) > LEAST_STEP then
        table.insert(jumps_mv, jump_mv / step)
        table.insert(steps, { difference(factors, previous), jump_mv })
      end
    end
    add(factors, voltage_mv, 1 / #log.voltage_mv)
    previous = factors
  end
  for _, step in ipairs(steps) do add(step[1], step[2], 1 / #steps) end
end

---Where the logs say little, the curve stays straight and the resistance level.
---@param problem gaugerig.LeastSquares
local function add_smoothing(problem)
  for knot = 2, #knots_pct do
    problem:add({ [SERIES + knot - 1] = 1, [SERIES + knot] = -1 }, 0, SERIES_SMOOTHING)
    if knot < #knots_pct then
      local share = (knots_pct[knot] - knots_pct[knot - 1]) / (knots_pct[knot + 1] - knots_pct[knot - 1])
      problem:add({ [knot - 1] = 1 - share, [knot] = -1, [knot + 1] = share }, 0, CURVE_SMOOTHING)
    end
  end
  for unknown = SERIES + 1, RC + #time_constants_s do problem:add({ [unknown] = 1 }, 0, RC_SHRINKING / 1000) end
  for pair in ipairs(time_constants_s) do problem:add({ [RC + pair] = 1 }, 0, RC_SHRINKING) end
end

---Pins one impossible value at a time, and solves again: too low a resistance, or a voltage that falls with charge.
---@param problem gaugerig.LeastSquares
---@param least_series_mv number
---@return number[]
local function solve_within_limits(problem, least_series_mv)
  local function least(unknown) return unknown > SERIES and unknown <= RC and least_series_mv or 0 end
  local pinned = {}
  while true do
    local solution, worst, worst_mv = problem:solve(), nil, 0
    for unknown = 2, #solution do
      local room_mv = solution[unknown] - (unknown <= SERIES and solution[unknown - 1] or least(unknown))
      if room_mv < worst_mv and not pinned[unknown] then worst, worst_mv = unknown, room_mv end
    end
    if not worst then return solution end
    pinned[worst] = true
    problem:add({ [worst] = 1, [worst - 1] = worst <= SERIES and -1 or nil }, least(worst), PINNED)
  end
end

---Huber's weights: rows that the last round missed widely count for less. The collapse at empty is beyond this model,
---and would otherwise bend the fit everywhere.
---@param logs gaugerig.CyclerLog[]
---@param capacity_mah number
---@param unit_ma number?
---@param last number[]?
---@return number[]
local function refine(logs, capacity_mah, unit_ma, last)
  local problem = LeastSquares.new(RC + #time_constants_s)
  local function add(factors, target_mv, weight)
    local miss_mv = last and target_mv or 0
    for unknown, factor in pairs(last and factors or {}) do miss_mv = miss_mv - factor * last[unknown] end
    problem:add(factors, target_mv, weight * WIDE_MISS_MV / math.max(math.abs(miss_mv), WIDE_MISS_MV))
  end
  local jumps_mv = {}
  for _, log in ipairs(logs) do add_log(add, log, capacity_mah, unit_ma, jumps_mv) end
  add_smoothing(problem)

  -- Between steps the logs cannot tell the resistances apart, and the series one could vanish.
  table.sort(jumps_mv)
  return solve_within_limits(problem, math.max(jumps_mv[#jumps_mv // 4 + 1] or 0, 0) / 3)
end

---Only a change of current tells resistance from open-circuit voltage.
---@param logs gaugerig.CyclerLog[]
---@return number? largest_ma nil if the current never changes
local function current_scale_ma(logs)
  local lowest_ma, highest_ma = math.huge, -math.huge
  for _, log in ipairs(logs) do
    for _, value in ipairs(log.current_ma) do
      lowest_ma, highest_ma = math.min(lowest_ma, value), math.max(highest_ma, value)
    end
  end
  local largest_ma = math.max(highest_ma, -lowest_ma)
  return highest_ma - lowest_ma > 0.2 * largest_ma and largest_ma or nil
end

---@param logs gaugerig.CyclerLog[]
---@return gaugerig.Profile without rows
local function survey(logs)
  local profile, highest_mv = { capacity_mah = 0, temp_c = logs[1].temp_c, rows = {} }, 0
  for _, log in ipairs(logs) do
    highest_mv = math.max(highest_mv, log.highest_mv)
    for _, depth_mah in ipairs(log.depth_mah) do profile.capacity_mah = math.max(profile.capacity_mah, depth_mah) end
    if next(log.is_full) then profile.charge_mv = math.floor(log.highest_mv / 10 + 0.5) * 10 end
  end
  for _, log in ipairs(logs) do
    if log.highest_mv < highest_mv - FULL_MARGIN_MV then
      text_file.raise(log.path, 1, "this log stays below %.0f mV, so it cannot be lined up with the others at full "
        .. "charge", highest_mv - FULL_MARGIN_MV)
    elseif log.temp_c and profile.temp_c and math.abs(log.temp_c - profile.temp_c) > 5 then
      text_file.raise(log.path, 1, "this log was taken at %.0f C, and the first at %.0f C", log.temp_c, profile.temp_c)
    end
  end
  if profile.capacity_mah < 0.1 then text_file.raise(logs[1].path, 1, "less than 0.1 mAh flows in this log") end
  return profile
end

---@param logs gaugerig.CyclerLog[] each reaches full charge, and one of them empty
---@return gaugerig.Profile
return function(logs)
  local profile, unit_ma = survey(logs), current_scale_ma(logs)
  local solution, below_mv = nil, 0
  for _ = 1, ROUNDS do solution = refine(logs, profile.capacity_mah, unit_ma, solution) end

  for knot, soc_pct in ipairs(knots_pct) do
    below_mv = math.max(below_mv, solution[knot])
    local series_mohm = unit_ma and 1000 * math.max(solution[SERIES + knot], LEAST_SERIES_MV) / unit_ma
    profile.rows[knot] = {
      soc_pct = soc_pct, ocv_mv = below_mv, series_mohm = series_mohm and math.max(series_mohm, 1e-4),
    }
  end
  for pair, prefix in ipairs(unit_ma and { "fast", "slow" } or {}) do
    profile[prefix .. "_rc_s"] = time_constants_s[pair]
    profile[prefix .. "_rc_mohm"] = 1000 * math.max(solution[RC + pair], 0) / unit_ma
  end
  return profile
end
