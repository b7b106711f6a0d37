-- What the firmware emits in a run with no fault: each shape, how often it comes, and the range of its numbers.
local emissions = require "gaugerig.check.outputs.emissions"

---@class gaugerig.FieldRange
---@field low number once start-up is over
---@field high number
---@field early_low number in the whole run
---@field early_high number
---@field is_counter boolean? it kept leaving the range that it had had

---@class gaugerig.ShapeHabit
---@field kind string of emission
---@field count integer
---@field first_s number
---@field last_s number
---@field gap_s number? if it keeps coming
---@field is_rare boolean?
---@field is_hex table<integer, true>
---@field ranges table<gaugerig.FieldKey, gaugerig.FieldRange>

local MOST_SHAPES, MOST_HEADINGS, CHANCE_ENTRIES = 300, 20, 100

-- Of a long run, each shape's first numbers are read, and then fewer and fewer.
local WHOLE_COUNT = 200

---@param list gaugerig.Emission[]
---@param field gaugerig.FieldKey
---@param first integer
---@param last integer
---@return number low
---@return number high
local function range_of(list, field, first, last)
  local low, high = math.huge, -math.huge
  for index = first, last do
    local value = list[index] ~= list[index - 1] or index == first
    value = value and emissions.value(list[index], field)
    if value then low, high = math.min(low, value), math.max(high, value) end
  end
  return low, high
end

---@param habit gaugerig.ShapeHabit
---@param list gaugerig.Emission[]
---@param quarter integer its place at a quarter of the run
---@param half integer
local function learn_ranges(habit, list, quarter, half)
  for _, emission in ipairs(list) do emissions.note_hex(emission, habit.is_hex) end
  for _, field in ipairs(emissions.fields(list[1], habit.is_hex, { "B" })) do
    local range = {}
    range.low, range.high = range_of(list, field, quarter, #list)
    range.early_low, range.early_high = range_of(list, field, 1, #list)
    local low, high = range_of(list, field, quarter, half)
    range.is_counter = range.low < low or range.high > high or nil
    habit.ranges[field] = range
  end
end

---@param entry string
---@return string outline the same only for entries with the same shapes, and far cheaper to find
local function outline_of(entry)
  if entry:find "^L" or entry:find "^M.[ -~]+$" then return (entry:gsub("%d+", "0")) end
  return entry:sub(1, entry:find "^P" and 2 or 3) .. #entry
end

---@param times_s number[]
---@param time_s number
---@return integer place of the first at or after that time, or of the last
local function place_at(times_s, time_s)
  for place, each_s in ipairs(times_s) do
    if each_s >= time_s then return place end
  end
  return #times_s
end

---@param play gaugerig.Play
---@return table<string, gaugerig.ShapeHabit>
---@return string[] headings lines from the start that may name columns
return function(play)
  local shapes, records, headings, outlines, shape_count = {}, {}, {}, {}, 0
  local function add_shape(emission, time_s)
    shapes[emission.shape] = { kind = emission.kind, count = 0, first_s = time_s, last_s = time_s, is_hex = {},
      ranges = {} }
    records[emission.shape], shape_count = { list = {}, times_s = {}, gap_s = 0, next_count = 0 }, shape_count + 1
    local is_heading = emission.kind == "line" and emission.text:find "%a[^,;|\t]*[,;|\t][^,;|\t]*%a"
    if is_heading and #headings < MOST_HEADINGS then table.insert(headings, emission.text) end
  end

  for index, entry in ipairs(play.entries) do
    local outline, time_s = outline_of(entry), play.times_s[index]
    outlines[outline] = outlines[outline] or emissions.of(entry, play.subject.variables)
    for way, like in ipairs(outlines[outline]) do
      if not shapes[like.shape] and shape_count < MOST_SHAPES then add_shape(like, time_s) end
      local habit, record = shapes[like.shape], records[like.shape]
      if habit then
        record.gap_s = math.max(record.gap_s, time_s - habit.last_s)
        habit.count, habit.last_s = habit.count + 1, time_s
        if habit.count >= record.next_count then
          -- Uneven strides meet each part of the firmware's cycle.
          record.next_count = habit.count + 1 + #record.list * 7919 % (habit.count // WHOLE_COUNT + 1)
          table.insert(record.list, emissions.of(entry, play.subject.variables)[way])
          record.times_s[#record.list] = time_s
        end
      end
    end
  end

  local end_s = play:now_s()
  for shape, habit in pairs(shapes) do
    local record = records[shape]
    local is_due, spans_the_run = end_s - habit.last_s <= 1.5 * record.gap_s, habit.last_s - habit.first_s >= end_s / 4
    -- A line with a serial number in letters has countless shapes, and each seems to come at a slow pace of its own.
    local is_chance = shape_count == MOST_SHAPES and habit.kind == "line"
      and record.gap_s > CHANCE_ENTRIES * end_s / #play.entries
    if habit.count >= 3 and is_due and spans_the_run and not is_chance then habit.gap_s = record.gap_s end
    learn_ranges(habit, record.list, place_at(record.times_s, end_s / 4), place_at(record.times_s, end_s / 2))
  end
  return shapes, headings
end
