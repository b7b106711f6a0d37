-- Invariant: firmware that has long been unable to read a quantity does not go on giving out the old value as if new.
local curves = require "gaugerig.check.outputs.curves"
local emissions = require "gaugerig.check.outputs.emissions"
local markers = require "gaugerig.check.oracles.markers"
local notation = require "gaugerig.check.play.notation"
local safety = require "gaugerig.check.oracles.safety"

local LEAST_S, LEAST_GAPS = 60, 8
local FLAG_WORDS, COUNT_WORDS = { "valid", "fresh" }, { "err", "fail", "retr", "count" }
local TIME_WORDS = { "time", "stamp", "tick", "updated", "seq", "ms%f[%A]", "us%f[%A]", "at%f[%A]" }

---A time stamp of the reading marks it as old by standing still.
---@param reference gaugerig.Reference
---@param first gaugerig.Emission
---@param last gaugerig.Emission of the same shape
---@return boolean
local function has_stopped_counter(reference, first, last)
  for field, range in pairs(reference.marker_ranges[first.shape] or {}) do
    local is_fast = range.is_counter and range.high - range.low >= (reference.shapes[first.shape].count // 8 + 1) / 10
    local is_whole = type(field) == "number" or range.high - range.low > 200
    if is_fast and is_whole and emissions.value(first, field) == emissions.value(last, field) then return true end
  end
  return false
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param from_s number when the reads began to fail
---@param late_s number
---@return { first: gaugerig.Emission, last: gaugerig.Emission, count: integer }[]? late by shape; nil if a line or a
---pin has told of the trouble
local function late_emissions(play, reference, from_s, late_s)
  local late, by_shape = {}, {}
  for index = safety.first_at(play.times_s, from_s), #play.entries do
    local entry, is_late = play.entries[index], play.times_s[index] >= late_s
    for _, emission in ipairs((is_late or entry:find "^P") and emissions.of(entry, play.subject.variables) or {}) do
      if markers.is_news(reference, emission) then return nil end
      if is_late and (emission.kind == "line" or emission.kind == "message") then
        if not by_shape[emission.shape] then
          by_shape[emission.shape] = { first = emission, count = 0 }
          table.insert(late, by_shape[emission.shape])
        end
        by_shape[emission.shape].last, by_shape[emission.shape].count = emission, by_shape[emission.shape].count + 1
      end
    end
  end
  return late
end

---@param play gaugerig.Play
---@param quantity gaugerig.Quantity
---@param from_s number
---@return boolean
local function was_unread(play, quantity, from_s)
  for _, source in ipairs(quantity.sources) do
    if source.is_present and select(2, play.probe:activity(source.key)) > from_s + 1 then return false end
  end
  return quantity.sources[1] ~= nil or play.faults[#play.faults]:fired() > 0 and not play.chips[2]
end

---@param name string
---@param words string[]
---@return boolean
local function has_word(name, words)
  for _, word in ipairs(words) do
    if name:gsub("(%l)(%u)", "%1_%2"):lower():find("%f[%a]" .. word) then return true end
  end
  return false
end

---A variable may hold its last value. But a flag that calls it valid must then fall, unless another gives its age.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param from_s number
---@return gaugerig.Variable? flag
---@return gaugerig.Output? output
local function find_stuck_flag(play, reference, from_s)
  local entry = play.entries[#play.entries] or ""
  local emission = reference.uses_variables and entry:find "^V" and emissions.of(entry, play.subject.variables)[1]
  if not emission then return nil end
  local variables, flag, is_unusual = play.subject.variables, nil, {}
  for _, place in ipairs(markers.unusual_fields(reference, emission)) do is_unusual[place] = true end
  for place, variable in ipairs(variables) do
    local range = (reference.marker_ranges[emission.shape] or {})[place]
    local gives_age = variable.is_global and range and range.is_counter and has_word(variable.name, TIME_WORDS)
    local tells = is_unusual[place] and variable.is_global and not has_word(variable.name, COUNT_WORDS)
    if gives_age or tells then return nil end
    local is_flag = range and range.low == 1 and range.high == 1 and has_word(variable.name:match "[^.:]*$", FLAG_WORDS)
    if is_flag and variable.is_global then flag = variable end
  end
  for _, output in ipairs(flag and reference.by_shape[emission.shape] or {}) do
    local quantity = reference.quantities[output.curves[1].quantity]
    if was_unread(play, quantity, from_s) and play:now_s() - from_s >= LEAST_S then return flag, output end
  end
end

---Call it at the end of the failure.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param from_s number
---@return gaugerig.Finding?
return function(play, reference, from_s)
  local length_s = play:now_s() - from_s
  local flag, held = find_stuck_flag(play, reference, from_s)
  if flag then
    local quantity = reference.quantities[held.curves[1].quantity]
    return { id = "reading_without_chip", subject = safety.subject_of(quantity),
      text = ("%s after it last read %s, %s still holds the old value, and %s is still 1."):format(
        notation.duration(length_s), quantity.title, held.name, flag.name) }
  end
  local late = late_emissions(play, reference, from_s, from_s + 0.7 * length_s)
  for _, seen in ipairs(late or {}) do
    local is_marked = markers.unusual_fields(reference, seen.last)[1]
    if is_marked or seen.count > 1 and has_stopped_counter(reference, seen.first, seen.last) then return nil end
  end
  for _, seen in ipairs(late or {}) do
    for _, output in ipairs(seen.count > 1 and reference.by_shape[seen.last.shape] or {}) do
      local curve, value = output.curves[1], emissions.value(seen.last, output.field)
      local quantity = reference.quantities[curve.quantity]
      local is_long = length_s >= math.max(LEAST_S, LEAST_GAPS * (quantity.gap_s or math.huge))
      local shows_value = value and (curve.line or curves.spread(curve.samples) > 2)
        and not markers.is_error_code(output, value)
      if is_long and was_unread(play, quantity, from_s) and curve.returns and shows_value then
        return { id = "reading_without_chip", subject = safety.subject_of(quantity),
          site = quantity.sources[1] and quantity.sources[1].site,
          text = ("%s after it last read %s, it still %s, with nothing to show that the value is not a new one.")
            :format(notation.duration(length_s), quantity.title, safety.describe(output, seen.last, value)) }
      end
    end
  end
end
