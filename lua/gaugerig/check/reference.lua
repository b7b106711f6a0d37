-- Learns from runs with no fault what this firmware normally does.
local Chip = require "gaugerig.rig.chip"
local Firmware = require "gaugerig.rig.firmware"
local Play = require "gaugerig.check.play"
local core = require "gaugerig.core"
local knowledge_of = require "gaugerig.check.knowledge"
local lines = require "gaugerig.check.lines"
local names = require "gaugerig.names"
local points = require "gaugerig.check.points"

---@class gaugerig.ChipHabits
---@field period_s number? the longest gap in its traffic, if that goes on
---@field has_crc boolean
---@field alarms string[]
---@field faults gaugerig.FaultSpec[] its own kinds, at each flash write
---@field readings table<string, string> shapes of the lines that show what it measures
---@field usual table<string, table<integer, number>> by kind of line: the numbers that follow its measurement
---@field is_visible boolean in output or watched variables

---@class gaugerig.Reference
---@field findings gaugerig.Finding[]
---@field warnings string[]
---@field is_usable boolean it ran, and addressed a chip
---@field is_in_process boolean a host build, and not a program or an image
---@field length_s number
---@field period_s number
---@field patience_s number
---@field chips table<string, gaugerig.ChipHabits>
---@field points gaugerig.Point[]
---@field steady integer[] the kinds of transfer that keep coming
---@field settings table<string, table<string, any>> by chip: those that stay put
---@field rules table<string, table> broken with no fault
---@field zeros table<string, integer[]> by kind of line: which numbers are 0
---@field shapes table<string, true>
---@field unsteady table<string, string> shapes of lines that differ between equal runs
---@field harms table<string, true>
---@field registers table<string, true>

local horizons_s = { 3, 12, 120, 2400, 4 * 3600, 7 * 86400 }
local LEAST_PATIENCE_S = 60
local SHORTEST_PERIOD_S = 0.01

-- A longer horizon is not tried if it would take longer than this in real time.
local LONGEST_REAL_S, LONGEST_REAL_WITHOUT_TRAFFIC_S = 30, 300

---@param play gaugerig.Play
---@param traffic table<string, { last_s: number, gap_s: number }>
---@param start_s number
---@return boolean
local function has_settled(play, traffic, start_s)
  local third_s = (play:now_s() - start_s) / 3
  for _, seen in pairs(traffic) do
    local is_too_rare, has_gone_quiet = seen.gap_s > third_s, play:now_s() - seen.last_s > third_s
    if is_too_rare or has_gone_quiet then return false end
  end
  return next(traffic) ~= nil
end

---@alias gaugerig.Third { settings: table, end_s: number, seen_s: table<integer, number> } the state at its end

---Keeps the transfers and the settings that are the same in the last two thirds of the run.
---@param reference gaugerig.Reference
---@param thirds gaugerig.Third[]
local function learn_what_is_steady(reference, thirds)
  for _, kind in ipairs(names.keys(thirds[3].seen_s)) do
    local is_in_second = (thirds[2].seen_s[kind] or 0) > thirds[1].end_s
    local is_in_third = thirds[3].seen_s[kind] > thirds[2].end_s
    if is_in_second and is_in_third then table.insert(reference.steady, kind) end
  end
  reference.settings = thirds[3].settings
  for chip, values in pairs(reference.settings) do
    for name, value in pairs(values) do
      local has_changed = thirds[2].settings[chip][name] ~= value
      if has_changed then values[name] = nil end
    end
  end
end

---Runs until each chip's traffic is seen to repeat.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param collect fun(transfer: gaugerig.Transfer)
local function learn_pace(play, reference, collect)
  local traffic, thirds, start_s, real_start_s = {}, {}, play:now_s(), core.monotonic_s()
  function play.on_transfer(transfer)
    collect(transfer)
    if transfer.source ~= "firmware" or not transfer.chip then return end
    local seen = traffic[transfer.chip] or { last_s = transfer.time_s, gap_s = 0 }
    traffic[transfer.chip] = { last_s = transfer.time_s, gap_s = math.max(seen.gap_s, transfer.time_s - seen.last_s) }
    if transfer.register and transfer.status == "ok" then
      reference.registers[transfer.chip .. "." .. transfer.register] = true
    end
  end

  for index, horizon_s in ipairs(horizons_s) do
    for third = 1, 3 do
      play:run(math.max(start_s + horizon_s * third / 3 - play:now_s(), 0))
      thirds[third] = { settings = play:settings(), end_s = play:now_s(), seen_s = {} }
      for kind, time_s in pairs(play.seen_s) do thirds[third].seen_s[kind] = time_s end
    end
    reference.length_s = horizon_s
    local next_real_s = (core.monotonic_s() - real_start_s) * (horizons_s[index + 1] or 0) / horizon_s
    local longest_real_s = next(traffic) and LONGEST_REAL_S or LONGEST_REAL_WITHOUT_TRAFFIC_S
    local is_next_too_slow = next_real_s > longest_real_s
    if play.failure or has_settled(play, traffic, start_s) or is_next_too_slow then break end
  end
  learn_what_is_steady(reference, thirds)

  for _, chip in ipairs(play.chips) do
    local seen = traffic[chip.name]
    if seen then reference.chips[chip.name] = {} end
    local goes_on = seen and has_settled(play, { seen }, start_s)
    if goes_on then
      reference.chips[chip.name].period_s = math.max(seen.gap_s, SHORTEST_PERIOD_S)
      reference.period_s = math.max(reference.period_s, seen.gap_s)
    end
  end
  local works_only_once = reference.period_s == 0
  if works_only_once then
    -- The runs need to last only as long as that work.
    reference.length_s, reference.period_s = 1, 1
    for _, seen in pairs(traffic) do reference.length_s = math.max(reference.length_s, seen.last_s - start_s + 1) end
  end
  reference.period_s = math.max(reference.period_s, SHORTEST_PERIOD_S)
