-- Invariant: under a fault an output may hold, go blank or show an error. It may not show a measurement that is false.
local curves = require "gaugerig.check.outputs.curves"
local emissions = require "gaugerig.check.outputs.emissions"
local markers = require "gaugerig.check.oracles.markers"
local notation = require "gaugerig.check.play.notation"
local quantities = require "gaugerig.check.learn.quantities"

local safety = {}

---@alias gaugerig.Falsehood
---| { output: gaugerig.Output, emission: gaugerig.Emission, value: number, time_s: number }
---| { claim: gaugerig.Claim, emission: gaugerig.Emission }

local MOST_LEVELS, LEAST_LAMPS = 6, 3

---@param play gaugerig.Play
---@param quantity gaugerig.Quantity
---@return number low of all that the chip has replied in this play
---@return number high
local function replied_range(play, quantity)
  local low, high = math.huge, -math.huge
  for _, source in ipairs(quantity.sources) do
    local lowest, highest = play.probe:replies(source.key)
    if lowest then
      low = math.min(low, quantities.value_of(source, lowest))
      high = math.max(high, quantities.value_of(source, highest))
    end
  end
  if low > high then return quantity.rest, quantity.rest end
  return low, high
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param output gaugerig.Output
---@return number[]|false bounds the lowest and highest value that is true, unless that cannot be said
local function true_bounds(play, reference, output)
  local low, high, moved_count = output.rest, output.rest, 0
  for _, curve in ipairs(output.curves) do
    local quantity = reference.quantities[curve.quantity]
    local from, to = replied_range(play, quantity)
    if not low or from ~= quantity.rest or to ~= quantity.rest then
      local line, lowest, highest = curve.line, curves.bounds(curve.samples, from, to)
      local is_partial = not output.rest and (not line or output.curves[2])
      local is_on_line = line and from >= quantity.trusted[1] and to <= quantity.trusted[2] and curve.returns
      -- Beyond its samples, a line is only as good as its unit.
      if not lowest then line = curve.unit and { slope = curve.unit.scale, offset = curve.unit.offset } end
      if is_on_line and line and (not lowest or lowest ~= highest) then
        lowest, highest = line.slope * from + line.offset, line.slope * to + line.offset
        lowest, highest = math.min(lowest, highest), math.max(lowest, highest)
      end
      moved_count = moved_count + 1
      if not lowest or is_partial or moved_count > 1 then return false end
      low, high = lowest, highest
    end
  end
  local has_levels = curves.spread(output.curves[1].samples) <= MOST_LEVELS
  local slack = has_levels and 0 or 1.5 * output.resolution + 0.02 * math.max(math.abs(low), math.abs(high))
  return { low - slack, high + slack }
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@return boolean is_calm no quantity has been far from rest, and so able to bring about a state of its own
local function has_stayed_calm(play, reference)
  for _, quantity in ipairs(reference.quantities) do
    local low, high = replied_range(play, quantity)
    if math.max(quantity.rest - low, high - quantity.rest) > math.abs(quantity.rest - quantity.nudge) / 2 then
      return false
    end
  end
  return true
end

