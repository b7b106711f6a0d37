-- Invariant: the firmware shows each everyday value that the chip gives it, and goes on following the chip.
local names = require "gaugerig.names"
local notation = require "gaugerig.check.play.notation"
local quantities = require "gaugerig.check.learn.quantities"
local ramps = require "gaugerig.check.learn.ramps"

local coverage = {}

---@param quantity gaugerig.Quantity
---@param id string
---@param text string
---@return gaugerig.Finding
local function finding_of(quantity, id, text)
  local subject = quantity.chip .. "." .. quantity.sources[1].register
  return { id = id, subject = subject, cause = subject, text = text, site = quantity.sources[1].site }
end

---@param step gaugerig.Step
---@param is_polling boolean
---@return table<string, gaugerig.Emission> by shape
local function usual_lines(step, is_polling)
  local lines = {}
  for shape, sighting in pairs(step.sightings) do
    if sighting.last.kind == "line" and (sighting.is_lasting or not is_polling) then lines[shape] = sighting.last end
  end
  return lines
end

---@param lines table<string, gaugerig.Emission>
---@param others table<string, gaugerig.Emission>
---@param needs_number boolean?
---@return gaugerig.Emission? line one that the others lack
local function first_only_in(lines, others, needs_number)
  for _, shape in ipairs(names.keys(lines)) do
    if not others[shape] and (lines[shape].count > 0 or not needs_number) then return lines[shape] end
  end
end

---@param quantity gaugerig.Quantity
---@param step gaugerig.Step
---@return boolean
local function is_everyday(quantity, step) return step.x >= quantity.everyday[1] and step.x <= quantity.everyday[2] end

---@param line gaugerig.Emission
---@param usual gaugerig.Emission
---@return boolean has_lost it is the usual line with printf's word for a float that is no number
local function has_lost_number(line, usual)
  local mended = line.template:lower():gsub("%-?%f[%a]nan", "#"):gsub("%-?%f[%a]inf", "#"):gsub(" ", "")
  return mended == usual.template:lower():gsub(" ", "")
end