end

---@param play gaugerig.Play
---@param chip gaugerig.Chip
---@param reference gaugerig.Reference
local function learn_chip(play, chip, reference)
  local habits, knowledge = reference.chips[chip.name], knowledge_of(chip)
  habits.has_crc, habits.alarms, habits.faults = knowledge.has_crc, names.of(knowledge.alarms(chip)), {}
  for _, kind in ipairs(Chip.type(chip).faults) do
    local flash_write_count = chip.flash and chip.flash:wear() or 0
    for nth = 1, math.min(flash_write_count, 8) do
      table.insert(habits.faults, { kind = kind, chip = chip.name, nth = nth })
    end
  end
  if not knowledge.harm then return end
  for _, write in ipairs(play.writes) do
    local harm, can_be_repeated = knowledge.harm(write)
    local is_after_set_up = write.time_s > reference.length_s / 2
    local is_habit = can_be_repeated or is_after_set_up
    if harm and write.chip == chip.name and is_habit then reference.harms[harm] = true end
  end
end

---@param subject gaugerig.Subject
---@param reference gaugerig.Reference
---@param moved string? a chip whose measurement is changed
---@return string output
---@return string watched
local function output_of(subject, reference, moved)
  local play <close> = Play.new(subject)
  if moved then knowledge_of(play:chip(moved)).move(play:chip(moved)) end
  play:run(reference.length_s)
  return play.fw:output(), table.concat(play.watched, "\n")
end

---The numbers that are steady in a clean run, and move a little with the measurement.
---@param output string
---@param moved_output string
---@return table<string, table<integer, number>>
local function usual_values(output, moved_output)
  local usual, moved = {}, lines.last_numbers(moved_output)
  for kind, numbers in pairs(lines.last_numbers(output)) do
    for index, value in ipairs(moved[kind] and numbers or {}) do
      local change = math.abs(moved[kind][index] - value)
      local moves_a_little = change > 0 and change < 0.1 * math.abs(value)
      if moves_a_little then
        usual[kind] = usual[kind] or {}
        usual[kind][index] = value
      end
    end
  end
  for line in output:gmatch "[^\r\n]+" do
    local kind, index = lines.strays(line, usual)
    if kind then usual[kind][index] = nil end
  end
  return usual
end

---@param subject gaugerig.Subject
---@param reference gaugerig.Reference
local function learn_output(subject, reference)
  local output, watched = output_of(subject, reference)
  reference.shapes, reference.zeros = lines.shapes(output), {}
  for kind, numbers in pairs(lines.last_numbers(output)) do
    reference.zeros[kind] = {}
    for index, value in ipairs(numbers) do
      if value == 0 then table.insert(reference.zeros[kind], index) end
    end
  end
  reference.unsteady = lines.differing(output, output_of(subject, reference), {})
  for name, habits in pairs(reference.chips) do
    local moved_output, moved_watched = output_of(subject, reference, name)
    habits.readings = lines.differing(output, moved_output, reference.unsteady)
    habits.usual = usual_values(output, moved_output)
    habits.is_visible = next(habits.readings) ~= nil or watched ~= moved_watched
  end
end

---@param subject gaugerig.Subject
---@param repeats number
---@return gaugerig.Reference
return function(subject, repeats)
  local play <close> = Play.new(subject)
  local reference = {
    findings = {}, warnings = {}, chips = {}, steady = {}, settings = {}, harms = {}, registers = {}, period_s = 0,
    is_in_process = Firmware.kind(play.fw) == "library",
  }
  local collect
  collect, reference.points = points.collector(repeats)
  learn_pace(play, reference, collect)
  reference.patience_s = subject.settle_s or math.max(reference.length_s, LEAST_PATIENCE_S, 20 * reference.period_s)

  reference.rules = play:broken_rules "error"
  for _, rule in ipairs(names.keys(reference.rules)) do
    table.insert(reference.findings, {
      id = rule, text = ("It breaks %s: %s."):format(rule, reference.rules[rule].message),
    })
  end
  local warnings = play:broken_rules "warning"
  for index, rule in ipairs(names.keys(warnings)) do
    reference.warnings[index] = rule .. ": " .. warnings[rule].message
  end
  if play.failure then
    table.insert(reference.findings, { id = "crash", text = "With no fault at all, " .. play.failure })
  elseif #reference.points == 0 then
    local last = table.remove(play.rig:transfers())
    local text = "It never completes a transfer with any chip of the rig."
    if last then text = text .. (" It last tried address 0x%02X, and got %s."):format(last.address, last.status) end
    table.insert(reference.findings, { id = "no_traffic", text = text })
  else
    reference.is_usable = true
    for name in pairs(reference.chips) do learn_chip(play, play:chip(name), reference) end
    learn_output(subject, reference)
  end
  return reference
end
