-- Invariant: firmware rejects a corrupt reply, and so what was in that reply can make no difference to any output.
local Play = require "gaugerig.check.play"
local curves = require "gaugerig.check.outputs.curves"
local emissions = require "gaugerig.check.outputs.emissions"
local names = require "gaugerig.names"
local notation = require "gaugerig.check.play.notation"
local points = require "gaugerig.check.play.points"
local quantities = require "gaugerig.check.learn.quantities"
local ramps = require "gaugerig.check.learn.ramps"
local recording = require "gaugerig.report.html.recording"

---What one run gave out. Each deed is a phrase such as 'prints "mv=3832"', and belongs to a shape.
---@class gaugerig.Deeds
---@field shapes table<string, string> by deed
---@field values table<gaugerig.Output, number[]> of the variables that hold measurements
---@field site integer[]

-- A small change and larger ones, so that some pass a test of plausibility and some cross a threshold.
local DATA_FLIPS = { { 0, 4 }, { 1, 3 }, { 1, 1 }, { 0, 5 } }
local CRC_FLIPS = { { 2, 0 }, { 2, 4 } }

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@return gaugerig.Deeds
local function deeds_of(play, reference)
  local deeds, change_counts = { shapes = {}, values = {}, site = select(2, play.probe:first_strike()) }, {}
  for _, entry in ipairs(play.entries) do
    local emission = emissions.of(entry, play.subject.variables)[1]
    local kind = emission and emission.kind
    for _, output in ipairs(kind == "variables" and reference.by_shape[emission.shape] or {}) do
      deeds.values[output] = deeds.values[output] or {}
      table.insert(deeds.values[output], emissions.value(emission, output.field) or 0)
    end
    if kind == "pin" then
      change_counts[emission.shape] = (change_counts[emission.shape] or 0) + 1
      deeds.shapes[("sets %s to %d\0%d"):format(emission.text, emission.numbers[1], change_counts[emission.shape])] =
        emission.shape
    elseif kind == "line" or kind == "message" then
      deeds.shapes[(kind == "line" and 'prints "%s"' or "writes %s"):format(emission.text)] = emission.shape
    end
  end
  for _, write in ipairs(play.probe:writes()) do
    local value = write.value and ("0x%04X"):format(write.value & 0xFFFFFFFF) or table.concat(write.written, " ")
    local deed = ("writes %s to %s"):format(value, notation.register(play:chip(write.chip), write.register))
    deeds.shapes[deed] = "\0write"
  end
  return deeds
end

