-- Invariant: an output that shows a quantity shows its true value, over the whole range, in the unit that it claims.
local curves = require "gaugerig.check.outputs.curves"
local followers = require "gaugerig.check.learn.followers"
local labels = require "gaugerig.check.outputs.labels"
local notation = require "gaugerig.check.play.notation"
local quantities = require "gaugerig.check.learn.quantities"
local units = require "gaugerig.check.outputs.units"

---One output against one quantity.
---@class gaugerig.Showing
---@field output gaugerig.Output
---@field curve gaugerig.Curve
---@field quantity gaugerig.Quantity
---@field trusted gaugerig.Sample[]

---@alias gaugerig.Untruth { id: string, sample: gaugerig.Sample, why: string }

local WIDTHS = { 64, 32, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7 } -- widest first, since a narrower one explains it too
local LEAST_SHARE = 0.85
local NO_ESTIMATE = 0xFFFF

-- A label of the first family on a number that is exactly one of these is the wrong register, and no derived figure.
local confusions = {
  voltage = { temperature = true, percentage = true }, temperature = { voltage = true, percentage = true },
  percentage = { voltage = true }, current = { voltage = true, temperature = true },
}

---@param showing gaugerig.Showing
---@param unit gaugerig.Unit
---@return number tolerance that rounding explains
local function rounding(showing, unit)
  local source, is_temperature = showing.quantity.sources[1], showing.quantity.family == "temperature"
  local step = is_temperature and 0.3 or source and source.scale or 1
  return 1.01 * showing.output.resolution + step * math.abs(unit.scale)
end

---@param showing gaugerig.Showing
---@param unit gaugerig.Unit
---@param modulus number
---@return gaugerig.Sample? sample the wrapped one nearest to rest, if wrapping explains the output
local function wrapped_sample(showing, unit, modulus)
  local tolerance, rest = rounding(showing, unit), showing.quantity.rest
  local samples, explained_count, nearest = curves.without_clamps(showing.curve.samples), 0, nil
  for _, sample in ipairs(modulus >= 40 * tolerance and samples or {}) do
    local miss = sample.y - units.convert(unit, sample.x)
    local turns = math.floor(miss / modulus + 0.5)
    if math.abs(miss - turns * modulus) <= tolerance + 1e-6 * math.abs(sample.y) then
      explained_count = explained_count + 1
      local is_nearer = not nearest or math.abs(sample.x - rest) < math.abs(nearest.x - rest)
      if turns ~= 0 and is_nearer and (math.abs(turns) == 1 or not showing.curve.is_orderly) then nearest = sample end
    end
  end
  if #samples >= 4 and explained_count >= LEAST_SHARE * #samples then return nearest end
end

---@param showing gaugerig.Showing
---@return gaugerig.Untruth?
---@return number? length of one turn, in the quantity's unit
local function find_wrap(showing)
  local quantity, candidates = showing.quantity, followers.units_for(showing.quantity)
  local line = curves.typical_line(showing.curve.samples)
  if line and not showing.curve.line then table.insert(candidates, { scale = line.slope, offset = line.offset }) end
  for _, unit in ipairs(candidates) do
    local steps = { 1, 0.1, 0.01, 0.001, math.abs(unit.scale) * (quantity.sources[1] or { scale = 1 }).scale, 10, 1000 }
    for _, step in ipairs(steps) do
      for _, width in ipairs(WIDTHS) do
        local sample = wrapped_sample(showing, unit, step * 2.0 ^ width)
        if sample then
          local is_sign = units.convert(unit, sample.x) < 0 and sample.y > 0
          local why = is_sign and "A negative value is kept in an unsigned type of %d bits."
            or "The value overflows %d bits."
          return { id = quantity.word .. "_wraps", sample = sample, why = why:format(width) },
            step * 2.0 ^ width / math.abs(unit.scale)
        end
      end
    end
  end
end

