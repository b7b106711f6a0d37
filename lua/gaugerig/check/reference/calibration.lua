-- The second half of the reference: which outputs follow what, whether they are true, and how soon they follow.
local Play = require "gaugerig.check.play"
local claims_of = require "gaugerig.check.learn.claims"
local coverage = require "gaugerig.check.oracles.coverage"
local followers = require "gaugerig.check.learn.followers"
local labels = require "gaugerig.check.outputs.labels"
local markers = require "gaugerig.check.oracles.markers"
local names = require "gaugerig.names"
local notation = require "gaugerig.check.play.notation"
local quantities = require "gaugerig.check.learn.quantities"
local ramps = require "gaugerig.check.learn.ramps"
local response = require "gaugerig.check.learn.response"
local safety = require "gaugerig.check.oracles.safety"
local subjects = require "gaugerig.check.play.subjects"
local survival = require "gaugerig.check.oracles.survival"
local truth = require "gaugerig.check.oracles.truth"

local calibration = {}

---@class gaugerig.Calibration
---@field measurements gaugerig.Output[] those that the cases judge
---@field by_shape table<string, gaugerig.Output[]> the same
---@field uses_variables boolean
---@field follows string[] for a person
---@field marker_ranges table<string, table<gaugerig.FieldKey, gaugerig.FieldRange>>
---@field claims table<string, gaugerig.Claim>
---@field response gaugerig.Response

-- A slow filter can look like a wrong number, so each finding must show again with far longer at each step.
local CONFIRMING_SLOWNESS = 30

-- Firmware that reads a quantity once may only be waiting longer than we did.
local LEAST_FROZEN_S = 2 * 86400

local AT_REST_EFFORT = 30e6

