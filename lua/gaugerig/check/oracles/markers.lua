-- Tells a row that admits an error or an old value from one that passes for a measurement.
local emissions = require "gaugerig.check.outputs.emissions"

local markers = {}

local error_numbers = { [-1] = true, [-99] = true, [-999] = true, [-9999] = true, [-127] = true, [-128] = true,
  [-32768] = true, [-2147483648] = true }

---@param output gaugerig.Output
---@param value number
---@return boolean is_code no reader would take it for a measurement
function markers.is_error_code(output, value)
  if error_numbers[value] then return true end
  local _, offset, format = emissions.split(output.field)
  if offset or output.kind == "variables" then
    -- In a packet or a variable, the largest value of the type is the usual way to say "none".
    for _, size in ipairs(offset and { string.packsize(format) } or { 1, 2, 4 }) do
      local sign_bit = 1 << 8 * size - 1
      if value == 2 * sign_bit - 1 or value == sign_bit - 1 or value == sign_bit then return true end
    end
  end
  for _, sample in ipairs(output.curves[1].samples) do
    if sample.y < 0 then return false end
  end
  return value < 0 and value == math.floor(value) and output.curves[1].samples[1].x >= 0
end

---A status, a flag or an age shows itself by leaving the range that it has in a run with no fault.
---@param reference gaugerig.Reference
---@param emission gaugerig.Emission
---@return gaugerig.FieldKey[] fields that are no measurements, and have done so
function markers.unusual_fields(reference, emission)
  local fields = {}
  for field, range in pairs(reference.marker_ranges[emission.shape] or {}) do
    local value = emissions.value(emission, field)
    if not range.is_counter and not (value and value >= range.low and value <= range.high) then
      table.insert(fields, field)
    end
  end
  return fields
end

---@param reference gaugerig.Reference
---@param emission gaugerig.Emission
---@return boolean is_news it is neither a measurement, nor something that keeps coming with no fault
function markers.is_news(reference, emission)
  local is_usual = (reference.shapes[emission.shape] or {}).gap_s or reference.by_shape[emission.shape]
  local is_page = emission.kind == "message" and emission.shape:find " after %d+$"
  return not is_usual and not is_page and emission.kind ~= "variables"
end

---@param is_measured table<string, true> by place, or by place and byte
---@param output gaugerig.Output
local function note_measured(is_measured, output)
  local place, offset, format = emissions.split(output.field)
  is_measured[output.field] = true
  for byte = offset or 1, offset and offset + string.packsize(format) - 1 or 0 do
    is_measured[("%d %d B"):format(place, byte)] = true
  end
end

---@param learned gaugerig.Habits
---@param outputs gaugerig.Output[] all that follow a quantity
---@param all_ramps gaugerig.Ramp[][]
---@return table<string, table<gaugerig.FieldKey, gaugerig.FieldRange>> by shape, those of the fields that could mark it
function markers.learn(learned, outputs, all_ramps)
  local ranges, is_measured = {}, {}
  for _, output in ipairs(outputs) do
    is_measured[output.shape] = is_measured[output.shape] or {}
    note_measured(is_measured[output.shape], output)
  end
  local function widen(shape, field, range)
    if (is_measured[shape] or {})[field] or not range.low then return end
    ranges[shape] = ranges[shape] or {}
    local old = ranges[shape][field] or range
    ranges[shape][field] = { low = math.min(old.low, range.low), high = math.max(old.high, range.high),
      is_counter = range.is_counter }
  end
  for shape, habit in pairs(learned.shapes) do
    for field, range in pairs(habit.ranges) do widen(shape, field, range) end
  end
  -- Some shapes come only away from rest.
  for _, ramp_list in ipairs(all_ramps) do
    for _, ramp in ipairs(ramp_list) do
      for _, step in ipairs(ramp.steps) do
        for shape, sighting in pairs(step.sightings) do
          for place, value in pairs(is_measured[shape] and not learned.shapes[shape] and sighting.last.numbers or {}) do
            widen(shape, place, { low = value, high = value })
          end
        end
      end
    end
  end
  return ranges
end

return markers
