-- Works out the board that the firmware was written for: its chips, the wiring of their pins, and their cells.
local Play = require "gaugerig.check.play"
local Rig = require "gaugerig.rig"
local catalogue = require "gaugerig.catalogue"
local habits = require "gaugerig.check.learn.habits"
local knowledge_of = require "gaugerig.check.play.knowledge"
local names = require "gaugerig.names"
local subjects = require "gaugerig.check.play.subjects"
local wiring = require "gaugerig.check.learn.wiring"

local board = {}

---@class gaugerig.Board
---@field changes table to the subject
---@field notes string[] what was chosen
---@field gaps gaugerig.Gap[]

local STIMULUS_WAIT_S = 10
local FITTING_ROUNDS = 2
local BUSY_EFFORT, TURNS_PER_PERIOD = 0.5e6, 250

---Each run has a process of its own, since firmware may crash on a board that is not yet its own.
---@param isolate gaugerig.Isolator
---@param subject gaugerig.Subject
---@param read fun(play: gaugerig.Play, learned: gaugerig.Habits): table
---@return table result empty if the process died
local function after_a_run(isolate, subject, read)
  return (isolate(function()
    local play <close> = Play.new(subject, nil, 1)
    return { found = read(play, habits.learn(play, true)) }
  end) or {}).found or {}
end

---@param play gaugerig.Play
---@param learned gaugerig.Habits
---@return { count: integer } of the things that are wrong with the firmware on its one chip
local function objections(play, learned)
  local chip = play.chips[1]
  local count = 3 * #names.keys(play:broken_rules "error")
    + 2 * #knowledge_of(chip).mistakes(chip, habits.use_of(play, learned, chip)) + (learned.replies[1] and 0 or 10)
  for rule in pairs(play:broken_rules "warning") do
    -- The cell has not been fitted yet, and the pins have not been wired.
    local row = catalogue.bus_rule_named[rule]
    if row and not row.rests_on_cell then count = count + 1 end
  end
  return { count = count }
end

---@param subject gaugerig.Subject
---@return string[] names of the first chip of each family, as far as their addresses differ
local function family_heads(subject)
  local heads, is_taken = {}, {}
  for _, chip_type in ipairs(catalogue.chips) do
    if chip_type.on_bus and chip_type.family == chip_type.name then
      local address = Rig.chips(subjects.build(subjects.with(subject, { chips = { chip_type.name } })))[1].address
      if not is_taken[address] then table.insert(heads, chip_type.name) end
      is_taken[address] = true
    end
  end
  return heads
end

