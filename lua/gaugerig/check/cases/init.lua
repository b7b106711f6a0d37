-- Lists, runs and describes the cases of a check.
local Play = require "gaugerig.check.play"
local clock = require "gaugerig.check.cases.clock"
local corruption = require "gaugerig.check.oracles.corruption"
local fault_sets = require "gaugerig.check.cases.fault_sets"
local names = require "gaugerig.names"
local points = require "gaugerig.check.play.points"
local stages = require "gaugerig.check.cases.stages"
local trial = require "gaugerig.check.cases.trial"

local cases = {}

---It has a stage, a wrap, faults or a corrupt read. With none, it stands for the runs with no fault.
---@class gaugerig.Case
---@field stage string?
---@field chip string?
---@field alarm string?
---@field register string?
---@field variant string?
---@field story string? of the variant
---@field wrap string?
---@field faults gaugerig.FaultSpec[]?
---@field corrupt gaugerig.Point?
---@field wants_trace boolean?

---@class gaugerig.Finding
---@field id string its name
---@field subject string the register, or whatever else tells it from others of that name
---@field text string
---@field cause string? findings of one name are one bug, unless this differs
---@field general_id string? the name under which it counts, once that has been found
---@field site integer[]? the firmware's call, as offsets in its file
---@field is_site_of_fault boolean? that call is only the one that the fault struck
---@field needs_ranges boolean? it was found by taking a quantity through its range

---Something that could not be judged.
---@alias gaugerig.Gap { what: string, cure: string }

---@class gaugerig.Outcome
---@field findings gaugerig.Finding[]
---@field reached boolean its faults struck
---@field gap gaugerig.Gap?
---@field trace string? if the case wanted one
---@field since_s number? when the trouble began

---@param reference gaugerig.Reference
---@param chip string
---@return table<string, gaugerig.Case[]> by stage, for those that are not run just once
local function stage_cases(reference, chip)
  local habits, lists = reference.chips[chip], { alarm = {}, unheard_alarm = {}, unreadable = {}, variant = {} }
  for index, alarm in ipairs(reference.subject.stimulus and {} or habits.alarms) do
    lists.alarm[index], lists.unheard_alarm[index] = { alarm = alarm }, { alarm = alarm }
  end
  for _, quantity in ipairs(reference.quantities) do
    local source = quantity.chip == chip and quantity.gap_s and quantity.sources[1]
    for _, habit in ipairs(source and reference.transfers or {}) do
      local is_its_read = habit.chip == chip and habit.direction == "read" and habit.register == source.register
      if is_its_read and habit.gap_s then table.insert(lists.unreadable, { register = source.register }) end
    end
  end
  for index, variant in ipairs(habits.variants) do
    lists.variant[index] = { variant = variant.name, story = variant.story }
  end
  if reference.quit_status then lists.mcu_reset = {} end
  return lists
end

---Only firmware that looks at a chip unasked can find out that it has been reset.
---@param reference gaugerig.Reference
---@return boolean
function cases.can_notice_reset(reference) return reference.is_polling and not reference.subject.stimulus end

---@param reference gaugerig.Reference
---@return gaugerig.Case[]
local function list_stages(reference)
  local list = {}
  for _, chip in ipairs(names.keys(reference.chips)) do
    local special = stage_cases(reference, chip)
    for _, stage in ipairs(stages) do
      local applies = (reference.is_polling or not stage.needs_polling)
        and (cases.can_notice_reset(reference) or not stage.resets_chip)
      for _, case in ipairs(applies and (special[stage.name] or { {} }) or {}) do
        case.stage, case.chip = stage.name, chip
        table.insert(list, case)
      end
    end
  end
  for _, wrap in ipairs(reference.is_polling and reference.is_in_process and clock.wraps or {}) do
    table.insert(list, { wrap = wrap.name })
  end
  return list
end

---@param reference gaugerig.Reference
---@param point gaugerig.Point
---@return boolean
local function can_be_corrupted(reference, point)
  if reference.chips[point.chip].has_crc then return point.reply_count >= 2 end
  for _, habit in ipairs(reference.replies) do
    if habit.chip == point.chip and habit.register == point.register and point.reply_count > 0 then return true end
  end
  return not point.register and point.reply_count >= 2
end

---Simplest first, so that the first case to show a finding is the one to report.
---@param reference gaugerig.Reference
---@param random_count integer
---@param seed integer
---@return gaugerig.Sequence cases
function cases.list(reference, random_count, seed)
  local list, chip_names = list_stages(reference), names.keys(reference.chips)
  for _, point in ipairs(reference.points) do
    if can_be_corrupted(reference, point) then table.insert(list, { corrupt = point }) end
  end

  local function faults_at(place)
    local point, kept = reference.points[place - #chip_names], {}
    if not point then return reference.chips[chip_names[place]].faults end
    for _, fault in ipairs(points.faults(point, reference.chips[point.chip].has_crc)) do
      if fault.kind ~= "chip_reset" or cases.can_notice_reset(reference) then table.insert(kept, fault) end
    end
    return kept
  end
  local sets = fault_sets { place_count = #chip_names + #reference.points, faults_at = faults_at, permanent = true,
    random_count = random_count, seed = seed }
  return {
    count = #list + sets.count,
    at = function(index) return list[index] or { faults = sets.at(index - #list) } end,
  }
end

---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@return gaugerig.Outcome
function cases.run(reference, case)
  if case.corrupt then return corruption(reference, case.corrupt) end
  if case.wrap then return clock.run(reference, case.wrap) end
  if case.stage then return trial.of_stage(reference, case) end
  local play <close> = Play.new(reference.subject, case.faults)
  return trial.of_faults(play, reference, case)
end

---@param case gaugerig.Case
---@return string
function cases.describe(case)
  local story = case.stage and names.find(stages, case.stage, "stage").story
  if story then return "after " .. (type(story) == "string" and story or story(case)) end
  if case.wrap then return "after its clock passed " .. names.find(clock.wraps, case.wrap, "wrap").story end
  if case.corrupt then
    return ("with a corrupt read %d of %s"):format(case.corrupt.nth, case.corrupt.register or case.corrupt.chip)
  end
  local parts = {}
  for index, fault in ipairs(case.faults or {}) do parts[index] = points.describe(fault) end
  return #parts > 0 and "after " .. table.concat(parts, " and ") or "with no fault"
end

return cases
