-- Learns what the firmware normally does, from one run with no fault that goes on until nothing is new.
local Chip = require "gaugerig.rig.chip"
local Firmware = require "gaugerig.rig.firmware"
local keys = require "gaugerig.check.play.keys"
local shapes_of = require "gaugerig.check.learn.shapes"
local subjects = require "gaugerig.check.play.subjects"

local habits = {}

---A kind of transfer, or the replies from one register.
---@class gaugerig.Habit
---@field key integer
---@field chip string
---@field direction "read"|"write"
---@field register string?
---@field count integer
---@field first_s number
---@field last_s number
---@field gap_s number? the longest wait for the next one, if they keep coming
---@field early_gap_s number? the longest in the first minute, after most start-ups
---@field late_gap_s number the longest in the second half of the run
---@field is_rare boolean? too costly to wait for in each case
---@field latest integer the last number replied
---@field is_tapped boolean its replies can be pinned
---@field site integer[] where the firmware first made it

---@class gaugerig.Habits
---@field is_in_process boolean a host build, and not a program or an image
---@field length_s number how long it ran
---@field warm_s number the time by which its start-up is over
---@field running_s number the time of its first regular measurement
---@field period_s number the longest gap in any chip's regular traffic, or 1
---@field chip_periods_s table<string, number>
---@field effort_per_s gaugerig.Effort
---@field transfers gaugerig.Habit[]
---@field replies gaugerig.Habit[]
---@field is_polling boolean some transfer keeps coming
---@field quit_status integer?
---@field settings table<string, table<string, any>> by chip: those that stay put
---@field shapes table<string, gaugerig.ShapeHabit>
---@field headings string[]

local FIRST_LENGTH_S, LONG_ENOUGH_S, LONGEST_S = 3, 3 * 86400, 100 * 86400
local EARLY_LENGTH_S = 16 * FIRST_LENGTH_S
local ENOUGH_PERIODS = 400 -- some rules are about rates, and take as many to show
local USUAL_EFFORT, MOST_EFFORT, MOST_BRIEF_EFFORT, MOST_EFFORT_WITHOUT_TRAFFIC = 0.15e9, 1.5e9, 0.2e9, 5e9

-- A program or an image has far more real time for each unit of effort, and would take minutes to use up the limits.
local OUTSIDE_SHARE = 0.15
local RARE_EFFORT, MOST_START_UP_EFFORT = 0.5e6, 30e6
local SHORTEST_PERIOD_S = 0.01

-- Beyond this the cell is no longer the one that the cases will meet.
local MOST_DRAIN_PCT = 4

---@param play gaugerig.Play
---@param tally table
---@return gaugerig.Habit
local function habit_of(play, tally)
  local chip, direction, row = keys.describe(play.chips, tally.key)
  local now_s = play:now_s()
  local habit = { key = tally.key, chip = chip.name, direction = direction, register = row and row.name,
    count = tally.count, first_s = tally.first_s, last_s = tally.last_s, latest = tally.latest,
    late_gap_s = tally.silence_s, is_tapped = tally.is_tapped, site = tally.site }
  -- One or two long gaps early on are pauses in its start-up.
  local gap_s = tally.count < 8 and tally.longest_gap_s or math.max(tally.third_gap_s, tally.silence_s)
  local is_due = now_s - tally.last_s <= 1.5 * tally.longest_gap_s + SHORTEST_PERIOD_S
  local spans_the_run = tally.last_s - tally.first_s >= (now_s - subjects.BOOT_S) / 3
  if tally.count >= 3 and is_due and spans_the_run and not play.quit_status then
    habit.gap_s = math.max(gap_s, SHORTEST_PERIOD_S)
  end
  return habit
end

---@param play gaugerig.Play
---@return integer novelty it rises with each of the first three transfers of a kind
---@return number? period_s of the most frequent kind that keeps coming
---@return boolean has_lapsed a measurement was read again and again, and then no more
local function survey(play)
  local novelty, period_s, was_measuring, is_measuring = 0, nil, false, false
  for _, tally in ipairs(play.probe:tallies()) do
    local gap_s = habit_of(play, tally).gap_s
    novelty = novelty + math.min(tally.count, 3)
    period_s = gap_s and math.min(gap_s, period_s or gap_s) or period_s
    if keys.is_reply(tally.key) then was_measuring, is_measuring = true, is_measuring or gap_s ~= nil end
  end
  return novelty, period_s, was_measuring and not is_measuring