---One chip of each family is put on the bus. Of a family that is used, the member with least to object is chosen.
---@param isolate gaugerig.Isolator
---@param subject gaugerig.Subject
---@return string[] names none if the firmware uses no chip
local function find_chips(isolate, subject)
  local heads, chosen = family_heads(subject), {}
  local is_used = after_a_run(isolate, subjects.with(subject, { chips = heads, wiring = {} }), function(play)
    local used = {}
    -- A scan of the bus moves no data.
    for _, transfer in ipairs(play.probe:samples()) do
      if transfer.written[1] or transfer.reply[2] then used[transfer.chip] = true end
    end
    return used
  end)
  for _, head in ipairs(heads) do
    local best, fewest = nil, math.huge
    for _, chip_type in ipairs(is_used[head] and catalogue.chips or {}) do
      local alone = chip_type.family == head and subjects.with(subject, { chips = { chip_type.name }, wiring = {} })
      local count = alone and after_a_run(isolate, alone, objections).count or math.huge
      if count < fewest then best, fewest = chip_type.name, count end
    end
    chosen[#chosen + 1] = best or is_used[head] and head
  end
  return chosen
end

---@param play gaugerig.Play
---@param learned gaugerig.Habits
---@return gaugerig.Fitting[] for each chip
local function fittings_of(play, learned)
  local fittings = {}
  for place, chip in ipairs(play.chips) do
    local fit = knowledge_of(chip).fit
    fittings[place] = fit and fit(chip, habits.use_of(play, learned, chip)) or {}
  end
  return fittings
end

---On a board that fits better, firmware may get further, and show more of what it was written for.
---@param isolate gaugerig.Isolator
---@param so_far fun(): gaugerig.Subject
---@param changes table it sets their fittings
---@param notes string[]
local function fit_chips(isolate, so_far, changes, notes)
  local is_noted = {}
  changes.fittings = {}
  for _ = 1, FITTING_ROUNDS do
    local has_news = false
    for place, fitting in ipairs(after_a_run(isolate, so_far(), fittings_of)) do
      changes.fittings[place] = subjects.merged(changes.fittings[place], fitting)
      if fitting.story and not is_noted[fitting.story] then
        table.insert(notes, (is_noted[place] and "and then " or "its settings and reads describe ") .. fitting.story)
        is_noted[fitting.story], is_noted[place], has_news = true, true, true
      end
    end
    if not has_news then return end
  end
end

---@param play gaugerig.Play
---@param learned gaugerig.Habits
---@return gaugerig.Stimulus[] each of its alarms, if the firmware does nothing by itself
local function possible_stimuli(play, learned)
  local list = {}
  for _, chip in ipairs((learned.is_polling or learned.quit_status or play.failure) and {} or play.chips) do
    for _, alarm in ipairs(knowledge_of(chip).alarms(chip)) do
      table.insert(list, { chip = chip.name, alarm = alarm.name, from_s = learned.warm_s + STIMULUS_WAIT_S })
    end
  end
  return list
end

---Firmware that only waits for an alarm is given one again and again, and so has habits like any other.
---@param isolate gaugerig.Isolator
---@param subject gaugerig.Subject
---@return gaugerig.Stimulus?
local function find_stimulus(isolate, subject)
  for _, stimulus in ipairs(after_a_run(isolate, subject, possible_stimuli)) do
    local stimulated = subjects.with(subject, { stimulus = stimulus })
    local answers = after_a_run(isolate, stimulated, function(_, learned) return { learned.is_polling } end)[1]
    if answers then return stimulus end
  end
end

---@param play gaugerig.Play
---@param learned gaugerig.Habits
---@return { period_s: number?, effort_per_s: gaugerig.Effort, kinds: string }
local function pace_of(play, learned)
  local kinds = {}
  for _, habit in ipairs(learned.transfers) do kinds[#kinds + 1] = habit.gap_s and habit.key end
  return { period_s = learned.is_polling and learned.is_in_process and not play.failure and learned.period_s or nil,
    effort_per_s = learned.effort_per_s, kinds = table.concat(kinds, " ") }
end

---Firmware that watches the clock for minutes costs thousands of turns for each second. Longer turns are used if they
---leave its pace as it is, which they do not for a loop that waits for one exact value.
---@param isolate gaugerig.Isolator
---@param subject gaugerig.Subject
---@return number? longest_poll_s
local function find_longest_poll(isolate, subject)
  local usual = after_a_run(isolate, subject, pace_of)
  if not usual.period_s or usual.period_s * usual.effort_per_s < BUSY_EFFORT then return nil end
  local longest_poll_s = usual.period_s / TURNS_PER_PERIOD
  local coarse = after_a_run(isolate, subjects.with(subject, { longest_poll_s = longest_poll_s }), pace_of)
  local is_alike = coarse.period_s and coarse.kinds == usual.kinds
    and math.abs(coarse.period_s / usual.period_s - 1) < 0.02
  return is_alike and coarse.effort_per_s < usual.effort_per_s / 2 and longest_poll_s or nil
end

---@param subject gaugerig.Subject
---@param isolate gaugerig.Isolator
---@return gaugerig.Board
function board.find(subject, isolate)
  local changes, notes, gaps = {}, {}, {}
  local function so_far() return subjects.with(subject, changes) end
  if not subject.chips and not subject.rig then
    changes.chips = find_chips(isolate, subject)
    if not changes.chips[1] then return { changes = changes } end
    notes[1] = ("its traffic fits the %s"):format(table.concat(changes.chips, " and the "))
  end
  if not subject.rig then
    local wired = isolate(function() return wiring.find(so_far()) end) or { notes = {}, gaps = {} }
    changes.wiring, gaps = wired.wires, wired.gaps
    table.move(wired.notes, 1, #wired.notes, #notes + 1, notes)
    fit_chips(isolate, so_far, changes, notes)
  end
  changes.longest_poll_s = find_longest_poll(isolate, so_far())
  changes.stimulus = find_stimulus(isolate, so_far())
  notes[#notes + 1] = changes.stimulus
    and ("it only waits for an alarm, so %s is raised every 2 min"):format(changes.stimulus.alarm)
  return { changes = changes, notes = notes, gaps = gaps }
end

return board