---@param quantity gaugerig.Quantity
---@param ramp_list gaugerig.Ramp[]
---@return gaugerig.Finding?
function coverage.find_stall(quantity, ramp_list)
  for _, ramp in ipairs(ramp_list) do
    local last = ramp.steps[#ramp.steps]
    if ramp.has_stalled and is_everyday(quantity, last) then
      return finding_of(quantity, "stalls_after_normal_use",
        ("Once it has read %s at %s %s, it never reads it again, even when that is back at %s %s."):format(
          quantity.title, notation.number(last.x), quantity.unit, notation.number(quantity.rest), quantity.unit))
    end
  end
end

---The firmware takes a value for an error if it then prints just what it prints when the read fails.
---@param plan gaugerig.RampPlan
---@param quantity gaugerig.Quantity
---@param ramp_list gaugerig.Ramp[]
---@return gaugerig.Finding?
function coverage.find_rejection(plan, quantity, ramp_list)
  local is_polled, on_error = quantity.gap_s ~= nil, nil
  for _, ramp in ipairs(quantity.sources[1] and ramp_list or {}) do
    for _, step in ipairs(ramp.steps) do
      local at_rest, lines = usual_lines(ramp.steps[1], is_polled), usual_lines(step, is_polled)
      local lost = is_everyday(quantity, step) and first_only_in(at_rest, lines, true)
      local new = first_only_in(lines, at_rest)
      if lost and (new or quantities.is_ambient(quantity) and (step.is_read or not is_polled)) then
        on_error = on_error or usual_lines(ramps.unreadable(plan, quantity), is_polled)
        local is_as_on_error = first_only_in(at_rest, on_error, true) and not first_only_in(lines, on_error)
        if is_as_on_error then
          return finding_of(quantity, "rejects_valid_reading",
            ('With %s at %s %s, the read succeeds, but it acts as if it had failed: it prints %s in place of "%s".')
              :format(quantity.title, notation.number(step.x), quantity.unit,
                new and ('"%s"'):format(new.text) or "nothing", lost.text))
        elseif new and has_lost_number(new, lost) then
          return finding_of(quantity, "reading_jumps", ('With %s at %s %s, it prints "%s" in place of a number.')
            :format(quantity.title, notation.number(step.x), quantity.unit, new.text))
        end
      end
    end
  end
end

---@param output gaugerig.Output
---@return boolean is_record its name says that it keeps an extreme
local function is_named_extreme(output)
  local name = (output.label.name or ""):lower() .. " " .. (output.kind == "line" and output.shape:lower() or "")
  for _, word in ipairs { "min", "max", "peak", "low", "high" } do
    if name:find("%f[%a]" .. word) then return true end
  end
  return false
end

---@param outputs gaugerig.Output[]
---@param place integer
---@param rest number
---@return table<integer, gaugerig.Output> by -1 and 1, one that follows the quantity that way from rest
local function followers_each_way(outputs, place, rest)
  local by_way = {}
  for _, output in ipairs(outputs) do
    for _, curve in ipairs(output.kind ~= "variables" and output.kind ~= "pin" and output.curves or {}) do
      for _, sample in ipairs(curve.quantity == place and curve.samples or {}) do
        if sample.x ~= rest and sample.y ~= output.rest then by_way[sample.x < rest and -1 or 1] = output end
      end
    end
  end
  return by_way
end

---An output that follows only upwards, or only downwards, has missed half of what the cell does. Products often keep a
---state of charge from rising, and show a current in one direction.
---@param quantity gaugerig.Quantity
---@param place integer
---@param outputs gaugerig.Output[]
---@param ramp_list gaugerig.Ramp[]
---@return gaugerig.Finding?
function coverage.find_one_way(quantity, place, outputs, ramp_list)
  local by_way = followers_each_way(outputs, place, quantity.rest)
  local output = by_way[-1] or by_way[1]
  local is_judged = quantity.family == "voltage" or quantity.family == "temperature"
    or quantity.family == "percentage" and by_way[1]
  local missed = is_judged and output and not (by_way[-1] and by_way[1]) and ramp_list[by_way[1] and 1 or 2]
  if not (missed and ramp_list[2] and quantity.sources[1] and #missed.steps > 5) then return nil end
  if not (output.rest and output.curves[1].unit) or is_named_extreme(output) then return nil end
  return finding_of(quantity, "frozen_reading",
    ("When %s %s, %s follows it. When it %s, from %s to %s %s, nothing does."):format(
      quantity.title, by_way[1] and "rises" or "falls", output.name, by_way[1] and "falls" or "rises",
      notation.number(quantity.rest), notation.number(missed.steps[#missed.steps].x), quantity.unit))
end

---A pin that the firmware sets for a low value at boot must also get there when the value falls later.
---@param plan gaugerig.RampPlan
---@param quantity gaugerig.Quantity
---@param ramp_list gaugerig.Ramp[]
---@return gaugerig.Finding?
function coverage.find_frozen_pin(plan, quantity, ramp_list)
  local steps, lowest = quantity.gap_s and quantity.sources[1] and ramp_list[1] and ramp_list[1].steps or {}, nil
  for _, step in ipairs(steps) do
    if step.x < quantity.rest and step.x >= quantity.trusted[1] then lowest = step end
  end
  local at_boot
  for _, shape in ipairs(lowest and names.keys(steps[1].sightings) or {}) do
    local sighting = steps[1].sightings[shape]
    local is_still_pin = sighting.last.kind == "pin" and not (plan.learned.shapes[shape] or {}).gap_s
    if is_still_pin and ramps.value(sighting, 1) == 1 and ramps.value(lowest.sightings[shape], 1) == 1 then
      at_boot = at_boot or ramps.boot_at(plan, quantity, lowest.x) or { sightings = {} }
      if (ramps.value(at_boot.sightings[shape], 1) or 0) == 0 and at_boot.is_read then
        return finding_of(quantity, "frozen_reading",
          ("If it boots with %s at %s %s, %s is low. If the value falls that far while it runs, the pin stays high.")
            :format(quantity.title, notation.number(lowest.x), quantity.unit, sighting.last.text))
      end
    end
  end
end

---For a quantity that nothing follows while the firmware runs: does it keep printing what it read at boot?
---@param plan gaugerig.RampPlan
---@param quantity gaugerig.Quantity
---@param boot_outputs gaugerig.Output[] those that follow it from one boot to the next
---@return gaugerig.Finding?
function coverage.find_frozen_output(plan, quantity, boot_outputs)
  for _, output in ipairs(quantity.sources[1] and boot_outputs or {}) do
    local habit = plan.learned.shapes[output.shape]
    local is_shown_again = habit and habit.gap_s and (output.kind == "line" or output.kind == "message")
    if is_shown_again and output.curves[1].unit then
      return finding_of(quantity, "frozen_reading",
        ("It shows %s as %s just after boot, but that output does not keep following the cell."):format(
          quantity.title, output.name))
    end
  end
end

---@param chip gaugerig.Chip
---@param quantity gaugerig.Quantity
---@param output gaugerig.Output one that follows its register
---@param warnings table<string, gaugerig.Violation[]> of the run in which the cell was moved
---@return gaugerig.Finding
function coverage.frozen_register(chip, quantity, output, warnings)
  local register, hint = quantity.sources[1].register, ""
  for _, rule in ipairs(names.keys(warnings)) do
    local breach = warnings[rule][1]
    if breach.register == register then hint = (" %s."):format(breach.advice) end
  end
  return finding_of(quantity, "frozen_reading",
    ("It polls %s and shows it as %s, but that register stays at %s %s whatever the cell does, so the chip is not "
      .. "measuring it.%s"):format(notation.register(chip, register), output.name, notation.number(quantity.rest),
      quantity.unit, hint))
end

return coverage
