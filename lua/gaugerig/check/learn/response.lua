-- The move of the cell that ends each case, and how the firmware answers it when there has been no fault.
local Chip = require "gaugerig.rig.chip"
local Play = require "gaugerig.check.play"
local emissions = require "gaugerig.check.outputs.emissions"
local quantities = require "gaugerig.check.learn.quantities"
local ramps = require "gaugerig.check.learn.ramps"

local response = {}

---@class gaugerig.Answer
---@field output integer its place among the measurements
---@field before number?
---@field after number
---@field delay_s number
---@field is_rare boolean?

---@class gaugerig.Response
---@field values table<integer, number> by the quantity's place
---@field moves_load boolean a load would not drain the cell while the firmware answers
---@field answers gaugerig.Answer[]
---@field live integer[] the places of the quantities whose registers moved by themselves
---@field dead integer[] those that should have, and did not
---@field warnings table<string, gaugerig.Violation[]>

local MOST_DRAIN = 0.1
local LOAD_MA = 9

---@param play gaugerig.Play
---@param all gaugerig.Quantity[]
---@param move gaugerig.Response
---@param goes_back boolean?
function response.move(play, all, move, goes_back)
  for place, quantity in ipairs(all) do
    local value = move.values[place] and (goes_back and quantity.rest or move.values[place])
    local is_load = quantity.name == "cell_current_ma"
    if value then
      quantities.pin(play, quantity, value)
      if not play.subject.stimulus and (move.moves_load or not is_load) then quantities.move(play, quantity, value) end
    end
    local counts_charge = value and quantity.name == "accumulated_charge_mah" and move.moves_load
    if counts_charge then Chip.cell(play:chip(quantity.chip)):set { load_ma = goes_back and 0 or LOAD_MA } end
  end
end

---@param answer gaugerig.Answer
---@param output gaugerig.Output
---@param value number
---@return boolean has_arrived it is at least half way there
function response.has_arrived(answer, output, value)
  if not answer.before then
    return math.abs(value - answer.after) <= 0.1 * math.abs(answer.after) + output.resolution
  end
  local share = (value - answer.before) / (answer.after - answer.before)
  return share >= 0.5 and (share <= 2 or output.kind == "pin")
end

---An output with only a few levels needs a move that crosses one of its thresholds.
---@param place integer
---@param quantity gaugerig.Quantity
---@param measurements gaugerig.Output[]
---@return number? value the nearest that does
local function past_threshold(place, quantity, measurements)
  local best
  for _, output in ipairs(measurements) do
    local curve = output.curves[1]
    for _, sample in ipairs(curve.quantity == place and not curve.line and output.rest and curve.samples or {}) do
      local is_candidate = sample.y ~= output.rest and sample.x >= quantity.trusted[1] and sample.x <= quantity.nudge
      if is_candidate then best = math.max(best or sample.x, sample.x) end
    end
  end
  return best
end

---@param play gaugerig.Play
---@param output gaugerig.Output
---@param first integer
---@param last integer
---@return fun(): number?, number? values with their times
local function values_of(play, output, first, last)
  return coroutine.wrap(function()
    for index = first, last do
      for _, emission in ipairs(emissions.of(play.entries[index], play.subject.variables)) do
        local value = emission.shape == output.shape and emissions.value(emission, output.field)
        if value then coroutine.yield(value, play.times_s[index]) end
      end
    end
  end)
end

---@param play gaugerig.Play
---@param output gaugerig.Output
---@param first integer the first entry after the move
---@param moved_s number
---@return gaugerig.Answer?
local function answer_of(play, output, first, moved_s)
  local answer = {}
  for value in values_of(play, output, 1, first - 1) do answer.before = value end
  for value in values_of(play, output, first, #play.entries) do answer.after = value end
  if not answer.after or math.abs(answer.after - (answer.before or math.huge)) < output.resolution then return nil end
  for value, time_s in values_of(play, output, first, #play.entries) do
    if response.has_arrived(answer, output, value) then
      answer.delay_s = time_s - moved_s
      return answer
    end
  end
end

---@param plan gaugerig.RampPlan
---@param measurements gaugerig.Output[]
---@param move gaugerig.Response with no answers yet
---@return boolean has_survived the firmware still polls
local function try_move(plan, measurements, move)
  local learned, all, length_s = plan.learned, plan.all, 0
  local play <close> = Play.new(plan.subject)
  for place in pairs(move.values) do length_s = math.max(length_s, (ramps.dwell(learned, all[place]))) end
  play.effort_per_s = learned.effort_per_s
  play:run_to(learned.warm_s)
  play.samples_variables = true
  play:run(length_s)
  local first, moved_s = #play.entries + 1, play:now_s()
  play.probe:mark()
  response.move(play, all, move)
  for _ = 1, 16 do play:run(length_s / 7) end
  if play.failure or select(2, play.probe:attempts()) < play:now_s() - 2 * learned.period_s then return false end

  for index, output in ipairs(measurements) do
    local quantity = all[output.curves[1].quantity]
    local answer = move.values[output.curves[1].quantity] and answer_of(play, output, first, moved_s)
    if answer then
      answer.output, answer.is_rare = index, quantity.is_rare or (learned.shapes[output.shape] or {}).is_rare
      table.insert(move.answers, answer)
    end
  end
  for place, quantity in ipairs(all) do
    local source, needs_load = quantity.sources[1], quantity.family == "current" or quantity.family == "charge"
    local is_moved = quantity.name:find "^cell_" or quantity.name == "accumulated_charge_mah"
    if is_moved and move.values[place] and not plan.subject.stimulus and (move.moves_load or not needs_load) then
      local _, read_s, _, has_moved = play.probe:activity(source.key)
      if has_moved or read_s > moved_s + length_s then table.insert(has_moved and move.live or move.dead, place) end
    end
  end
  move.warnings = play:broken_rules "warning"
  return true
end

---@param plan gaugerig.RampPlan
---@param measurements gaugerig.Output[]
---@return gaugerig.Response
function response.learn(plan, measurements)
  local drain_mah, capacity_mah = LOAD_MA * 40 * plan.learned.period_s / 3600, math.huge
  for _, quantity in ipairs(plan.all) do capacity_mah = math.min(capacity_mah, quantity.capacity_mah or math.huge) end
  local function new_move()
    return { values = {}, answers = {}, live = {}, dead = {}, warnings = {},
      moves_load = drain_mah <= MOST_DRAIN * capacity_mah }
  end
  -- Firmware may rightly shut down past a threshold.
  for _, is_bold in ipairs { true, false } do
    local move = new_move()
    for place, quantity in ipairs(plan.all) do
      local value = is_bold and past_threshold(place, quantity, measurements) or quantity.nudge
      move.values[place] = quantity.gap_s and value
    end
    if next(move.values) and try_move(plan, measurements, move) then return move end
  end
  return new_move()
end

return response