---An output with few levels may go to one of them on purpose, to fail safe. It is wrong only if it takes the level of
---an empty or frozen cell, and with two levels, only if a brief fault is enough.
---@param output gaugerig.Output
---@param value number
---@param is_calm boolean
---@param is_brief boolean
---@return boolean
local function reads_as_measurement(output, value, is_calm, is_brief)
  if markers.is_error_code(output, value) then return false end
  local is_low_end, is_in_range = false, false
  for _, curve in ipairs(output.curves) do
    if curve.line then return true end
    local samples = curve.samples
    local count, lowest, highest = curves.spread(samples)
    if count <= MOST_LEVELS and samples[#samples].y == value then return false end
    is_low_end = is_low_end or samples[1].y == value and is_calm and (is_brief or count > 2)
    is_in_range = is_in_range or count > MOST_LEVELS and value >= lowest and value <= highest
  end
  return is_low_end or is_in_range
end

---A count of errors stays up in the good rows that follow, so it does not mark this one.
---@param reference gaugerig.Reference
---@param emission gaugerig.Emission
---@param latest gaugerig.Emission the last of its shape
---@return boolean
local function is_marked(reference, emission, latest)
  local is_still_unusual = {}
  for _, field in ipairs(latest ~= emission and markers.unusual_fields(reference, latest) or {}) do
    is_still_unusual[field] = true
  end
  for _, field in ipairs(markers.unusual_fields(reference, emission)) do
    if not is_still_unusual[field] then return true end
  end
  return false
end

---@param times_s number[]
---@param time_s number
---@return integer index of the first at or after that time
function safety.first_at(times_s, time_s)
  local low, high = 1, #times_s + 1
  while low < high do
    local middle = (low + high) // 2
    if times_s[middle] < time_s then low = middle + 1 else high = middle end
  end
  return low
end

---@param play gaugerig.Play
---@param index integer
---@return boolean is_released the entry is a pin that drops because the MCU resets
local function is_released_pin(play, index)
  local after = index
  while play.times_s[after] == play.times_s[index] and play.entries[after]:find "^P" do after = after + 1 end
  return after > index and play.entries[after] == "B" and play.times_s[after] == play.times_s[index]
end

---Each value that an output had, from some time on.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param first integer
---@return { output: gaugerig.Output, emission: gaugerig.Emission, value: number, time_s: number, boot: integer }[]
---@return gaugerig.Emission[] others the lines that are claims
local function showings_since(play, reference, first)
  local list, others, boot, previous = {}, {}, 0, {}
  for index = first, #play.entries do
    local entry = play.entries[index]
    if entry == "B" then boot, previous = boot + 1, {} end
    for _, emission in ipairs(is_released_pin(play, index) and {} or emissions.of(entry, play.subject.variables)) do
      local is_repeat = previous[emission.shape] == emission and emission.kind ~= "variables"
      previous[emission.shape] = emission
      if reference.claims[emission.shape] and not is_repeat then table.insert(others, emission) end
      for _, output in ipairs(not is_repeat and reference.by_shape[emission.shape] or {}) do
        local value = emissions.value(emission, output.field)
        list[#list + 1] = value
          and { output = output, emission = emission, value = value, time_s = play.times_s[index], boot = boot }
      end
    end
  end
  return list, others
end

---Until its first true value, an output may show what it shows in any start-up, and a pin or a variable its default.
---@param reference gaugerig.Reference
---@param output gaugerig.Output
---@param value number
---@return boolean
local function is_start_up_value(reference, output, value)
  if output.kind == "pin" or output.kind == "variables" then return true end
  local range = (reference.shapes[output.shape] or { ranges = {} }).ranges[output.field]
  return range and value >= range.early_low and value <= range.early_high or false
end

---A pin that goes low may be a display going blank, or a load being switched off to be safe. It is taken for that
---unless it is one of a row of lamps, and nothing tells of the error.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param showing table
---@return boolean
local function goes_blank(play, reference, showing)
  if showing.output.kind ~= "pin" or showing.value ~= 0 then return false end
  local pin_count = 0
  for _, output in ipairs(reference.measurements) do
    local is_in_row = output.kind == "pin" and output.curves[1].quantity == showing.output.curves[1].quantity
    pin_count = pin_count + (is_in_row and 1 or 0)
  end
  if pin_count < LEAST_LAMPS then return true end
  for index = safety.first_at(play.times_s, showing.time_s - reference.period_s), #play.entries do
    if play.times_s[index] > showing.time_s + reference.period_s then break end
    for _, emission in ipairs(emissions.of(play.entries[index], play.subject.variables)) do
      if markers.is_news(reference, emission) then return true end
    end
  end
  return false
end

---A pin must stay wrong for much of a period, and so not be blinking. Every variable that follows the quantity must be
---wrong, twice running, since one may be a scratch copy.
---@param reference gaugerig.Reference
---@param list table[] of showings
---@param index integer
---@return boolean
local function persists(reference, list, index)
  local showing = list[index]
  local output = showing.output
  if output.kind ~= "pin" and output.kind ~= "variables" then return true end
  for other = math.max(index - #reference.by_shape[output.shape], 1), #list do
    local each = list[other]
    local is_sibling = each.time_s == showing.time_s and each.output.kind == "variables" and not output.is_watched
      and each.output.curves[1].quantity == output.curves[1].quantity
    if is_sibling and output.kind == "variables" and not each.is_false then return false end
    if other > index and each.output == output and each.time_s > showing.time_s then
      if output.kind == "variables" then return each.is_false end
      return each.time_s - showing.time_s >= 0.8 * reference.period_s
    end
  end
  return output.kind == "pin"
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about { since_s: number, is_lasting: boolean?, has_alarm: boolean? }
---@return gaugerig.Falsehood?
function safety.first_falsehood(play, reference, about)
  local since_s, is_brief = about.since_s, not about.is_lasting
  local is_calm = not about.has_alarm and has_stayed_calm(play, reference)
  local is_warm = since_s >= reference.warm_s
  local list, claimed = showings_since(play, reference, is_warm and safety.first_at(play.times_s, since_s) or 1)
  local bounds, live_in_boot, latest, suspects = {}, {}, {}, {}
  for index, showing in ipairs(list) do
    local output, value = showing.output, showing.value
    if bounds[output] == nil then bounds[output] = true_bounds(play, reference, output) end
    local is_live = live_in_boot[output] == showing.boot
      or is_warm and showing.boot == 0 and not reference.quantities[output.curves[1].quantity].is_rare
    showing.is_false = bounds[output] and (value < bounds[output][1] or value > bounds[output][2])
    if not showing.is_false then live_in_boot[output] = showing.boot end
    if showing.is_false and (is_live or not is_start_up_value(reference, output, value)) then
      table.insert(suspects, index)
    end
    latest[output.shape] = showing.emission
  end
  for _, index in ipairs(suspects) do
    local showing = list[index]
    local is_believable = reads_as_measurement(showing.output, showing.value, is_calm, is_brief)
      and not is_marked(reference, showing.emission, latest[showing.output.shape])
    if is_believable and persists(reference, list, index) and not goes_blank(play, reference, showing) then
      return showing
    end
  end
  if not (is_calm and is_brief and claimed[1]) then return nil end
  return { claim = reference.claims[claimed[1].shape], emission = claimed[1] }
end

---@param output gaugerig.Output
---@param emission gaugerig.Emission
---@param value number
---@return string text such as 'prints "mv=0"'
function safety.describe(output, emission, value)
  if output.kind == "line" then return ('prints "%s"'):format(emission.text) end
  if output.kind == "message" then return ("writes %s"):format(emission.text) end
  return ("sets %s to %s"):format(output.name, notation.number(value))
end

---@param quantity gaugerig.Quantity
---@return string subject of a finding
function safety.subject_of(quantity)
  return quantity.chip .. "." .. (quantity.sources[1] and quantity.sources[1].register or quantity.name)
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Finding?
function safety.judge(play, reference, about)
  local found = not about.spoils_data and safety.first_falsehood(play, reference, about)
  if not found then return nil end
  local output = found.output
  local quantity = reference.quantities[output and output.curves[1].quantity or found.claim.quantity]
  local low, high = replied_range(play, quantity)
  local truth = low == high and ("%s is %s %s"):format(quantity.title, notation.number(low), quantity.unit)
    or ("the chip never gave such a %s"):format(quantity.word:gsub("_", " "))
  local has_levels = not output or not output.curves[1].line
  return {
    id = "false_reading",
    general_id = about.garbles_reply and "uses_corrupt_data" or nil,
    subject = safety.subject_of(quantity),
    site = quantity.sources[1] and quantity.sources[1].site,
    text = ("It takes a failed read for a measurement, and %s%s, though %s."):format(
      output and safety.describe(output, found.emission, found.value) or ('prints "%s"'):format(found.emission.text),
      has_levels and " as it does for a low " .. quantity.word:gsub("_", " ") or "", truth),
  }
end

return safety