---@param list any[]
---@param more any[]
local function append(list, more) table.move(more, 1, #more, #list + 1, list) end

---@param plan gaugerig.RampPlan
---@param is_wanted (fun(quantity: gaugerig.Quantity): boolean)?
---@param boots_afresh boolean?
---@return gaugerig.Output[]
---@return gaugerig.Ramp[][]
local function take_through_ranges(plan, is_wanted, boots_afresh)
  local all_ramps = {}
  for place, quantity in ipairs(plan.all) do
    all_ramps[place] = (not is_wanted or is_wanted(quantity)) and ramps.run(plan, quantity, boots_afresh) or {}
  end
  return followers.find(plan, all_ramps), all_ramps
end

---@param plan gaugerig.RampPlan
---@param outputs gaugerig.Output[]
---@param all_ramps gaugerig.Ramp[][]
---@return gaugerig.Finding[]
local function judge_ramps(plan, outputs, all_ramps)
  local findings, others, has_stalled = {}, {}, {}
  for place, quantity in ipairs(plan.all) do
    local stall = coverage.find_stall(quantity, all_ramps[place])
    has_stalled[safety.subject_of(quantity)] = stall ~= nil
    others[#others + 1] = stall or coverage.find_rejection(plan, quantity, all_ramps[place])
      or coverage.find_one_way(quantity, place, outputs, all_ramps[place])
      or coverage.find_frozen_pin(plan, quantity, all_ramps[place])
  end
  -- What firmware shows as it stops is part of that bug.
  for _, finding in ipairs(truth(outputs, plan.all)) do
    findings[#findings + 1] = not has_stalled[finding.subject] and finding or nil
  end
  append(findings, others)
  return findings
end

---@param plan gaugerig.RampPlan
---@param suspected gaugerig.Finding[]
---@return gaugerig.Finding[]
local function confirmed(plan, suspected)
  local is_suspect = {}
  for _, finding in ipairs(suspected) do is_suspect[finding.subject] = true end
  local slow_plan = { subject = plan.subject, learned = plan.learned, all = plan.all, slowness = CONFIRMING_SLOWNESS }
  return suspected[1] and judge_ramps(slow_plan, take_through_ranges(slow_plan, function(quantity)
    return is_suspect[safety.subject_of(quantity)]
  end)) or {}
end

---@param outputs gaugerig.Output[]
---@param place integer
---@param is_wanted fun(output: gaugerig.Output): boolean
---@return gaugerig.Output? first that follows the quantity
local function follower_of(outputs, place, is_wanted)
  for _, output in ipairs(outputs) do
    for _, curve in ipairs(output.curves) do
      if curve.quantity == place and is_wanted(output) then return output end
    end
  end
end

---@param output gaugerig.Output
---@return boolean
local function is_sent(output) return output.kind == "line" or output.kind == "message" end

---Variables are the firmware's own business, unless it gives out the quantity in no other way. A pin is such a way only
---for a static variable, since a global one may be read by a debugger or another module.
---@param outputs gaugerig.Output[]
---@return gaugerig.Output[]
local function choose_measurements(outputs)
  local orderly, chosen = {}, {}
  for _, output in ipairs(outputs) do orderly[#orderly + 1] = followers.is_orderly(output) and output or nil end
  for _, output in ipairs(orderly) do
    local is_private = output.kind == "variables" and not output.is_watched
      and follower_of(orderly, output.curves[1].quantity, function(other)
        return is_sent(other) or not output.is_global and (other.kind == "pin" or other.is_global)
      end)
    if not is_private then table.insert(chosen, output) end
  end
  return chosen
end

---Also for a reference that has come from another process, where the two lists no longer share their outputs.
---@param reference gaugerig.Reference
function calibration.index(reference)
  reference.by_shape, reference.uses_variables = {}, false
  for _, output in ipairs(reference.measurements) do
    reference.by_shape[output.shape] = reference.by_shape[output.shape] or {}
    table.insert(reference.by_shape[output.shape], output)
    reference.uses_variables = reference.uses_variables or output.kind == "variables"
  end
end

---@param reference gaugerig.Reference
---@param found gaugerig.Falsehood
---@return gaugerig.Finding
local function glitch(reference, found)
  local quantity = reference.quantities[found.output.curves[1].quantity]
  return { id = "reading_jumps", subject = safety.subject_of(quantity), cause = safety.subject_of(quantity),
    site = quantity.sources[1] and quantity.sources[1].site,
    text = ("With %s steady at %s %s, it %s, %s after boot. Before that, %s was right."):format(quantity.title,
      notation.number(quantity.rest), quantity.unit, safety.describe(found.output, found.emission, found.value),
      notation.duration(found.time_s - subjects.BOOT_S), found.output.name) }
end

---An output that looks false even with no fault must not count against the firmware in the cases. If it is in a usual
---unit and was long right, that is a finding. If not, it has been misread.
---@param reference gaugerig.Reference
---@return gaugerig.Finding[]
local function judge_at_rest(reference)
  local play <close> = Play.new(reference.subject)
  local settled_s, findings = reference.warm_s + ramps.dwell(reference, {}), {}
  local end_s = math.max(settled_s, math.min(reference.length_s, AT_REST_EFFORT / reference.effort_per_s))
  play.samples_variables = true
  for step = 1, 24 do play:run_to(step / 24 * settled_s) end
  for step = 1, 47 do play:run_to(settled_s + step / 47 * (end_s - settled_s)) end
  while true do
    calibration.index(reference)
    local found = safety.first_falsehood(play, reference, { since_s = 0 })
    if not found then return findings end
    if found.claim then reference.claims[found.emission.shape] = nil end
    local output = found.output
    local is_plain = output and output.curves[1].unit and output.curves[1].returns and output.label.family
    if is_plain and found.time_s > settled_s then table.insert(findings, glitch(reference, found)) end
    if output then table.remove(reference.measurements, names.position(reference.measurements, output)) end
  end
end

---@param plan gaugerig.RampPlan
---@param reference gaugerig.Reference
---@param outputs gaugerig.Output[]
---@return gaugerig.Finding[]
local function find_frozen(plan, reference, outputs)
  local findings = {}
  for place, quantity in ipairs(plan.all) do
    local matters = quantities.is_physical(quantity) or quantity.name == "state_of_charge_pct"
    local is_unfollowed = quantity.gap_s and not follower_of(outputs, place, is_sent)
    local is_never_read_again = not quantity.gap_s and reference.length_s >= LEAST_FROZEN_S
    if matters and (is_unfollowed or is_never_read_again) then
      local at_boot = take_through_ranges(plan, function(each) return each == quantity end, true)
      findings[#findings + 1] = coverage.find_frozen_output(plan, quantity, at_boot)
    end
  end
  for _, finding in ipairs(reference.findings) do
    if finding.id == "gauge_never_set_up" then return findings end
  end
  for _, place in ipairs(reference.response.dead) do
    local quantity = plan.all[place]
    local output = quantity.sources[1].can_be_pinned and follower_of(outputs, place, is_sent)
      or follower_of(reference.measurements, place, function() return true end)
    if output then
      local play <close> = Play.new(plan.subject)
      local chip = play:chip(quantity.chip)
      table.insert(findings, coverage.frozen_register(chip, quantity, output, reference.response.warnings))
    end
  end
  return findings
end

---A variable that is right says nothing of a printed number that claims the same quantity and does not follow it.
---@param reference gaugerig.Reference
---@param outputs gaugerig.Output[]
---@param place integer
---@return string? name of such a number
local function find_idle_number(reference, outputs, place)
  local quantity = reference.quantities[place]
  local is_only_kept = follower_of(outputs, place, function() return true end)
    and not follower_of(outputs, place, is_sent)
  for _, shape in ipairs(quantity.gap_s and is_only_kept and names.keys(reference.shapes) or {}) do
    local habit = reference.shapes[shape]
    for field, range in ipairs(habit.kind == "line" and habit.gap_s and habit.ranges or {}) do
      local label, is_follower = labels.in_line(shape, field, reference.headings), false
      for _, output in ipairs(outputs) do
        is_follower = is_follower or output.shape == shape and output.field == field
      end
      if label.family == quantity.family and range.low == range.high and not is_follower then
        return label.name or ("number %d of a line"):format(field)
      end
    end
  end
end

---@param reference gaugerig.Reference
---@param outputs gaugerig.Output[]
local function add_gaps(reference, outputs)
  local is_polled = false
  for place, quantity in ipairs(reference.quantities) do
    local name = find_idle_number(reference, outputs, place)
    is_polled = is_polled or quantity.gap_s ~= nil
    reference.gaps[#reference.gaps + 1] = name and { cure = "See whether it should",
      what = ("%s, which it prints, and which does not follow %s as its variables do"):format(name, quantity.title) }
  end
  if is_polled and not next(reference.response.values) then
    table.insert(reference.gaps, { cure = "See why it stops",
      what = "whether its outputs follow the cell after a fault, since it stops when the cell moves a little" })
  end
end

---@param reference gaugerig.Reference
local function describe(reference)
  local is_listed = {}
  reference.follows = {}
  for _, output in ipairs(reference.measurements) do
    local text = followers.describe(output, reference.quantities)
    if not is_listed[text] then table.insert(reference.follows, text) end
    is_listed[text] = true
  end
end

---As for firmware in which nothing follows anything.
---@param reference gaugerig.Reference
function calibration.leave_out(reference)
  reference.measurements, reference.follows, reference.marker_ranges, reference.claims = {}, {}, {}, {}
  reference.response = { values = {}, answers = {}, live = {}, dead = {}, warnings = {}, moves_load = false }
  calibration.index(reference)
end

---Adds the calibration to the reference.
---@param reference gaugerig.Reference
---@return gaugerig.Finding[]
function calibration.add(reference)
  local plan = { subject = reference.subject, learned = reference, all = reference.quantities, slowness = 1 }
  local outputs, all_ramps = take_through_ranges(plan)
  local findings = confirmed(plan, judge_ramps(plan, outputs, all_ramps))
  for _, ramp_list in ipairs(all_ramps) do
    for _, ramp in ipairs(ramp_list) do findings[#findings + 1] = ramp.failure and survival.finding_of(ramp.failure) end
  end
  reference.measurements, reference.claims = choose_measurements(outputs), claims_of(plan, all_ramps)
  for _, output in ipairs(reference.measurements) do
    if output.curves[1].line then reference.claims[output.shape] = nil end
  end
  reference.marker_ranges = markers.learn(reference, outputs, all_ramps)
  append(findings, judge_at_rest(reference))
  reference.response = response.learn(plan, reference.measurements)
  append(findings, find_frozen(plan, reference, outputs))
  add_gaps(reference, outputs)
  describe(reference)
  return findings
end

return calibration