end

---@param play gaugerig.Play
---@return number[] soc_pct of each chip's cell
local function charges(play)
  local list = {}
  for index, chip in ipairs(play.chips) do list[index] = Chip.cell(chip) and Chip.cell(chip):state().soc_pct or 0 end
  return list
end

---@param play gaugerig.Play
---@return table<gaugerig.Chip, true> chips that the firmware has used
---@return integer count
local function chips_met(play)
  local is_met, count = {}, 0
  for _, tally in ipairs(play.probe:tallies()) do
    local chip = keys.describe(play.chips, tally.key)
    if not is_met[chip] then is_met[chip], count = true, count + 1 end
  end
  return is_met, count
end

---@param play gaugerig.Play
---@param first_charges number[]
---@return boolean
local function has_drained(play, first_charges)
  local is_met = chips_met(play)
  for index, soc_pct in ipairs(charges(play)) do
    if is_met[play.chips[index]] and math.abs(soc_pct - first_charges[index]) > MOST_DRAIN_PCT then return true end
  end
  return false
end

---Doubles the run until its last three quarters have brought nothing new, and it is as long as it can cheaply be.
---@param play gaugerig.Play
---@param is_brief boolean?
---@return table[] settings at several moments of the last doubling
---@return table<integer, number> early_gaps_s by key
local function run_long(play, is_brief)
  local first_charges, length_s, novelty, new_at_s = charges(play), FIRST_LENGTH_S, 0, 0
  local early_gaps_s = {}
  while true do
    local settings, from_s = {}, play:now_s()
    local most_effort = novelty == 0 and MOST_EFFORT_WITHOUT_TRAFFIC or is_brief and MOST_BRIEF_EFFORT or MOST_EFFORT
    if Firmware.kind(play.fw) ~= "library" then most_effort = OUTSIDE_SHARE * most_effort end
    play.probe:mark()
    -- The shares are uneven, so that they do not all meet the firmware in one part of its cycle.
    for index, share in ipairs { 0.137, 0.311, 0.523, 0.709, 0.887, 1 } do
      local end_s = from_s + share * (subjects.BOOT_S + length_s - from_s)
      play:run(end_s - play:now_s(), 2 * most_effort - play.effort)
      settings[index] = play:settings()
    end
    for _, tally in ipairs(length_s == EARLY_LENGTH_S and play.probe:tallies() or {}) do
      early_gaps_s[tally.key] = tally.silence_s
    end
    local now_novelty, period_s, has_lapsed = survey(play)
    if now_novelty > novelty then novelty, new_at_s = now_novelty, length_s end
    local is_settled = period_s and not has_lapsed and length_s >= 4 * new_at_s
    local has_met_all = select(2, chips_met(play)) == #play.chips
    local usual_effort = is_brief and has_met_all and 0 or math.min(USUAL_EFFORT, most_effort / 2)
    local is_long = is_settled
      and (2 * play.effort > usual_effort or length_s >= math.max(LONG_ENOUGH_S, ENOUGH_PERIODS * period_s))
    local has_ended = play.failure or play.quit_status
    local must_stop = play.effort > most_effort or 2 * length_s > LONGEST_S or has_drained(play, first_charges)
    if play.quit_status then return { play:settings() }, early_gaps_s end
    if is_long or has_ended or must_stop then return settings, early_gaps_s end
    length_s = 2 * length_s
  end
end

