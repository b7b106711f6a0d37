-- Finds in the ramps which outputs follow which quantity, and by what function.
local curves = require "gaugerig.check.outputs.curves"
local emissions = require "gaugerig.check.outputs.emissions"
local labels = require "gaugerig.check.outputs.labels"
local names = require "gaugerig.names"
local ramps = require "gaugerig.check.learn.ramps"
local units = require "gaugerig.check.outputs.units"

local followers = {}

---How one output follows one quantity.
---@class gaugerig.Curve
---@field quantity integer its place in the list
---@field samples gaugerig.Sample[] in order of x
---@field line gaugerig.Line? where the quantity is trusted
---@field unit gaugerig.Unit? a usual one, which that line gives
---@field is_orderly boolean it is a line, or only ever goes one way
---@field returns boolean it came back to its value at rest, so it is no record of an extreme

---One number, byte, pin or variable.
---@class gaugerig.Output
---@field kind string of emission
---@field shape string
---@field field gaugerig.FieldKey
---@field name string
---@field label gaugerig.Label
---@field resolution number
---@field rest number? its value at rest, if it shows then
---@field is_watched boolean?
---@field is_global boolean?
---@field curves gaugerig.Curve[]

local SLOPE_TOLERANCE = 0.06

---@param quantity gaugerig.Quantity
---@return gaugerig.Unit[] the usual ones, and those of its registers
function followers.units_for(quantity)
  local list = { table.unpack(units.of_family[quantity.family]) }
  for _, source in ipairs(quantity.sources) do
    table.insert(list, { name = source.unit or "counts", family = quantity.family, scale = 1 / source.scale,
      offset = -source.offset })
  end
  local is_signed = quantity.family == "current" or quantity.family == "charge"
  for index = 1, is_signed and #list or 0 do
    local unit = list[index]
    table.insert(list, { name = unit.name .. ", with discharge positive", family = unit.family, scale = -unit.scale,
      offset = -unit.offset })
  end
  return list
end

---@param quantity gaugerig.Quantity
---@param x number
---@return number error that calibration, rounding or a dead band may explain, in the quantity's unit
function followers.slack(quantity, x)
  if quantity.family == "temperature" then return 0.9 end
  if quantity.family == "voltage" then return 0.025 * x end
  if quantity.family == "percentage" then return 2 end
  return SLOPE_TOLERANCE * math.abs(x) + (quantity.family == "current" and 12 or 1)
end

---@param line gaugerig.Line
---@param quantity gaugerig.Quantity
---@param resolution number
---@return gaugerig.Unit?
local function unit_of(line, quantity, resolution)
  local x = (quantity.everyday[1] + quantity.everyday[2]) / 2
  for _, unit in ipairs(followers.units_for(quantity)) do
    local miss = math.abs(line.slope * x + line.offset - units.convert(unit, x))
    local has_slope = math.abs(line.slope / unit.scale - 1) <= SLOPE_TOLERANCE
    if has_slope and miss <= resolution + followers.slack(quantity, x) * math.abs(unit.scale) then return unit end
  end
end

---@param samples gaugerig.Sample[]
---@param quantity gaugerig.Quantity
---@param slack number
---@return boolean
local function goes_one_way(samples, quantity, slack)
  if select(3, curves.spread(samples)) == math.huge then return false end
  if not curves.first_reversal(samples, slack) then return true end
  -- Firmware may show a current's size, and its direction apart.
  return quantity.family == "current" and not curves.first_reversal(curves.within(samples, -math.huge, 0), slack)
    and not curves.first_reversal(curves.within(samples, 0, math.huge), slack)
end

---@param ramp_list gaugerig.Ramp[]
---@param shape string
---@param field gaugerig.FieldKey
---@return gaugerig.Sample[] samples
---@return number resolution
local function samples_of(ramp_list, shape, field)
  local samples, resolution = {}, nil
  for way, ramp in ipairs(ramp_list) do
    for index, step in ipairs(ramp.steps) do
      local sighting = step.sightings[shape]
      local y = (way == 1 or index > 1) and ramps.value(sighting, field)
      if y then
        table.insert(samples, { x = step.x, y = y, text = sighting.last.text })
        resolution = math.min(resolution or 1, sighting.last.resolutions[field] or 1)
      end
    end
  end
  table.sort(samples, function(a, b) return a.x < b.x end)
  return samples, type(field) == "string" and field:find "f$" and 1e-3 or resolution
end

