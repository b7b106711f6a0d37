-- What a check covered, and what it could not judge.
local Chip = require "gaugerig.rig.chip"
local Rig = require "gaugerig.rig"
local catalogue = require "gaugerig.catalogue"
local names = require "gaugerig.names"

local summary = {}

---@param reference gaugerig.Reference
---@param rig gaugerig.Rig
---@return string[]
function summary.not_judged(reference, rig)
  local reasons = {}
  local function add(format, name) table.insert(reasons, format:format(name)) end
  for _, chip in ipairs(Rig.chips(rig)) do
    local habits = reference.chips[chip.name]
    if not habits and Chip.type(chip).on_bus then add("the %s, which the firmware never addresses", chip.name) end
    if habits and not habits.has_crc then add("corrupt data from the %s, which has no CRC", chip.name) end
    if habits and habits.has_crc and not habits.is_visible then
      add("corrupt data from the %s: its measurement shows in no output; print it, or give --watch", chip.name)
    end
    if habits and not next(habits.readings) then
      add("false readings while the %s is absent: its measurement shows in no output", chip.name)
    end
    if habits and not habits.period_s then
      add("whether traffic with the %s resumes, since it does not repeat", chip.name)
    end
  end
  return reasons
end

---@param reference gaugerig.Reference
---@param rig gaugerig.Rig
---@param tally gaugerig.Tally
---@return string
function summary.coverage(reference, rig, tally)
  local register_count, rule_count = 0, 0
  for _, chip in ipairs(Rig.chips(rig)) do
    register_count = register_count + (Chip.type(chip).on_bus and #Chip.type(chip).registers or 0)
    for _, rule in ipairs(catalogue.rule_names) do
      if rule:match "^[^.]+" == Chip.type(chip).name then rule_count = rule_count + 1 end
    end
  end
  return ("Coverage: %d of %d registers; %d transfers; %d of %d cases reached; "
    .. "%d rules applied, of which %d came into play."):format(#names.keys(reference.registers), register_count,
    #reference.points, tally.reached_count, tally.case_count,
      rule_count, #names.keys(tally.rules))
end

return summary
