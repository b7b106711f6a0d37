-- The first half of the reference: the firmware's habits, and all that is wrong with it before any fault.
local Chip = require "gaugerig.rig.chip"
local Firmware = require "gaugerig.rig.firmware"
local Play = require "gaugerig.check.play"
local errors = require "gaugerig.errors"
local habits = require "gaugerig.check.learn.habits"
local harm = require "gaugerig.check.oracles.harm"
local knowledge_of = require "gaugerig.check.play.knowledge"
local names = require "gaugerig.names"
local points = require "gaugerig.check.play.points"
local polling = require "gaugerig.check.oracles.polling"
local power = require "gaugerig.check.oracles.power"
local quantities = require "gaugerig.check.learn.quantities"
local survival = require "gaugerig.check.oracles.survival"
local variables_of = require "gaugerig.check.outputs.variables"

---@class gaugerig.ChipHabits
---@field has_crc boolean
---@field alarms string[]
---@field faults gaugerig.FaultSpec[] its own kinds, at each flash write
---@field variants gaugerig.Fitting[]
---@field place integer on the bus, and among the subject's chips
---@field switching gaugerig.Switching?

---@class gaugerig.Reference: gaugerig.Habits, gaugerig.Calibration
---@field subject gaugerig.Subject with its board and its variables
---@field kind gaugerig.FirmwareKind
---@field path string? where the firmware's file was found
---@field is_cut_short boolean? the time ran out before it was complete
---@field has_shim boolean?
---@field findings gaugerig.Finding[]
---@field notes string[] about the board
---@field gaps gaugerig.Gap[]
---@field warnings string[]
---@field is_usable boolean it ran, and addressed a chip
---@field patience_s number
---@field chips table<string, gaugerig.ChipHabits> those that it addresses
---@field points gaugerig.Point[]
---@field quantities gaugerig.Quantity[]
---@field rules table<string, true> broken with no fault
---@field harms table<string, true>

local LEAST_PATIENCE_S, PATIENT_PERIODS = 60, 20
local MOST_FLASH_FAULTS = 8

---@param play gaugerig.Play
---@param reference gaugerig.Reference
local function choose_variables(play, reference)
  local subject = play.subject
  if reference.kind ~= "library" then
    if subject.watch then errors.raise "--watch is only for firmware that `gaugerig cc` built" end
    return
  end
  subject.variables, reference.has_shim = variables_of(Firmware.path(play.fw), subject.watch)
  for index = play.probe:memory(0, 0) and #subject.variables or 0, 1, -1 do
    local variable = subject.variables[index]
    variable.is_global = Firmware.variable_bytes(play.fw, variable.name:match "^[^.[]*") ~= nil
    if not play.probe:has_memory(variable.offset + variable.size - 1) then table.remove(subject.variables, index) end
  end
  play.samples_variables = true
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param chip gaugerig.Chip
---@param place integer
local function learn_chip(play, reference, chip, place)
  local knowledge, use = knowledge_of(chip), habits.use_of(play, reference, chip)
  local learned = { has_crc = knowledge.has_crc, alarms = names.of(knowledge.alarms(chip)), faults = {}, place = place,
    variants = play.subject.rig and {} or knowledge.variants(chip, use),
    switching = power.learn(play, chip, reference.warm_s) }
  reference.chips[chip.name] = learned
  for _, kind in ipairs(Chip.type(chip).faults) do
    for nth = 1, math.min(chip.flash and chip.flash:wear() or 0, MOST_FLASH_FAULTS) do
      table.insert(learned.faults, { kind = kind, chip = chip.name, nth = nth })
    end
  end
  local mismatches = play.subject.rig and knowledge.mismatches(chip, use) or {}
  for _, problems in ipairs { knowledge.mistakes(chip, use), mismatches } do
    for _, problem in ipairs(problems) do
      local subject = chip.name .. "." .. problem.subject
      table.insert(reference.findings, { id = problem.id, subject = subject, cause = subject, text = problem.text,
        site = problem.write and problem.write.site })
    end
  end
end

---@param reference gaugerig.Reference
---@return number
local function patience_of(reference)
  local patience_s = math.max(LEAST_PATIENCE_S, PATIENT_PERIODS * reference.period_s, 2 * reference.warm_s)
  for _, habit in ipairs(reference.transfers) do patience_s = math.max(patience_s, 3 * (habit.gap_s or 0)) end
  return patience_s
end

---@param subject gaugerig.Subject with its board
---@param repeats integer
---@return gaugerig.Reference
return function(subject, repeats)
  local play <close> = Play.new(subject, nil, repeats)
  local reference = { subject = subject, kind = Firmware.kind(play.fw), path = Firmware.path(play.fw), chips = {},
    points = {}, rules = {}, warnings = {} }
  choose_variables(play, reference)
  for key, value in pairs(habits.learn(play)) do reference[key] = value end
  reference.patience_s = subject.settle_s or patience_of(reference)

  reference.findings = survival.find_breaches(play, {}, nil, {})
  for rule in pairs(play:broken_rules "error") do reference.rules[rule] = true end
  local warnings = play:broken_rules "warning"
  for index, rule in ipairs(names.keys(warnings)) do
    reference.warnings[index] = ("%s: %s. %s"):format(rule, warnings[rule][1].message, warnings[rule][1].advice)
  end
  for index, transfer in ipairs(play.probe:samples()) do reference.points[index] = points.of(transfer, transfer.nth) end
  for place, chip in ipairs(play.chips) do
    for _, habit in ipairs(reference.transfers) do
      if habit.chip == chip.name and not reference.chips[chip.name] then learn_chip(play, reference, chip, place) end
    end
  end

  reference.harms, reference.quantities = harm.learn(play, reference.warm_s), quantities.list(play, reference)

  local fatal = survival.find_death(play, play.quit_status == 0) or polling(play, reference)
  reference.is_usable = not fatal
  reference.findings[#reference.findings + 1] = fatal or nil
  -- A value that is wrong with no fault is nothing to get back to.
  for _, finding in ipairs(reference.findings) do
    local chip, name = finding.subject:match "^(.*)%.(.*)$"
    if reference.settings[chip or ""] then reference.settings[chip][name] = nil end
  end
  return reference
end
