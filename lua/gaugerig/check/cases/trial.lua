-- Runs one stage or one set of faults, and asks each oracle about it.
local Play = require "gaugerig.check.play"
local harm = require "gaugerig.check.oracles.harm"
local liveness = require "gaugerig.check.oracles.liveness"
local names = require "gaugerig.names"
local power = require "gaugerig.check.oracles.power"
local safety = require "gaugerig.check.oracles.safety"
local stages = require "gaugerig.check.cases.stages"
local subjects = require "gaugerig.check.play.subjects"
local survival = require "gaugerig.check.oracles.survival"

local trial = {}

---@class gaugerig.Circumstances
---@field cause string
---@field since_s number
---@field registers table<string, true> that its faults are aimed at
---@field is_thorough boolean? the firmware's rare work must resume too
---@field is_silent boolean? the firmware cannot know of it at once
---@field is_lasting boolean?
---@field spoils_data boolean? a read may succeed with wrong data, so false readings are not judged
---@field garbles_reply boolean? in a way that only a CRC shows
---@field is_undetectable boolean? and the chip has no CRC
---@field resets_chip boolean?
---@field has_alarm boolean?
---@field tears_flash boolean?
---@field loses_write boolean?
---@field varied_settings table<string, any>? those in which this part differs

local causes = {
  stuck_sda = "stuck_sda", controller_reset = "stuck_sda", stuck_scl = "held_clock", stretch = "held_clock",
  chip_reset = "chip_reset", lost_write = "lost_write", flash_write_failed = "lost_write",
  flash_write_interrupted = "lost_write",
}
local corrupting = { flip_bit = true, all_ones = true, bad_crc = true }

---@param fault gaugerig.FaultSpec
---@return string
local function cause_of(fault)
  local spoils_write = corrupting[fault.kind] and fault.direction == "write"
  if spoils_write then return "lost_write" end
  return causes[fault.kind] or "failed_transfer"
end

---@param faults gaugerig.FaultSpec[]
---@param reference gaugerig.Reference
---@return gaugerig.Circumstances
local function circumstances_of(faults, reference)
  local found = { registers = {} }
  for _, fault in ipairs(faults) do
    local cause, has_crc = cause_of(fault), (reference.chips[fault.chip] or {}).has_crc
    local has_other_cause = found.cause and found.cause ~= cause
    found.cause, found.registers[fault.register or ""] = has_other_cause and "several_faults" or cause, true
    if fault.kind == "flash_write_interrupted" then found.tears_flash = true end
    if cause == "chip_reset" or found.tears_flash then found.resets_chip = true end
    if cause == "chip_reset" or fault.kind == "controller_reset" then found.is_silent = true end
    if fault.times == "forever" then found.is_lasting = true end
    if fault.kind == "lost_write" then found.loses_write = true end
    if corrupting[fault.kind] and not has_crc then found.is_undetectable = true end
    local spoils_reply = corrupting[fault.kind] and fault.kind ~= "bad_crc" and fault.direction ~= "write"
    local may_go_unseen = cause == "lost_write" or cause == "chip_reset" or cause == "stuck_sda" and fault.byte
    found.garbles_reply = found.garbles_reply or may_go_unseen and fault.direction == "read"
    if spoils_reply or may_go_unseen and not has_crc then found.spoils_data = true end
  end
  return found
end