---@param ramp_list gaugerig.Ramp[]
---@param shape string
---@param field gaugerig.FieldKey
---@param slack number
---@return boolean? returns nil if no ramp tells
local function comes_back(ramp_list, shape, field, slack)
  local returns
  for _, ramp in ipairs(ramp_list) do
    local first = ramp.back and ramp.steps[1].sightings[shape]
    if first and ramp.back.sightings[shape] then
      local before, after = ramps.value(first, field), ramps.value(ramp.back.sightings[shape], field)
      if not (before and after and math.abs(after - before) <= slack) then return false end
      returns = true
    end
  end
  return returns
end

---A counter or a time stamp changes too, but it is in no proportion to the steps, does not come back, and
---changes at rest as well.
---@param ramp_list gaugerig.Ramp[]
---@param quantity gaugerig.Quantity
---@param emission gaugerig.Emission one of the shape
---@param field gaugerig.FieldKey
---@param at_rest gaugerig.ShapeHabit?
---@return gaugerig.Curve?
---@return number? resolution
local function curve_of(ramp_list, quantity, emission, field, at_rest)
  local samples, resolution = samples_of(ramp_list, emission.shape, field)
  local trusted = curves.within(samples, table.unpack(quantity.trusted))
  local count, lowest, highest = curves.spread(trusted)
  if count < 2 then return nil end
  local slack = highest - lowest < math.huge and 0.02 * (highest - lowest) or 0
  local returns = comes_back(ramp_list, emission.shape, field, math.max(slack, count > 6 and resolution or 0))
  local line = curves.line(trusted, resolution)
  local range = at_rest and at_rest.ranges[field]
  local moves_at_rest = range and range.high - range.low > (highest - lowest) / 4
  if moves_at_rest and not (line and returns) or returns == false and type(field) == "string" then return nil end
  -- A pin may latch, or may have switched the product off.
  if not (line or returns or emission.kind == "pin" or returns == nil and count > 2) then return nil end
  local is_monotone = returns == true and goes_one_way(trusted, quantity, slack)
  local is_orderly = line ~= nil or emission.kind == "pin" or is_monotone
  return { samples = samples, line = line, unit = line and unit_of(line, quantity, resolution), is_orderly = is_orderly,
    returns = returns ~= false }, resolution
end

---@param emission gaugerig.Emission
---@param field gaugerig.FieldKey
---@param subject gaugerig.Subject
---@param learned gaugerig.Habits
---@return gaugerig.Output
local function new_output(emission, field, subject, learned)
  local output = { kind = emission.kind, shape = emission.shape, field = field, label = { units = {} }, curves = {} }
  local place, offset, format = emissions.split(field)
  if emission.kind == "variables" then
    local variable = subject.variables[place]
    output.name, output.is_watched = "the variable " .. variable.name, variable.is_watched
    output.is_global = variable.is_global
    output.label = labels.of_name(variable.name:match "[^.:]*$")
  elseif emission.kind == "pin" then
    output.name = emission.text
  elseif offset then
    local last = offset + string.packsize(format) - 1
    output.name = ("%s of %s"):format(last > offset and ("bytes %d to %d"):format(offset, last) or "byte " .. offset,
      emission.kind == "line" and ('"%s"'):format(emission.template) or "the write " .. emission.shape:match "^[^:]*")
  else
    output.label = labels.in_line(emission.shape, place, learned.headings)
    output.name = output.label.name or ('number %d of "%s"'):format(place, emission.template)
  end
  return output
end

---@param output gaugerig.Output a view of bytes
---@return number[] ranks lower is likelier to be the field that the firmware meant
local function ranks_of(output)
  local _, offset, format = emissions.split(output.field)
  local curve = output.curves[1]
  local is_noise = not curve.is_orderly and format == "B"
  return { is_noise and 1 or 0, -curves.spread(curve.samples), curve.line and 0 or 1, #output.curves,
    string.packsize(format), curve.unit and 0 or 1, offset, format:byte(-2, -2) or 0, format:byte() }
end

