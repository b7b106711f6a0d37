-- Takes one quantity at a time through its range, and notes what the firmware emits at each step.
local Play = require "gaugerig.check.play"
local emissions = require "gaugerig.check.outputs.emissions"
local quantities = require "gaugerig.check.learn.quantities"

local ramps = {}

---What a shape showed at one step.
---@class gaugerig.Sighting
---@field last gaugerig.Emission
---@field recent gaugerig.Emission[] different ones from the second half of the step
---@field is_lasting boolean? it came in that half
---@field is_superseded boolean?

---@class gaugerig.Step
---@field x number
---@field sightings table<string, gaugerig.Sighting> by shape
---@field is_read boolean? the firmware still read it in the second half of the step

---@class gaugerig.Ramp
---@field steps gaugerig.Step[] from rest outwards, as far as the firmware went on reading
---@field back gaugerig.Step? at rest again, if it still read
---@field failure string?
---@field has_stalled boolean? after its last step it never read again, even back at rest

local SAMPLE_S = 4.5 -- any of the chips has sampled twice
local USUAL_READS, MOST_READS = 12, 400
local USUAL_EFFORT, MOST_EFFORT = 5e6, 40e6
local RECENT_COUNT = 6
local LONGEST_PAUSE_S = 2 * 86400
local PULSING = 0.5
local SHAPE_START = "^[^#]*#?[^#]?"

---@param sighting gaugerig.Sighting?
---@param field gaugerig.FieldKey
---@return number? value nil while it is still changing
function ramps.value(sighting, field)
  if not sighting or sighting.is_superseded then return nil end
  if sighting.last.kind == "pin" and sighting.recent[2] then return PULSING end
  local value = emissions.value(sighting.last, field)
  for _, emission in ipairs(value and sighting.recent or {}) do
    local other = emissions.value(emission, field)
    if other ~= value and not (other and math.abs(other - value) <= 2e-4 * math.abs(value)) then return nil end
  end
  return value
end