---@param findings gaugerig.Finding[]
---@param more gaugerig.Finding[]
local function append(findings, more) table.move(more, 1, #more, #findings + 1, findings) end

local STOPS_ON_CORRUPTION = { what = "whether it is right to stop for good after a corrupt byte, which no CRC reveals",
  cure = "Have it read again before it gives up" }

---Everything is back to normal now.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@param findings gaugerig.Finding[] it adds to them
---@return gaugerig.Gap?
local function judge_recovery(play, reference, about, findings)
  local lost = (reference.quit_status and liveness.await_end or liveness.await_traffic)(play, reference, about)
  local excused = about.is_silent and play:broken_rules "error" or {}
  if not lost[1] and reference.is_polling then lost[1] = liveness.await_pace(play, reference, about) end
  if not reference.is_polling then play:run(reference.warm_s) end
  if about.is_undetectable then
    -- It may have shut down for a reading that it had no means to doubt.
    return lost[1] and lost[1].id:find "^stalls" and STOPS_ON_CORRUPTION or nil
  end
  append(findings, lost)
  findings[#findings + 1] = safety.judge(play, reference, about)
  -- Stray ones in a field of flags change what the chip does.
  if lost[1] or play.failure or about.tears_flash then return end
  append(findings, survival.find_breaches(play, reference.rules, about, excused))
  findings[#findings + 1] = harm.judge(play, reference, about)
  -- What the move itself brings about, such as a load at the wrong moment, is not held against the firmware.
  play.on_pause = nil
  findings[#findings + 1] = liveness.await_outputs(play, reference, about)
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@return gaugerig.Finding[] findings which get a chip that is left on, as soon as that is seen
local function start_watching(play, reference)
  local findings = {}
  play.effort_per_s, play.samples_variables = reference.effort_per_s, reference.uses_variables
  for _, chip in ipairs(play.chips) do
    local look = (reference.chips[chip.name] or {}).switching and power.watch(play, reference, chip)
    local look_at_others = play.on_pause
    play.on_pause = look and function()
      findings.left_on = findings.left_on or look()
      if look_at_others then look_at_others() end
    end or look_at_others
  end
  return findings
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances? nil if no fault struck
---@param findings gaugerig.Finding[] so far
---@return gaugerig.Outcome
function trial.conclude(play, reference, about, findings)
  local gap = about and judge_recovery(play, reference, about, findings)
  local has_stalled = findings[1] and findings[1].id:find "^stalls"
  if about and not about.is_undetectable and not has_stalled then findings[#findings + 1] = findings.left_on end
  findings.left_on = nil
  local death = about and survival.find_death(play, reference.quit_status ~= nil)
  if death then findings = { death } end
  local _, site = play.probe:first_strike()
  for _, finding in ipairs(findings) do
    if not finding.site then finding.site, finding.is_site_of_fault = site, true end
  end
  return { findings = findings, reached = about ~= nil, gap = gap,
    trace = findings[1] and play:take_trace() or nil, since_s = about and about.since_s }
end

---@param play gaugerig.Play
---@param length_s number
local function run_in_steps(play, length_s)
  local count = (play.on_pause or play.samples_variables) and 10 or 1
  for _ = 1, count do play:run(length_s / count) end
end

---@param play gaugerig.Play
---@return boolean
local function have_all_struck(play)
  for _, fault in ipairs(play.faults) do
    if fault:fired() == 0 then return false end
  end
  return true
end

---@param play gaugerig.Play with its faults armed
---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@return gaugerig.Outcome
function trial.of_faults(play, reference, case)
  local about = circumstances_of(case.faults, reference)
  about.since_s = play:run_to_strike(reference.length_s)
  if not about.since_s then return trial.conclude(play, reference, nil, {}) end
  local findings = start_watching(play, reference)
  if case.wants_trace then play:keep_trace_soon() end
  for _ = 1, 12 do
    if not have_all_struck(play) then play:run(reference.warm_s / 12 + reference.period_s / 4) end
  end
  run_in_steps(play, about.is_lasting and 2 * reference.period_s + 1.5 or 0.1)
  for index, fault in ipairs(play.faults) do
    -- A stuck SDA stays until the firmware frees it. Under Linux, only the kernel can, and so it does.
    local spec = case.faults[index]
    local holds = spec.times ~= "forever" and causes[spec.kind] == "stuck_sda" and fault:fired() > 0
    if not holds or reference.kind == "program" then fault:clear() end
  end
  return trial.conclude(play, reference, about, findings)
end

---@type table<gaugerig.Fitting, gaugerig.Subject>
local varied_subjects = setmetatable({}, { __mode = "k" })

---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@return gaugerig.Subject
---@return gaugerig.Fitting? variant
local function subject_for(reference, case)
  local habits = case.variant and reference.chips[case.chip or next(reference.chips)]
  local variant = habits and habits.variants[names.position(names.of(habits.variants), case.variant)]
  if not variant then return reference.subject end
  varied_subjects[variant] = varied_subjects[variant]
    or subjects.with(reference.subject, { variant = { place = habits.place, fitting = variant } })
  return varied_subjects[variant], variant
end

---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@return gaugerig.Outcome
function trial.of_stage(reference, case)
  local stage, subject, variant = names.find(stages, case.stage, "stage"), subject_for(reference, case)
  local play <close> = Play.new(subject, case.faults)
  local chip = case.chip and play:chip(case.chip) or play.chips[1]
  local can_run = reference.chips[chip.name] and (reference.is_polling or not stage.needs_polling)
  if not can_run or case.variant and not variant then return trial.conclude(play, reference, nil, {}) end
  if stage.prepare then stage.prepare(play, reference) end
  if not stage.at_boot then play:run_to(reference.warm_s) end
  play.probe:forget_writes()
  local about = { cause = stage.cause or case.variant, since_s = play:now_s(), registers = {}, is_thorough = true,
    spoils_data = stage.name == "normal_use", has_alarm = case.alarm ~= nil,
    is_silent = stage.is_silent, is_lasting = stage.is_lasting, resets_chip = stage.resets_chip,
    varied_settings = variant and variant.options and variant.options.flash }
  local findings = start_watching(play, reference)
  if case.wants_trace then play:keep_trace_soon() end
  local finding = stage.act(play, chip, reference, case)
  local outcome = trial.conclude(play, reference, about, findings)
  -- Firmware that has died or given up also fails to clear a flag.
  local first_id = outcome.findings[1] and outcome.findings[1].id or ""
  local is_explained = first_id == "crash" or first_id:find "^stalls" or first_id == "false_reading"
  if finding and not is_explained then table.insert(outcome.findings, finding) end
  outcome.trace = outcome.findings[1] and play:take_trace()
  for _, each in ipairs(case.alarm and outcome.findings or {}) do
    -- Firmware that shuts down at an alarm does so whether or not it first failed to read it.
    if each.id:find "_after_failed_transfer$" then each.general_id = each.id:gsub("failed_transfer$", "alarm") end
  end
  return outcome
end

return trial
