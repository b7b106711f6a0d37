-- Does the firmware use a reply whose CRC is wrong? If it rejects it, what was in the reply can make no difference.
local Play = require "gaugerig.check.play"
local lines = require "gaugerig.check.lines"
local names = require "gaugerig.names"
local points = require "gaugerig.check.points"
local recording = require "gaugerig.report.html.recording"

---@param subject gaugerig.Subject
---@param reference gaugerig.Reference
---@param point gaugerig.Point
---@param offset integer in the reply
---@param bit integer
---@return { output: string, writes: string, watched: string }? nil if the fault did not fire
local function run_with_flip(subject, reference, point, offset, bit)
  local fault = points.fault(point, "flip_bit", points.first_reply_byte(point) + offset)
  fault.bit = bit
  local play <close> = Play.new(subject, { fault })
  local step_s = reference.period_s / 4
  if not play:run_until(reference.length_s, step_s, function() return play.faults[1]:fired() > 0 end) then
    return nil
  end
  for _ = 1, 10 do play:run(step_s) end
  local writes = {}
  for index, write in ipairs(play.writes) do
    writes[index] = ("%s = %s"):format(write.register or write.chip, write.value or table.concat(write.written, " "))
  end
  return { output = play.fw:output(), writes = table.concat(writes, "\n"), watched = table.concat(play.watched, "\n") }
end

---Lines that only log a frame: those that a wrong CRC brings out, and those that show the CRC.
---@param subject gaugerig.Subject
---@param reference gaugerig.Reference
---@param point gaugerig.Point
---@return table<string, any> shapes
local function log_shapes(subject, reference, point)
  local shapes = setmetatable({}, { __index = reference.unsteady })
  local first = point.reply_count > 2 and run_with_flip(subject, reference, point, 2, 0)
  local second = first and run_with_flip(subject, reference, point, 2, 4)
  if not second then return shapes end
  for shape in pairs(lines.differing(first.output, second.output, {})) do shapes[shape] = true end
  for shape in pairs(lines.shapes(first.output)) do
    shapes[shape] = shapes[shape] or not reference.shapes[shape] or nil
  end
  return shapes
end

---@param subject gaugerig.Subject
---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@return gaugerig.Outcome
return function(subject, reference, case)
  local point = case.corrupt
  local first, second = run_with_flip(subject, reference, point, 0, 4), run_with_flip(subject, reference, point, 1, 3)
  if not (first and second) then return { reached = false } end
  for _, way in ipairs { { "output", "prints" }, { "writes", "writes" }, { "watched", "holds" } } do
    local key = way[1]
    local differing = first[key] ~= second[key]
      and lines.differing(first[key], second[key],
        key == "output" and recording.without(log_shapes, subject, reference, point) or {})
    local shape = differing and names.keys(differing)[1]
    if shape then
      return { reached = true, finding = { id = "uses_corrupt_data",
        text = ('It uses a reply whose CRC is wrong: it then %s "%s".'):format(way[2], differing[shape]) } }
    end
  end
  return { reached = true }
end