---@param showing gaugerig.Showing
---@param formats string[] of string.unpack
---@return boolean is_misread the output is in proportion to the register's bytes, read in one of these ways
local function follows_bytes_as(showing, formats)
  for _, format in ipairs(#showing.trusted >= 8 and not showing.curve.is_orderly and formats or {}) do
    local misread = {}
    for index, sample in ipairs(showing.trusted) do
      local bytes = string.pack("<i8", quantities.number_for(showing.quantity.sources[1], sample.x))
      misread[index] = { x = string.unpack(format, bytes), y = sample.y }
    end
    table.sort(misread, function(a, b) return a.x < b.x end)
    if curves.line(misread, showing.output.resolution) then return true end
  end
  return false
end

---@param showing gaugerig.Showing
---@return gaugerig.Untruth?
local function find_swap(showing)
  local size_bytes = showing.quantity.sources[1].size_bytes
  -- With few digits, the low byte alone looks the same.
  local _, lowest, highest = curves.spread(showing.trusted)
  local is_coarse = highest - lowest <= 256 * showing.output.resolution
  if is_coarse and follows_bytes_as(showing, { "B", "b" }) then return nil end
  if not follows_bytes_as(showing, { ">I" .. size_bytes, ">i" .. size_bytes }) then return nil end
  return { id = "bytes_swapped", sample = showing.trusted[#showing.trusted // 2],
    why = "It takes the register's bytes in the wrong order: the low byte comes first." }
end

---@param showing gaugerig.Showing
---@param others gaugerig.Showing[] one of which may hold the rest of the value
---@return gaugerig.Untruth?
local function find_truncation(showing, others)
  for _, other in ipairs(others) do
    if other.curve.is_orderly and other.output.kind ~= "variables" then return nil end
  end
  if not (showing.quantity.sources[1] and follows_bytes_as(showing, { "B", "b" })) then return nil end
  return { id = showing.quantity.word .. "_wraps", sample = showing.trusted[#showing.trusted - 1],
    why = "It keeps only the low byte of the register." }
end

---@param showing gaugerig.Showing
---@return gaugerig.Sample[] samples that must be right, which leaves out a clamp that a product may well have
local function binding_samples(showing)
  local quantity, is_moving, list = showing.quantity, {}, {}
  for _, sample in ipairs(curves.without_clamps(showing.trusted)) do is_moving[sample] = true end
  for _, sample in ipairs(showing.trusted) do
    local is_everyday = sample.x >= quantity.everyday[1] and sample.x <= quantity.everyday[2] and showing.curve.returns
    local may_be_one_way = sample.y == 0 and (quantity.family == "current" or quantity.family == "charge")
    if is_moving[sample] or is_everyday and not may_be_one_way then table.insert(list, sample) end
  end
  return list
end

---@param showing gaugerig.Showing
---@param unit gaugerig.Unit
---@return gaugerig.Sample[] wrong samples
local function wrong_in(showing, unit)
  local quantity, line, wrong = showing.quantity, showing.curve.line, {}
  local is_signed = quantity.family == "current" or quantity.family == "charge"
  -- A margin above a limit, or the charge that is left, has the right slope and an offset of its own.
  local may_be_offset = line and (quantity.family == "voltage" or quantity.family == "charge")
  if may_be_offset and math.abs(math.abs(line.slope / unit.scale) - 1) < 0.02 then return wrong end
  for _, sample in ipairs(binding_samples(showing)) do
    local expected = units.convert(unit, sample.x)
    local miss = is_signed and math.abs(sample.y) - math.abs(expected) or sample.y - expected
    if math.abs(miss) > showing.output.resolution + followers.slack(quantity, sample.x) * math.abs(unit.scale) then
      table.insert(wrong, sample)
    end
  end
  return wrong
end

---@param showing gaugerig.Showing
---@param candidates gaugerig.Unit[]
---@return gaugerig.Unit unit the one that fits best
---@return gaugerig.Sample[] wrong
local function best_of(showing, candidates)
  local best, fewest
  for _, unit in ipairs(candidates) do
    local wrong = wrong_in(showing, unit)
    local line = showing.curve.line
    local has_slope = line and math.abs(line.slope / unit.scale - 1) < 0.02
    local is_better = not fewest or #wrong < #fewest or #wrong == #fewest and has_slope
    if is_better then best, fewest = unit, wrong end
  end
  return best, fewest
end

---@param unit gaugerig.Unit
---@param sample gaugerig.Sample
---@return string
local function should_be(unit, sample)
  return ("In %s it should be %s."):format(unit.name, notation.number(units.convert(unit, sample.x)))
end

---@param showing gaugerig.Showing
---@return gaugerig.Untruth?
local function find_bad_percentage(showing)
  local _, lowest, highest = curves.spread(showing.trusted)
  local actual = showing.curve.unit and (" It is in %s."):format(showing.curve.unit.name) or ""
  local function untruth(id, y, why)
    for _, sample in ipairs(showing.trusted) do
      if sample.y == y then return { id = id, sample = sample, why = why } end
    end
  end
  local is_own = showing.quantity.family == "percentage"
  local after, before = curves.first_reversal(showing.curve.samples, 30)
  if after and math.max(after.y, before.y) > 101 then
    return { id = showing.quantity.word .. "_wraps", sample = after.y > before.y and after or before,
      why = "The percentage goes past its end, and comes back at the other." }
  end
  local slack = math.max(math.min(3, (highest - lowest) / 4), 1.5 * showing.output.resolution)
  after = curves.first_reversal(showing.trusted, slack)
  if after then return { id = "reading_jumps", sample = after, why = "The percentage jumps the wrong way there." } end
  if highest > (is_own and 101 or 150) then
    return untruth("wrong_unit", highest, "Its label says %, and that is over 100." .. actual)
  end
  local is_whole_range = showing.trusted[#showing.trusted].x - showing.trusted[1].x > 80
  if is_own and is_whole_range and highest - lowest < 30 then
    return untruth("wrong_unit", highest, "Its label says %." .. actual)
  end
end

---@param showing gaugerig.Showing
---@return gaugerig.Untruth?
local function find_wrong_label(showing)
  local label, family, curve = showing.output.label, showing.quantity.family, showing.curve
  local claims_percent = label.units[1] and label.units[1].name == "%"
  local middle = showing.trusted[#showing.trusted // 2 + 1]
  local is_confused = curve.unit and #showing.output.curves == 1 and (confusions[label.family] or {})[family]
  if is_confused and not (claims_percent and middle.y <= 100) then
    return { id = "wrong_unit", sample = middle, why = ("Its label says %s, but it is %s, in %s."):format(
      label.units[1] and label.units[1].name or label.family, showing.quantity.title, curve.unit.name) }
  end
  local may_give_percent = family == "percentage" or family == "voltage" or family == "charge"
  if claims_percent then return may_give_percent and find_bad_percentage(showing) or nil end
  if label.family ~= family or not label.units[1] then return nil end

  local unit, wrong = best_of(showing, label.units)
  if not wrong[1] then return nil end
  local is_mostly_right = #wrong < #binding_samples(showing) / 2
  local actual = curve.unit and curve.unit.name ~= unit.name and (" It is in %s."):format(curve.unit.name) or ""
  local sample = wrong[(#wrong + 1) // 2]
  return { id = is_mostly_right and "reading_jumps" or "wrong_unit", sample = sample,
    why = should_be(unit, sample) .. (is_mostly_right and " Most other values are right." or actual) }
end

---@param line gaugerig.Line
---@return boolean is_odd it goes through 0, and its slope is no count of cells, step of a packet or power of two
local function has_odd_scale(line)
  if line.slope <= 0 or math.abs(line.offset / line.slope) > 100 then return false end
  for _, usual in ipairs { 1, 2, 3, 4, 5, 1 / 4, 1 / 8, 1 / 16, 1 / 25, 1 / 32, 1 / 40, 8, 16 } do
    local decades = math.log(line.slope / usual, 10)
    local miss = usual % 1 == 0 and decades - math.floor(decades + 0.5) or decades
    if math.abs(miss) < 0.015 then return false end
  end
  return true
end

---A number with no unit of its own may be any function of the quantity. These come so near a unit that one was meant.
---@param showing gaugerig.Showing
---@return gaugerig.Untruth?
local function find_near_miss(showing)
  local quantity, line, label = showing.quantity, showing.curve.line, showing.output.label
  local may_be_derived = label.units[1] or label.family and label.family ~= quantity.family
  if showing.curve.unit or may_be_derived or quantity.family == "percentage" then return nil end
  local unit, wrong = best_of(showing, followers.units_for(quantity))
  local right_count = #binding_samples(showing) - #wrong
  if wrong[1] and not showing.curve.is_orderly and right_count >= math.max(2 * #wrong, 5) then
    return { id = "reading_jumps", sample = wrong[1],
      why = should_be(unit, wrong[1]) .. " Most other values are right." }
  end
  if line and label.family == "voltage" and quantity.family == "voltage" and has_odd_scale(line) then
    local sample = showing.trusted[#showing.trusted // 2 + 1]
    return { id = "wrong_unit", sample = sample, why = "That is a voltage in no usual unit." }
  end
  -- A radio packet may add 40 or 100 degrees to keep a temperature positive, but not more.
  local is_far_off = line and quantity.family == "temperature" and math.abs(line.offset / line.slope) > 150
  for _, each in ipairs(is_far_off and units.of_family.temperature or {}) do
    if math.abs(line.slope / each.scale - 1) < 0.02 then
      local sample = showing.trusted[#showing.trusted // 2 + 1]
      return { id = "wrong_unit", sample = sample, why = "That fits no usual unit. " .. should_be(each, sample) }
    end
  end
end

---@param showing gaugerig.Showing
---@return gaugerig.Untruth?
local function find_unknown_time(showing)
  local quantity, output, last = showing.quantity, showing.output, showing.curve.samples[#showing.curve.samples]
  local is_unknown = quantity.family == "time" and quantity.sources[1].latest == NO_ESTIMATE and last.x == quantity.rest
  local is_printed = is_unknown and output.kind == "line" and type(output.field) == "number"
  local suffix = is_printed and labels.pieces(output.shape)[output.field + 1]:match "^ ?(%a*)"
  local claims_time = suffix and (suffix:find "^min" or suffix:find "^h")
  if not (claims_time and showing.curve.unit and last.y > 1000) then return nil end
  return { id = "false_reading", sample = last, why = "That value, 0xFFFF, means that the gauge has no estimate." }
end

---@param showing gaugerig.Showing
---@param others gaugerig.Showing[] of the same quantity
---@param turn number the length of one
---@return boolean is_part it is the lower part of a value, as minutes are beside hours, or a dump beside the value
local function is_lower_part(showing, others, turn)
  local output = showing.output
  for _, other in ipairs(others) do
    local is_whole = other ~= showing and other.output.kind ~= "variables" and other.curve.is_orderly
    local typical = is_whole and other.output.shape == output.shape and curves.typical_line(other.curve.samples)
    if typical and math.abs(math.abs(typical.slope) * turn - 1) < 0.35 then return true end
    if is_whole and other.curve.unit and not output.label.family then return true end
  end
  return false
end

---A variable may well hold a raw or a scaled value. It is judged only if it claims a unit, and nothing shows it better.
---@param showing gaugerig.Showing
---@param others gaugerig.Showing[]
---@return boolean
local function is_judged(showing, others)
  local output, line = showing.output, showing.curve.line
  if output.kind == "pin" or output.label.is_raw then return false end
  if output.kind ~= "variables" or output.is_watched then return true end
  local unit = output.label.units[1]
  local doublings = unit and line and math.log(math.abs(line.slope / unit.scale), 2)
  if not unit or doublings and doublings > 0.5 and math.abs(doublings - math.floor(doublings + 0.5)) < 0.03 then
    return false
  end
  for _, other in ipairs(others) do
    local claims_unit = other.output.kind ~= "variables" or other.output.label.units[1]
    local is_better = other ~= showing and claims_unit and other.curve.unit and not find_wrong_label(other)
    if is_better then return false end
  end
  return true
end

---@param showing gaugerig.Showing
---@param others gaugerig.Showing[]
---@return gaugerig.Untruth?
local function judge(showing, others)
  if not is_judged(showing, others) then return nil end
  local wrap, turn = find_wrap(showing)
  -- Nothing says whether bytes are signed, or what their unit is.
  local is_bytes = type(showing.output.field) == "string"
  local may_be_signed = is_bytes and (showing.curve.line or showing.quantity.steps[1] < 0)
  if is_bytes and (not wrap or may_be_signed) then return not wrap and find_truncation(showing, others) or nil end
  if wrap then return not is_lower_part(showing, others, turn) and wrap or nil end
  -- What lies between the cell and an analogue input is not known.
  if not showing.quantity.sources[1] then return nil end
  local is_part = is_lower_part(showing, others, 1000) and not showing.curve.is_orderly and showing.output.label.family
  local misread = find_swap(showing) or find_truncation(showing, others) or find_unknown_time(showing)
  if misread or is_part or not (showing.curve.returns or showing.curve.line) then return misread end
  return find_wrong_label(showing) or find_near_miss(showing)
end

---@param showing gaugerig.Showing
---@param untruth gaugerig.Untruth
---@return gaugerig.Finding
local function finding_of(showing, untruth)
  local quantity, sample, source = showing.quantity, untruth.sample, showing.quantity.sources[1]
  local value = sample.y == math.huge and "no number" or notation.number(sample.y)
  local output = showing.output
  local shown = output.kind == "line" and type(output.field) == "number"
    and ('it prints "%s", in which %s'):format(sample.text, output.label.name and ('"%s"'):format(output.label.name)
      or "the " .. quantity.word:gsub("_", " "))
    or output.name
  local subject = quantity.chip .. "." .. (source and source.register or quantity.name)
  return { id = untruth.id, subject = subject, cause = subject, site = source and source.site,
    text = ("With %s at %s %s, %s is %s. %s"):format(quantity.title, notation.number(sample.x), quantity.unit, shown,
      value, untruth.why) }
end

---@param outputs gaugerig.Output[]
---@param all gaugerig.Quantity[]
---@return gaugerig.Finding[] findings at most one for each quantity
return function(outputs, all)
  local findings = {}
  for place, quantity in ipairs(all) do
    local showings = {}
    for _, output in ipairs(outputs) do
      for _, curve in ipairs(output.curves) do
        local trusted = curves.within(curve.samples, table.unpack(quantity.trusted))
        if curve.quantity == place then
          table.insert(showings, { output = output, curve = curve, quantity = quantity, trusted = trusted })
        end
      end
    end
    for _, showing in ipairs(showings) do
      local untruth = judge(showing, showings)
      if untruth then
        table.insert(findings, finding_of(showing, untruth))
        break
      end
    end
  end
  return findings
end
