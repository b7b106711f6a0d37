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
local FITTING_ROUNDS = 3
local BUSY_EFFORT, BUSY_EFFORT_PER_S = 0.5e6, 0.1e6
local TURNS_PER_PERIOD, LONGEST_POLL_S = 250, 0.5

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

---@param play gaugerig.Play
---@return table<string, true> by name. A scan of the bus moves no data, and so does not count
local function chips_in_use(play)
  local used = {}
  for _, transfer in ipairs(play.probe:samples()) do
    if transfer.written[1] or transfer.reply[2] then used[transfer.chip] = true end
  end
  return used
end

---One chip of each family is put on the bus. Of a family that is used, the member with least to object is chosen.
---@param isolate gaugerig.Isolator
---@param subject gaugerig.Subject
---@return string[] names none if the firmware uses no chip
---@return string[] others that fit as well
local function find_chips(isolate, subject)
  local heads, chosen, is_used = family_heads(subject), {}, nil
  -- No pin is wired yet, and firmware may wait for either level.
  for _, has_pull_ups in ipairs { true, false } do
    subject = subjects.with(subject, { chips = heads, wiring = {}, has_pull_ups = has_pull_ups })
    is_used = after_a_run(isolate, subject, chips_in_use)
    if next(is_used) then break end
  end
  local others = {}
  for _, head in ipairs(heads) do
    local best, fewest, equal = nil, math.huge, nil
    for _, chip_type in ipairs(is_used[head] and catalogue.chips or {}) do
      local alone = chip_type.family == head and subjects.with(subject, { chips = { chip_type.name } })
      local count = alone and after_a_run(isolate, alone, objections).count or math.huge
      if count == fewest and best then equal = chip_type.name end
      if count < fewest then best, fewest, equal = chip_type.name, count, nil end
    end
    others[#others + 1] = equal
    chosen[#chosen + 1] = best or is_used[head] and head
  end
  return chosen, others
end

---What a short run shows of the board that the firmware needs.
---@class gaugerig.Survey
---@field fittings gaugerig.Fitting[] for each chip
---@field stimuli gaugerig.Stimulus[] each of its alarms, if the firmware does nothing by itself
---@field period_s number? if it polls
---@field busy_effort_per_s gaugerig.Effort? of a host build
---@field kinds string of the transfers that keep coming

---@param play gaugerig.Play
---@param learned gaugerig.Habits
---@return gaugerig.Survey
local function survey(play, learned)
  local found, kinds = { fittings = {}, stimuli = {} }, {}
  local is_idle = not (learned.is_polling or learned.quit_status or play.failure)
  for place, chip in ipairs(play.chips) do
    local knowledge = knowledge_of(chip)
    found.fittings[place] = knowledge.fit and knowledge.fit(chip, habits.use_of(play, learned, chip)) or {}
    for _, alarm in ipairs(is_idle and knowledge.alarms(chip) or {}) do
      table.insert(found.stimuli, { chip = chip.name, alarm = alarm.name, from_s = learned.warm_s + STIMULUS_WAIT_S })
    end
  end
  for _, habit in ipairs(learned.transfers) do kinds[#kinds + 1] = habit.gap_s and habit.key end
  found.kinds = table.concat(kinds, " ")
  found.period_s = learned.is_polling and not play.failure and learned.period_s or nil
  found.busy_effort_per_s = learned.is_in_process and learned.effort_per_s or nil
  return found
end

---On a board that fits better, firmware may get further, and show more of what it was written for.
---@param survey_with fun(changes: table): gaugerig.Survey|{}
---@param changes table it sets their fittings
---@param notes string[]
---@return gaugerig.Survey|{} last
local function fit_chips(survey_with, changes, notes)
  local is_noted, found = {}, nil
  changes.fittings = {}
  for _ = 1, FITTING_ROUNDS do
    local has_news = false
    found = survey_with {}
    for place, fitting in ipairs(found.fittings or {}) do
      if fitting.story and not is_noted[fitting.story] then
        changes.fittings[place] = subjects.merged(changes.fittings[place], fitting)
        table.insert(notes, (is_noted[place] and "and then " or "its settings and reads describe ") .. fitting.story)
        is_noted[fitting.story], is_noted[place], has_news = true, true, true
      end
      changes.fittings[place] = changes.fittings[place] or {}
    end
    if not has_news then break end
  end
  return found
end

---Firmware that only waits for an alarm is given one again and again, and so has habits like any other.
---@param survey_with fun(changes: table): gaugerig.Survey|{}
---@param usual gaugerig.Survey|{}
---@return gaugerig.Stimulus?
local function find_stimulus(survey_with, usual)
  for _, stimulus in ipairs(usual.stimuli or {}) do
    if survey_with { stimulus = stimulus }.period_s then return stimulus end
  end
end

---Firmware that watches the clock for minutes costs thousands of turns for each second. Longer turns are used if they
---leave its pace as it is, which they do not for a loop that waits for one exact value.
---@param survey_with fun(changes: table): gaugerig.Survey|{}
---@param usual gaugerig.Survey|{}
---@return number? longest_poll_s
local function find_longest_poll(survey_with, usual)
  local effort_per_s = usual.busy_effort_per_s or 0
  if not usual.period_s and effort_per_s > BUSY_EFFORT_PER_S then
    -- Its polls may be too far apart to have been seen.
    local period_s = survey_with { longest_poll_s = LONGEST_POLL_S }.period_s
    return period_s and period_s >= TURNS_PER_PERIOD * LONGEST_POLL_S and LONGEST_POLL_S or nil
  end
  if (usual.period_s or 0) * effort_per_s < BUSY_EFFORT then return nil end
  local longest_poll_s = usual.period_s / TURNS_PER_PERIOD
  local coarse = survey_with { longest_poll_s = longest_poll_s }
  local is_alike = coarse.period_s and coarse.kinds == usual.kinds
    and math.abs(coarse.period_s / usual.period_s - 1) < 0.02
  return is_alike and coarse.busy_effort_per_s < usual.busy_effort_per_s / 2 and longest_poll_s or nil
end

---@param subject gaugerig.Subject
---@param isolate gaugerig.Isolator
---@return gaugerig.Board
function board.find(subject, isolate)
  local changes, notes, gaps = {}, {}, {}
  local function survey_with(more)
    return after_a_run(isolate, subjects.with(subjects.with(subject, changes), more), survey)
  end
  if not subject.chips and not subject.rig then
    local others
    changes.chips, others = find_chips(isolate, subject)
    if not changes.chips[1] then return { changes = changes } end
    notes[1] = ("its traffic fits the %s"):format(table.concat(changes.chips, " and the "))
      .. (others[1] and (", and would also fit the %s"):format(table.concat(others, " or the ")) or "")
  end
  if not subject.rig then
    local wired = isolate(function() return wiring.find(subjects.with(subject, changes)) end)
      or { notes = {}, gaps = {} }
    changes.wiring, gaps = wired.wires, wired.gaps
    table.move(wired.notes, 1, #wired.notes, #notes + 1, notes)
  end
  local usual = subject.rig and survey_with {} or fit_chips(survey_with, changes, notes)
  changes.longest_poll_s = find_longest_poll(survey_with, usual)
  changes.stimulus = find_stimulus(survey_with, usual)
  notes[#notes + 1] = changes.stimulus
    and ("it only waits for an alarm, so %s is raised every 2 min"):format(changes.stimulus.alarm)
  return { changes = changes, notes = notes, gaps = gaps }
end

return board
