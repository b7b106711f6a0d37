-- Runs one stage or one set of faults, and gives the verdict that needs no knowledge of the firmware.
local Play = require "gaugerig.check.play"
local catalogue = require "gaugerig.catalogue"
local knowledge_of = require "gaugerig.check.knowledge"
local lines = require "gaugerig.check.lines"
local names = require "gaugerig.names"
local stages = require "gaugerig.check.stages"

---@class gaugerig.Finding
---@field id string the same for all cases with one cause
---@field text string

---@class gaugerig.Case
---@field stage string?
---@field chip string?
---@field alarm string?
---@field faults gaugerig.FaultSpec[]?
---@field corrupt gaugerig.Point?

---@class gaugerig.Outcome
---@field finding gaugerig.Finding?
---@field reached boolean its faults fired
---@field rules string[]?

---@class gaugerig.Circumstances
---@field cause string
---@field is_silent boolean?
---@field is_announced boolean? each transfer that it spoils reports an error
---@field is_lasting boolean?
---@field is_undetectable boolean?
---@field resets_chip boolean?
---@field loses_write boolean?
---@field since_s number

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
  local found = { since_s = 0, is_announced = true }
  for _, fault in ipairs(faults) do
    local cause, corrupts, habits = cause_of(fault), corrupting[fault.kind], reference.chips[fault.chip] or {}
    local has_other_cause = found.cause and found.cause ~= cause
    found.cause = has_other_cause and "several_faults" or cause
    if cause == "chip_reset" then found.resets_chip = true end
    if cause == "chip_reset" or fault.kind == "controller_reset" then found.is_silent = true end
    if found.is_silent or cause == "lost_write" or corrupts then found.is_announced = false end
    if fault.times == "forever" then found.is_lasting = true end
    if fault.kind == "lost_write" then found.loses_write = true end
    if corrupts and not habits.has_crc then found.is_undetectable = true end
  end
  return found
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@return string? problem about the first, by name
local function find_changed_setting(play, reference)
  local first
  for chip, values in pairs(play:settings()) do
    for name, usual in pairs(reference.settings[chip]) do
      local problem = values[name] ~= usual
        and ("%s.%s is %s, and not %s as usual"):format(chip, name, values[name], usual)
      if problem and (not first or problem < first) then first = problem end
    end
  end
  return first
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param since_s number
---@return string? problem
---@return "stalls"|"settings"|nil kind
local function why_not_recovered(play, reference, since_s)
  for _, kind in ipairs(reference.steady) do
    if (play.seen_s[kind] or -1) < since_s then
      local chip, direction, register = play:describe_kind(kind)
      return ("it no longer %ss %s"):format(direction, register and chip .. "." .. register or "the " .. chip), "stalls"
    end
  end
  -- Firmware that does its work once and then nothing has no later chance.
  if #reference.steady == 0 then return nil end
  return find_changed_setting(play, reference), "settings"
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Finding?
local function find_harm(play, reference, about)
  -- A chip that was reset, or is being set up for the first time, has nothing to lose.
  if about.resets_chip or about.since_s < play.writes_from_s then return nil end
  for _, write in ipairs(play.writes) do
    local knowledge = knowledge_of(play:chip(write.chip))
    local harm = write.time_s >= about.since_s and knowledge.harm and knowledge.harm(write)
    if harm and not reference.harms[harm] then
      return { id = "harmful_write", text = ("It writes %s.%s, which %s."):format(write.chip, write.register, harm) }
    end
  end
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@return gaugerig.Finding?
local function find_false_reading(play, reference)
  local seen = {}
  for line in play.fw:output():gmatch "[^\r\n]+" do
    for _, habits in pairs(seen[line] and {} or reference.chips) do
      if lines.strays(line, habits.usual) and not lines.admits_error(line, reference.zeros) then
        return {
          id = "false_reading", text = ('It takes a failed read for a measurement, and prints "%s".'):format(line),
        }
      end
    end
    seen[line] = true
  end
end