---@param play gaugerig.Play
---@param samples table[]
---@param transfers gaugerig.Habit[]
---@return table<string, table<string, any>>
local function steady_settings(play, samples, transfers)
  local steady, is_written = samples[#samples], {}
  for _, habit in ipairs(transfers) do
    if habit.direction == "write" then is_written[habit.chip .. (habit.register or "")] = true end
  end
  for chip, values in pairs(steady) do
    for name, value in pairs(values) do
      local row = Chip.type(play:chip(chip)).register_named[name]
      local is_chips_own = row and row.varies and not is_written[chip .. name]
      for _, sample in ipairs(samples) do
        if is_chips_own or sample[chip][name] ~= value then values[name] = nil end
      end
    end
  end
  return steady
end

---@param learned gaugerig.Habits
local function learn_pace(learned)
  for _, habit in ipairs(learned.transfers) do
    local period_s = learned.chip_periods_s[habit.chip] or math.huge
    if habit.gap_s then learned.chip_periods_s[habit.chip] = math.min(period_s, habit.gap_s) end
  end
  learned.is_polling = next(learned.chip_periods_s) ~= nil
  learned.period_s = learned.is_polling and 0 or 1
  for _, period_s in pairs(learned.chip_periods_s) do learned.period_s = math.max(learned.period_s, period_s) end
  local longest_usual_s = math.max(2 * learned.period_s, RARE_EFFORT / learned.effort_per_s)
  for _, list in ipairs { learned.transfers, learned.replies, learned.shapes } do
    for _, habit in pairs(list) do habit.is_rare = habit.gap_s and habit.gap_s > longest_usual_s or nil end
  end
end

---@param learned gaugerig.Habits
local function learn_start_up(learned)
  local first_s, last_s = math.huge, subjects.BOOT_S
  for _, habit in ipairs(learned.replies) do first_s = math.min(first_s, habit.gap_s and habit.first_s or first_s) end
  local latest_s = (first_s < math.huge and first_s or 0) + MOST_START_UP_EFFORT / learned.effort_per_s
  for _, list in ipairs { learned.transfers, learned.shapes } do
    for _, habit in pairs(list) do
      local is_usual = habit.gap_s and not habit.is_rare
      local is_set_up = not habit.gap_s and habit.key and (habit.last_s <= latest_s or not learned.is_polling)
      last_s = math.max(last_s, is_usual and habit.first_s or is_set_up and habit.last_s or 0)
    end
  end
  learned.running_s = math.min(first_s, last_s)
  learned.warm_s = last_s + 1.37 * learned.period_s
end

---@param play gaugerig.Play one that samples, and has not run yet
---@param is_brief boolean? to learn only as much as the choice of a board needs
---@return gaugerig.Habits
function habits.learn(play, is_brief)
  local settings, early_gaps_s = run_long(play, is_brief)
  local length_s = play:now_s() - subjects.BOOT_S
  local learned = { length_s = length_s, transfers = {}, replies = {}, chip_periods_s = {},
    effort_per_s = play.effort / math.max(length_s, 1), quit_status = play.quit_status,
    is_in_process = Firmware.kind(play.fw) == "library" }
  for _, tally in ipairs(play.probe:tallies()) do
    local habit = habit_of(play, tally)
    habit.early_gap_s = early_gaps_s[tally.key]
    table.insert(keys.is_reply(tally.key) and learned.replies or learned.transfers, habit)
  end
  learned.settings = steady_settings(play, settings, learned.transfers)
  learned.shapes, learned.headings = shapes_of(play)
  learn_pace(learned)
  learn_start_up(learned)
  return learned
end

---@param play gaugerig.Play
---@param learned gaugerig.Habits
---@param chip gaugerig.Chip
---@return gaugerig.Use
function habits.use_of(play, learned, chip)
  local use = { read_counts = {}, writes = {}, first_writes = {}, warnings = {}, is_polled = false,
    boots_s = table.move(play.boots_s, 1, math.min(#play.boots_s, 2000), 1, {}) }
  for _, list in ipairs { learned.transfers, learned.replies } do
    for _, habit in ipairs(list) do
      if habit.chip == chip.name and habit.register then
        if habit.direction == "read" then use.read_counts[habit.register] = habit.count end
        if habit.direction == "write" then use.first_writes[habit.register] = habit.first_s end
        if habit.gap_s and list == learned.replies then use.is_polled = true end
      end
    end
  end
  for _, write in ipairs(play.probe:writes()) do
    if write.chip == chip.name then table.insert(use.writes, write) end
  end
  for rule, breaches in pairs(play:broken_rules "warning") do
    local owner, name = rule:match "^([^.]*)%.(.*)"
    if owner == Chip.type(chip).name then use.warnings[name] = breaches[1] end
  end
  return use
end

return habits