---@param play gaugerig.Play
---@param first integer the step's first entry
---@param half_s number
---@param before table<string, gaugerig.Sighting> pins keep their levels from it
---@return table<string, gaugerig.Sighting>
local function sightings_since(play, first, half_s, before)
  local sightings, is_seen = {}, {}
  for index = #play.entries, first, -1 do
    local entry, is_late = play.entries[index], play.times_s[index] >= half_s
    for _, emission in ipairs(not is_seen[entry] and emissions.of(entry, play.subject.variables) or {}) do
      local sighting = sightings[emission.shape] or { last = emission, recent = {}, is_lasting = is_late }
      sightings[emission.shape] = sighting
      if is_late then sighting.recent[math.min(#sighting.recent + 1, RECENT_COUNT)] = emission end
    end
    is_seen[entry] = true
  end
  -- A line that came only early, with others of its kind after it, still showed the step before.
  local goes_on = {}
  for shape, sighting in pairs(sightings) do
    if sighting.is_lasting then goes_on[shape:match(SHAPE_START)] = true end
  end
  for shape, sighting in pairs(sightings) do
    sighting.is_superseded = not sighting.is_lasting and goes_on[shape:match(SHAPE_START)]
  end
  for shape, sighting in pairs(before) do
    local is_held = sighting.last.kind == "pin" and not sightings[shape]
    if is_held then sightings[shape] = { last = sighting.last, recent = {} } end
  end
  return sightings
end

---@param sightings table<string, gaugerig.Sighting>
---@param at_rest table<string, gaugerig.Sighting>
---@return boolean is_settled nothing is changing that was still at rest
local function is_settled(sightings, at_rest)
  for shape, sighting in pairs(sightings) do
    local is_hex = {}
    emissions.note_hex(sighting.last, is_hex)
    local could_differ = sighting.recent[2] and at_rest[shape]
    for _, field in ipairs(could_differ and emissions.fields(sighting.last, is_hex, { "B" }) or {}) do
      if not ramps.value(sighting, field) and ramps.value(at_rest[shape], field) then return false end
    end
  end
  return true
end

---How long to stay at a step: for several reads, and several of any summary that the firmware prints.
---@param learned gaugerig.Habits
---@param quantity gaugerig.Quantity
---@return number usual_s
---@return number longest_s for a filter to settle
function ramps.dwell(learned, quantity)
  local gap_s, effort_per_s = quantity.gap_s or learned.period_s, learned.effort_per_s
  local usual_s = math.max(SAMPLE_S, 2.2 * gap_s, math.min(USUAL_READS * gap_s, USUAL_EFFORT / effort_per_s))
  for _, habit in pairs(learned.shapes) do
    local is_affordable = habit.gap_s and 4.4 * habit.gap_s * effort_per_s <= MOST_EFFORT
    if is_affordable and habit.kind ~= "variables" and habit.kind ~= "pin" then
      usual_s = math.max(usual_s, 4.4 * habit.gap_s)
    end
  end
  return usual_s, math.max(usual_s, math.min(math.max(MOST_READS * gap_s, 4 * usual_s), MOST_EFFORT / effort_per_s))
end

---@param play gaugerig.Play
---@param length_s number
local function run_and_sample(play, length_s)
  for _, share in ipairs { 0.53, 0.21, 0.26 } do play:run(share * length_s) end
end

---@param play gaugerig.Play
---@param quantity gaugerig.Quantity
---@param since_s number
---@return boolean
local function was_read(play, quantity, since_s)
  local source = quantity.sources[1]
  if source then return select(2, play.probe:activity(source.key)) >= since_s end
  return select(2, play.probe:attempts()) >= since_s
end

---@param subject gaugerig.Subject
---@param learned gaugerig.Habits
---@return gaugerig.Play
local function new_play(subject, learned)
  local play = Play.new(subject)
  play.effort_per_s = learned.effort_per_s
  return play
end

---@param play gaugerig.Play
---@param all gaugerig.Quantity[]
local function hold_all_at_rest(play, all)
  for _, quantity in ipairs(all) do
    -- A forced voltage keeps the chip powered, however long the ramp drains the cell.
    local hold = quantity.name == "cell_voltage_mv" and quantities.set or quantities.pin
    hold(play, quantity, quantity.rest)
  end
end

---Firmware may rightly pause in the cold, and look again later.
---@param play gaugerig.Play
---@param quantity gaugerig.Quantity
---@param step_s number
---@return boolean has_stalled
local function stays_silent_at_rest(play, quantity, step_s)
  local start_s, start_effort = play:now_s(), play.effort
  quantities.set(play, quantity, quantity.rest)
  while step_s < LONGEST_PAUSE_S and play.effort - start_effort < MOST_EFFORT and not play.quit_status do
    play:run(step_s)
    if play.failure or was_read(play, quantity, start_s) then return false end
    step_s = 2 * step_s
  end
  return true
end

---@class gaugerig.RampPlan
---@field subject gaugerig.Subject
---@field learned gaugerig.Habits
---@field all gaugerig.Quantity[]
---@field slowness number how many times longer than usual to stay at each step

---@param plan gaugerig.RampPlan
---@param quantity gaugerig.Quantity
---@param values number[]
---@return gaugerig.Ramp
local function while_running(plan, quantity, values)
  local play <close> = new_play(plan.subject, plan.learned)
  local usual_s, longest_s = ramps.dwell(plan.learned, quantity)
  local ramp, before, at_rest = { steps = {} }, {}, nil
  usual_s = math.min(usual_s * plan.slowness, math.max(longest_s, 2 * usual_s))
  play:run_to(plan.learned.warm_s)
  hold_all_at_rest(play, plan.all)
  play.samples_variables = true

  local function stay_at(x)
    local first, start_s = at_rest and #play.entries + 1 or 1, play:now_s()
    quantities.set(play, quantity, x)
    run_and_sample(play, at_rest and usual_s or longest_s)
    local half_s = (start_s + play:now_s()) / 2
    local sightings = sightings_since(play, first, half_s, before)
    while at_rest and not is_settled(sightings, at_rest) and play:now_s() - start_s < longest_s do
      half_s = play:now_s()
      run_and_sample(play, half_s - start_s)
      if play:now_s() == half_s then break end
      sightings = sightings_since(play, first, half_s, before)
    end
    before, at_rest = sightings, at_rest or sightings
    if play.failure or not was_read(play, quantity, start_s) then return nil end
    return { x = x, sightings = sightings, is_read = was_read(play, quantity, half_s) }
  end

  for index, x in ipairs { quantity.rest, table.unpack(values) } do
    ramp.steps[index] = stay_at(x)
    if play.failure or play.quit_status then
      ramp.failure = play.failure and ("With %s at %g %s, %s"):format(quantity.title, x, quantity.unit, play.failure)
    end
    if not ramp.steps[index] then break end
  end
  -- In two steps, since firmware may refuse a sudden jump.
  if #ramp.steps > #values then
    if values[2] then stay_at(values[#values // 2]) end
    ramp.back = stay_at(quantity.rest)
  end
  local has_stopped = ramp.steps[2] and not (ramp.back or play.failure)
  ramp.has_stalled = has_stopped and quantities.is_ambient(quantity)
    and stays_silent_at_rest(play, quantity, math.min(usual_s, LONGEST_PAUSE_S / 2))
  return ramp
end

---Boots the firmware afresh with the quantity at one value.
---@param plan gaugerig.RampPlan
---@param quantity gaugerig.Quantity
---@param x number
---@return gaugerig.Step? step nil if it died
---@return string? failure
function ramps.boot_at(plan, quantity, x)
  local play <close> = new_play(plan.subject, plan.learned)
  hold_all_at_rest(play, plan.all)
  quantities.set(play, quantity, x)
  play:run_to(plan.learned.warm_s)
  play.samples_variables = true
  local half_s = play:now_s()
  run_and_sample(play, plan.learned.is_polling and ramps.dwell(plan.learned, quantity) or plan.learned.period_s)
  if play.failure then return nil, ("With %s at %g %s, %s"):format(quantity.title, x, quantity.unit, play.failure) end
  return { x = x, sightings = sightings_since(play, 1, half_s, {}), is_read = was_read(play, quantity, half_s) }
end

---@param plan gaugerig.RampPlan
---@param quantity gaugerig.Quantity
---@param values number[]
---@return gaugerig.Ramp
local function at_each_boot(plan, quantity, values)
  local ramp = { steps = {} }
  for index, x in ipairs { quantity.rest, table.unpack(values) } do
    ramp.steps[index], ramp.failure = ramps.boot_at(plan, quantity, x)
    if ramp.failure then return ramp end
  end
  ramp.back = ramp.steps[1]
  return ramp
end

---What the firmware emits while the quantity's register cannot be read.
---@param plan gaugerig.RampPlan
---@param quantity gaugerig.Quantity
---@return gaugerig.Step
function ramps.unreadable(plan, quantity)
  local play <close> = new_play(plan.subject, plan.learned)
  if quantity.gap_s then play:run_to(plan.learned.warm_s) end
  local first = #play.entries + 1
  local length_s = quantity.gap_s and ramps.dwell(plan.learned, quantity) or plan.learned.warm_s
  play:inject { quantities.read_failure(plan.learned, quantity) }
  play:run(length_s)
  return { x = quantity.rest, sightings = sightings_since(play, first, play:now_s() - length_s / 2, {}) }
end

---Each way starts from a boot of its own, since firmware may rightly shut down at either end.
---@param plan gaugerig.RampPlan
---@param quantity gaugerig.Quantity
---@param boots_afresh boolean? at each step, as it must if the firmware does not poll the quantity
---@return gaugerig.Ramp[] downwards and upwards
function ramps.run(plan, quantity, boots_afresh)
  local down, up, list = {}, {}, {}
  for _, step in ipairs(quantity.steps) do
    if step < quantity.rest then table.insert(down, 1, step) else table.insert(up, step) end
  end
  local run = quantity.gap_s and not boots_afresh and while_running or at_each_boot
  for _, values in ipairs { down, up } do
    if values[1] then table.insert(list, run(plan, quantity, values)) end
  end
  return list
end

return ramps
