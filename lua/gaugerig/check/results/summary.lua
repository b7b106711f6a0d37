-- What a check covered, and what it could not judge.
local Chip = require "gaugerig.rig.chip"
local Rig = require "gaugerig.rig"
local cases = require "gaugerig.check.cases"
local catalogue = require "gaugerig.catalogue"
local names = require "gaugerig.names"
local notation = require "gaugerig.check.play.notation"
local subjects = require "gaugerig.check.play.subjects"

local summary = {}

---@class gaugerig.FinishedCheck
---@field reference gaugerig.Reference
---@field played gaugerig.Case[]? every case, with its outcome
---@field new gaugerig.Group[]
---@field known gaugerig.Group[]
---@field tally gaugerig.Tally
---@field gaps gaugerig.Gap[]

---@param reference gaugerig.Reference
---@param chip string
---@return boolean
local function reads_conversions(reference, chip)
  for _, habit in ipairs(reference.transfers) do
    if habit.chip == chip and habit.direction == "read" and not habit.register then return true end
  end
  return false
end

---@param reference gaugerig.Reference
---@return string[] titles of the quantities that it reads and that nothing follows
---@return string[] misshown those that nothing follows rightly, and that have a finding for it
local function unshown_quantities(reference)
  local is_shown, titles, misshown = {}, {}, {}
  for _, output in ipairs(reference.measurements) do
    for _, curve in ipairs(output.curves) do is_shown[curve.quantity] = true end
  end
  for _, claim in pairs(reference.claims) do is_shown[claim.quantity] = true end
  for _, finding in ipairs(reference.findings) do is_shown[finding.subject] = true end
  for place, quantity in ipairs(reference.quantities) do
    local source = quantity.sources[1]
    local has_finding = source and is_shown[quantity.chip .. "." .. source.register]
    -- An input that is only compared with a limit inside its chip is not read.
    local is_read = source or reads_conversions(reference, quantity.chip)
    if is_read and not is_shown[place] then table.insert(has_finding and misshown or titles, quantity.title) end
  end
  return titles, misshown
end

---@param titles string[]
---@return string
local function listed(titles) return (table.concat(titles, ", "):gsub(", ([^,]*)$", " and %1")) end

---@param reference gaugerig.Reference one that is usable
---@param add fun(what: string, cure: string)
local function add_firmwares_gaps(reference, add)
  for _, chip in ipairs(Rig.chips(subjects.build(reference.subject))) do
    if not reference.chips[chip.name] and Chip.type(chip).on_bus then
      add(("the %s, which the firmware never addresses"):format(chip.name),
        "Leave it off the board, or check its address")
    end
  end
  local unshown, misshown = unshown_quantities(reference)
  if misshown[1] then
    add(("false readings of %s, since it shows that wrongly even with no fault"):format(listed(misshown)),
      "Fix that first")
  end
  if unshown[1] then
    add(("what it makes of %s, which no output follows"):format(listed(unshown)),
      reference.is_in_process and "Print each value, or keep it in a global variable" or "Print each value")
  end
  if reference.is_polling and not reference.quantities[1] then
    add("any measurement, since it reads none", "See whether it is waiting for something that this board lacks")
  end
  if not cases.can_notice_reset(reference) then
    add(reference.is_polling and "a reset of the chip, since it looks at the chip only on an alarm"
      or "a reset of the chip or a later fault, since its traffic does not repeat",
      "Have it read the chip from time to time")
  end
  if reference.is_polling and not reference.is_in_process then
    add("the wraps of its clock, which can be put forward only in a host build",
      "Also check a build from `gaugerig cc`")
  end
end

---@param reference gaugerig.Reference
---@param tally gaugerig.Tally
---@param is_swept boolean
---@return gaugerig.Gap[]
function summary.gaps(reference, tally, is_swept)
  local gaps = { table.unpack(reference.gaps) }
  local function add(what, cure) table.insert(gaps, { what = what, cure = cure }) end
  if reference.is_usable and not reference.is_cut_short then add_firmwares_gaps(reference, add) end
  table.move(tally.gaps, 1, #tally.gaps, #gaps + 1, gaps)
  if reference.is_cut_short then
    add("anything, since the time ran out while it was learning the firmware", "Give a longer --timeout")
  elseif not reference.is_usable then
    add("any fault, since the firmware does not work without one", "Fix that first")
  elseif tally.left_out_count > 0 then
    add(("%d of the %d cases, since the time ran out"):format(tally.left_out_count, tally.case_count),
      "Give a longer --timeout, more --jobs, or a --shard")
  elseif tally.case_count == 0 then
    add("anything, since this shard has no case", "Use fewer shards")
  end
  if reference.is_usable and not is_swept then add("faults in single transfers", "Leave out --repeats 0") end
  return gaps
end

---@param gap gaugerig.Gap
---@return string
function summary.gap_text(gap) return ("%s. %s."):format(gap.what, gap.cure) end

---@param reference gaugerig.Reference
---@param tally gaugerig.Tally
---@return string
function summary.coverage(reference, tally)
  local register_count, rule_count, is_used = 0, 0, {}
  for _, chip in ipairs(Rig.chips(subjects.build(reference.subject))) do
    register_count = register_count + (Chip.type(chip).on_bus and #Chip.type(chip).registers or 0)
    for _, rule in ipairs(catalogue.rule_names) do
      if rule:match "^[^.]+" == Chip.type(chip).name then rule_count = rule_count + 1 end
    end
  end
  for _, list in ipairs { reference.transfers, reference.replies } do
    for _, habit in ipairs(list) do
      if habit.register then is_used[habit.chip .. "." .. habit.register] = true end
    end
  end
  return ("Coverage: %s with no fault; %d of %d registers; %s; %d of %d cases reached; %s applied."):format(
    notation.duration(reference.length_s), #names.keys(is_used), register_count,
    notation.count(#reference.points, "transfer"), tally.reached_count, tally.case_count,
    notation.count(rule_count, "rule"))
end

---@param group gaugerig.Group
---@return string title its name, and its subject if it has one
function summary.title(group)
  local subject = group.finding.subject
  return subject:find "%." and not subject:find "%.start_up$" and not subject:find "%.running$"
    and ("%s, %s"):format(group.id, subject) or group.id
end

---@param group gaugerig.Group
---@return string? text about its other cases and subjects, if it has any
function summary.spread(group)
  if group.count == 1 and not group.subjects[2] then return nil end
  local subject_list = group.subjects[2] and ", of " .. table.concat(group.subjects, ", ") or ""
  return notation.count(group.count, "case") .. subject_list
end

return summary