---@param play gaugerig.Play
---@return gaugerig.Finding?
local function find_death(play)
  if play.failure then return { id = "crash", text = play.failure:gsub("^the firmware", "It") .. "." } end
  local hang = play:broken_rules "error"["port.hung_on_bus"]
  return hang and { id = "hang", text = hang.message:gsub("^the firmware", "It") .. "." }
end

---@param rule_name string
---@param about gaugerig.Circumstances
---@return boolean?
local function is_unavoidable(rule_name, about)
  local rule = catalogue.bus_rule_named[rule_name] or {}
  if about.is_lasting and rule.excused_by_lasting_fault then return true end
  return about.loses_write and rule.excused_by_lost_write
end

---Everything is back to normal now. The firmware gets time to notice, and is then watched for one more round.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Finding?
local function judge(play, reference, about)
  local end_s, period_s = play:now_s(), reference.period_s
  play:run(#reference.steady > 0 and period_s or reference.length_s)
  local problem, kind
  play:run_until(reference.patience_s, math.max(period_s, reference.patience_s / 100), function()
    problem, kind = why_not_recovered(play, reference, end_s)
    return not problem
  end)
  local waited_s, excused = play:now_s() - end_s, about.is_silent and play:broken_rules "error" or {}
  play:run(1.5 * period_s)

  local death = find_death(play)
  if death or about.is_undetectable then return death end
  if problem then
    return {
      id = ("%s_after_%s"):format(kind, about.cause),
      text = ("It does not recover: %.0f s later %s."):format(waited_s, problem),
    }
  end
  local broken = play:broken_rules "error"
  for _, rule in ipairs(names.keys(broken)) do
    local excused_count = excused[rule] and excused[rule].count or 0
    local is_new = not reference.rules[rule] and broken[rule].count > excused_count
    if is_new and not is_unavoidable(rule, about) then
      return { id = rule, text = ("It breaks %s: %s."):format(rule, broken[rule].message) }
    end
  end
  local harm = find_harm(play, reference, about)
  if harm or not about.is_announced then return harm end
  return find_false_reading(play, reference)
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param specs gaugerig.FaultSpec[]
---@return gaugerig.Circumstances? nil if no fault fired
local function play_faults(play, reference, specs)
  local about = circumstances_of(specs, reference)
  local function fired_count()
    local count = 0
    for _, fault in ipairs(play.faults) do count = count + math.min(fault:fired(), 1) end
    return count
  end
  play:run_until(reference.length_s * (#specs > 1 and 1.5 or 1), reference.period_s / 2, function()
    if fired_count() == 0 then about.since_s = play:now_s() end
    return fired_count() == #specs
  end)
  if fired_count() == 0 then return nil end

  play:run(about.is_lasting and 2 * reference.period_s + 1.5 or 0.1)
  for index, fault in ipairs(play.faults) do
    -- A stuck SDA stays until the firmware frees it.
    local holds = specs[index].times ~= "forever" and causes[specs[index].kind] == "stuck_sda" and fault:fired() > 0
    if not holds then fault:clear() end
  end
  return about
end

---@param subject gaugerig.Subject
---@param reference gaugerig.Reference
---@param case gaugerig.Case
---@return gaugerig.Outcome
---@return string trace
return function(subject, reference, case)
  local play <close> = Play.new(subject, case.faults)
  play.writes_from_s = reference.length_s / 2
  local about, finding
  if case.stage then
    local stage = names.find(stages, case.stage, "stage")
    local chip = case.chip and play:chip(case.chip) or play.chips[1]
    finding = reference.chips[chip.name] and stage.act(play, chip, reference, case.alarm)
    about = { cause = stage.cause, is_silent = stage.is_silent, resets_chip = stage.resets_chip,
      is_lasting = stage.cause == "failed_transfer",
      since_s = case.stage == "absent_at_boot" and 0 or play:now_s() - 1e-6 }
  else
    about = play_faults(play, reference, case.faults)
  end
  if about then finding = judge(play, reference, about) or finding end
  local rules = names.keys(play:broken_rules "error")
  local wants_trace = finding and case.with_trace
  return { finding = finding, reached = about ~= nil, rules = rules }, wants_trace and play.rig:trace() or ""
end