---Firmware may give a quantity out only when it is low or high, so the test then takes place there.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param point gaugerig.Point
local function go_where_it_shows(play, reference, point)
  local found
  for _, output in ipairs(reference.measurements) do
    local quantity = reference.quantities[output.curves[1].quantity]
    local is_sent = output.kind == "line" or output.kind == "message"
    if is_sent and quantity.chip == point.chip and (quantity.sources[1] or {}).register == point.register then
      if output.rest then return end
      found = found or output.curves[1]
    end
  end
  local quantity = found and reference.quantities[found.quantity]
  local samples = found and curves.within(found.samples, table.unpack(quantity.trusted))
  if found then quantities.set(play, quantity, samples[(#samples + 1) // 2].x) end
end

---@param reference gaugerig.Reference
---@param point gaugerig.Point
---@param flip integer[] the offset in the reply, and the bit
---@param is_lasting boolean
---@return gaugerig.Deeds? nil if the fault did not strike
local function run_with_flip(reference, point, flip, is_lasting)
  local byte = points.first_reply_byte(point) + math.min(flip[1], point.reply_count - 1)
  local fault = points.fault(point, "flip_bit", byte)
  fault.bit, fault.times = flip[2], is_lasting and "forever" or nil
  local play <close> = Play.new(reference.subject, { fault })
  go_where_it_shows(play, reference, point)
  if not play:run_to_strike(reference.length_s) then return nil end
  play.effort_per_s, play.samples_variables = reference.effort_per_s, reference.uses_variables
  local end_s = math.max(play:now_s(), reference.warm_s) + ramps.dwell(reference, {})
  for _ = 1, 8 do play:run(0.37 * reference.period_s) end
  play:run(math.max(end_s - play:now_s(), 0))
  return deeds_of(play, reference)
end

---@param deeds gaugerig.Deeds
---@param others gaugerig.Deeds
---@param is_ignored table<string, true> by shape
---@return string[] deeds that the others lack
local function only_in(deeds, others, is_ignored)
  local list = {}
  for deed, shape in pairs(deeds.shapes) do
    if not others.shapes[deed] and not is_ignored[shape] then table.insert(list, deed) end
  end
  table.sort(list)
  return list
end

---A variable may hold the reply before it is checked, so all that follow a quantity must differ, or a watched one.
---@param reference gaugerig.Reference
---@param deeds gaugerig.Deeds
---@param others gaugerig.Deeds
---@return string? deed
local function changed_variable(reference, deeds, others)
  local deed_by_quantity, is_held = {}, {}
  for _, output in ipairs(reference.measurements) do
    local place, deed = output.curves[1].quantity, nil
    for index, value in ipairs(deeds.values[output] or {}) do
      local other = (others.values[output] or {})[index]
      if other and other ~= value then deed = deed or ("sets %s to %s"):format(output.name, notation.number(value)) end
    end
    if deed and output.is_watched then return deed end
    if deeds.values[output] then deed_by_quantity[place], is_held[place] = deed, is_held[place] or not deed end
  end
  for _, place in ipairs(names.keys(deed_by_quantity)) do
    if not is_held[place] then return deed_by_quantity[place] end
  end
end

---Shapes that prove nothing: those that differ between equal runs, and lines that only log a frame. A wrong CRC alone
---brings such a line out, or changes it.
---@param reference gaugerig.Reference
---@param point gaugerig.Point
---@param is_lasting boolean
---@param first gaugerig.Deeds of the first data flip
---@return table<string, true>
local function log_shapes(reference, point, is_lasting, first)
  local shapes = {}
  local function add_differing(one, other)
    for _, deed in ipairs(one and other and only_in(one, other, {}) or {}) do shapes[one.shapes[deed]] = true end
  end
  add_differing(first, run_with_flip(reference, point, DATA_FLIPS[1], is_lasting))
  local bad_crc = point.reply_count > 2 and run_with_flip(reference, point, CRC_FLIPS[1], is_lasting)
  if not bad_crc or not reference.chips[point.chip].has_crc then return shapes end
  add_differing(bad_crc, run_with_flip(reference, point, CRC_FLIPS[2], is_lasting))
  local function is_complaint(_, shape)
    return not (reference.shapes[shape] or reference.by_shape[shape] or reference.claims[shape] or shape:find "^%z")
  end
  for _, shape in pairs(bad_crc.shapes) do
    -- The bytes in a complaint can give it many shapes.
    if is_complaint(nil, shape) then return setmetatable(shapes, { __index = is_complaint }) end
  end
  return shapes
end

---@param reference gaugerig.Reference
---@param point gaugerig.Point
---@param is_lasting boolean
---@return gaugerig.Deeds? first nil if the fault did not strike
---@return string? deed that depends on the corrupt data
local function compare_flips(reference, point, is_lasting)
  local first, is_log = run_with_flip(reference, point, DATA_FLIPS[1], is_lasting), nil
  for index = 2, first and #DATA_FLIPS or 0 do
    local other = run_with_flip(reference, point, DATA_FLIPS[index], is_lasting) or first
    local deed = changed_variable(reference, other, first)
    if only_in(other, first, {})[1] or only_in(first, other, {})[1] then
      is_log = is_log or recording.without(log_shapes, reference, point, is_lasting, first)
      -- Without a CRC, only a measurement counts: firmware that reads twice may well log both values.
      if not reference.chips[point.chip].has_crc then
        setmetatable(is_log, { __index = function(_, shape) return not reference.by_shape[shape] end })
      end
      local of_first = only_in(first, other, is_log)[1]
      deed = only_in(other, first, is_log)[1] or of_first or deed
      -- The report plots the last run.
      if deed and deed == of_first and recording.is_enabled() then
        run_with_flip(reference, point, DATA_FLIPS[1], is_lasting)
      end
    end
    if deed then return first, deed:match "^%Z*" end
  end
  return first
end

---@param reference gaugerig.Reference
---@param point gaugerig.Point
---@return gaugerig.Outcome
return function(reference, point)
  local has_crc = reference.chips[point.chip].has_crc
  local first, deed = compare_flips(reference, point, false)
  -- A filter or a count of confirmations hides one corrupt reply, but not many.
  if first and not deed and has_crc then deed = select(2, compare_flips(reference, point, true)) end
  local outcome = { reached = first ~= nil, findings = {} }
  if deed and has_crc then
    outcome.findings[1] = { id = "uses_corrupt_data", subject = point.chip .. "." .. (point.register or "reply"),
      site = first.site, text = ("It uses a reply whose CRC is wrong: it then %s."):format(deed) }
  elseif deed then
    outcome.gap = { what = ("corrupt data from the %s, which has no CRC: the firmware takes each reply as it comes")
      :format(point.chip), cure = "Read each measurement until two replies agree" }
  end
  return outcome
end