---Of the ways to read the same bytes, keeps the one that follows best.
---@param outputs gaugerig.Output[] of one shape
---@return gaugerig.Output[]
local function without_overlaps(outputs)
  local kept, views, ranks, is_taken = {}, {}, {}, {}
  for _, output in ipairs(outputs) do
    local _, offset, format = emissions.split(output.field)
    local curve = output.curves[1]
    if not offset then
      table.insert(kept, output)
    elseif format == "<f" then
      views[#views + 1], ranks[output] = curve.unit and output or nil, ranks_of(output)
    elseif curve.line or format == "B" or curves.is_mostly_line(curve.samples, output.resolution) then
      table.insert(views, output)
      ranks[output] = ranks_of(output)
    end
  end
  table.sort(views, function(a, b)
    for index, rank in ipairs(ranks[a]) do
      if rank ~= ranks[b][index] then return rank < ranks[b][index] end
    end
    return a.field < b.field
  end)
  for _, output in ipairs(views) do
    local place, offset, format = emissions.split(output.field)
    local is_free, last = true, offset + string.packsize(format) - 1
    for byte = offset, last do is_free = is_free and not is_taken[place .. " " .. byte] end
    for byte = offset, is_free and last or 0 do is_taken[place .. " " .. byte] = true end
    if is_free then table.insert(kept, output) end
  end
  return kept
end

---@class gaugerig.SeenShape
---@field emission gaugerig.Emission one of them
---@field is_hex table<integer, true>
---@field varies table<integer, true> by the quantity's place
---@field step_counts table<integer, integer> likewise

---@param all_ramps gaugerig.Ramp[][] for each quantity
---@return table<string, gaugerig.SeenShape>
local function survey_shapes(all_ramps)
  local shapes = {}
  for place, ramp_list in ipairs(all_ramps) do
    local first_texts = {}
    for _, ramp in ipairs(ramp_list) do
      for _, step in ipairs(ramp.steps) do
        for shape, sighting in pairs(step.sightings) do
          shapes[shape] = shapes[shape] or { emission = sighting.last, is_hex = {}, varies = {}, step_counts = {} }
          shapes[shape].step_counts[place] = (shapes[shape].step_counts[place] or 0) + 1
          emissions.note_hex(sighting.last, shapes[shape].is_hex)
          first_texts[shape] = first_texts[shape] or sighting.last
          if sighting.last ~= first_texts[shape] then shapes[shape].varies[place] = true end
        end
      end
    end
  end
  return shapes
end

---@param learned gaugerig.Habits
---@param quantity gaugerig.Quantity
---@param shape string
---@param step_count integer at which it came
---@return boolean can_tell false for a heartbeat, and for a summary of more than one step
local function can_tell(learned, quantity, shape, step_count)
  local habit = learned.shapes[shape]
  if not (habit and habit.gap_s) or habit.kind == "variables" then return true end
  local is_of_one_read = not quantity.gap_s or habit.gap_s <= 1.1 * quantity.gap_s
  local dwell_s = ramps.dwell(learned, quantity)
  local is_brought_on = habit.gap_s > 2 * dwell_s and step_count >= 0.8 * #quantity.steps
  return habit.kind ~= "pin" and (is_of_one_read or is_brought_on or 4.4 * habit.gap_s <= dwell_s)
end

---@param plan gaugerig.RampPlan
---@param all_ramps gaugerig.Ramp[][] for each quantity
---@return gaugerig.Output[]
function followers.find(plan, all_ramps)
  local list, shapes = {}, survey_shapes(all_ramps)
  for _, shape in ipairs(names.keys(shapes)) do
    local seen, outputs = shapes[shape], {}
    for _, field in ipairs(emissions.fields(seen.emission, seen.is_hex)) do
      local output
      for place, quantity in ipairs(plan.all) do
        local is_worth_a_look = seen.varies[place] and can_tell(plan.learned, quantity, shape, seen.step_counts[place])
        local curve, resolution
        if is_worth_a_look then
          curve, resolution = curve_of(all_ramps[place], quantity, seen.emission, field, plan.learned.shapes[shape])
        end
        if curve then
          output = output or new_output(seen.emission, field, plan.subject, plan.learned)
          local first_step = all_ramps[place][1].steps[1]
          output.rest = output.rest or first_step and ramps.value(first_step.sightings[shape], field)
          output.resolution, curve.quantity = resolution, place
          table.insert(output.curves, curve.line and 1 or #output.curves + 1, curve)
        end
      end
      outputs[#outputs + 1] = output
    end
    outputs = without_overlaps(outputs)
    table.move(outputs, 1, #outputs, #list + 1, list)
  end
  return list
end

---@param output gaugerig.Output
---@return boolean is_measurement it follows each of its quantities in an orderly way
function followers.is_orderly(output)
  for _, curve in ipairs(output.curves) do
    if not curve.is_orderly then return false end
  end
  return true
end

---@param output gaugerig.Output
---@param all gaugerig.Quantity[]
---@return string text such as "v: cell voltage, in V"
function followers.describe(output, all)
  local titles = {}
  for index, curve in ipairs(output.curves) do titles[index] = all[curve.quantity].title end
  local unit = #titles == 1 and output.curves[1].unit
  return ("%s: %s%s"):format(output.name, table.concat(titles, " and "), unit and ", in " .. unit.name or "")
end

return followers
