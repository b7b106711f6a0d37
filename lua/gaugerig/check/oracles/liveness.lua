-- Invariant: once a fault is over, the firmware polls at its usual pace, the chips have their usual settings, and each
-- output follows the cell again.
local Chip = require "gaugerig.rig.chip"
local emissions = require "gaugerig.check.outputs.emissions"
local knowledge_of = require "gaugerig.check.play.knowledge"
local names = require "gaugerig.names"
local notation = require "gaugerig.check.play.notation"
local response = require "gaugerig.check.learn.response"
local safety = require "gaugerig.check.oracles.safety"

local liveness = {}

-- Past the reference's patience, firmware that backs off gets up to this long, as far as that is cheap.
local LONGEST_S, EXTRA_EFFORT = 75 * 60, 4e6
local STORM_EFFORT = 150e6
local SLOWEST_PACE = 2.5

---@generic Problem
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param find_problem fun(): Problem?
---@param step_s number?
---@param patience_s number? in place of the reference's
---@return Problem? problem that outlasted the wait
---@return number waited_s
function liveness.wait_out(play, reference, find_problem, step_s, patience_s)
  local start_s, start_effort = play:now_s(), play.effort
  patience_s = patience_s or reference.patience_s
  local most_effort = STORM_EFFORT + 3 * reference.effort_per_s * patience_s
  while true do
    local problem, waited_s, spent = find_problem(), play:now_s() - start_s, play.effort - start_effort
    local may_go_on = not play.subject.settle_s and waited_s < LONGEST_S and spent < EXTRA_EFFORT
    local is_over = waited_s >= patience_s and not may_go_on or spent > most_effort
    if not problem or play.failure or is_over then return problem, waited_s end
    play:run(math.max(step_s or 0.37 * reference.period_s, waited_s / 12))
  end
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@param chip string
---@param text string
---@return gaugerig.Finding
local function stall(play, reference, about, chip, text)
  local has_failures = play.probe:attempts() > 0 or about.cause == "lost_write" or about.garbles_reply
  return { id = "stalls_after_" .. about.cause, text = text,
    subject = chip .. (about.since_s <= reference.running_s and ".start_up" or ".running"),
    general_id = has_failures and "stalls_after_failed_transfer" or nil }
end

---@param play gaugerig.Play
---@param habit gaugerig.Habit
---@return string text such as "reads Cell Voltage (0x09)"
local function act_of(play, habit)
  return ("%ss %s"):format(habit.direction, notation.register(play:chip(habit.chip), habit.register))
end

---@param chip gaugerig.Chip
---@param name string
---@return table? field of its flash
local function flash_field(chip, name)
  local fields = Chip.type(chip).flash and Chip.type(chip).flash.fields or {}
  return fields[names.position(names.of(fields), name)]
end

---A calibration that a fault delays sees other noise, and so comes out a little different.
---@param chip gaugerig.Chip
---@param name string
---@param value any
---@param usual any
---@return boolean
local function is_calibrated_alike(chip, name, value, usual)
  if not knowledge_of(chip).calibrated[name] then return false end
  local default, miss = flash_field(chip, name).default, math.abs(value - usual)
  local noise = math.max(0.02 * math.abs(usual), math.type(usual) == "integer" and 10 or 0)
  return miss <= noise and (miss < math.abs(value - default) or math.abs(usual - default) <= noise)
end

---A write to flash that is cut short leaves ones. Firmware that sets only its own bits cannot know the others.
---@param chip gaugerig.Chip
---@param name string
---@param value any
---@param usual any
---@return boolean
local function has_only_stray_ones(chip, name, value, usual)
  local field = flash_field(chip, name)
  if not field or field.kind ~= "hex" then return false end
  return value & usual == usual and (value ~ usual) & (usual ~ math.tointeger(field.default)) == 0
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return { chip: string, name: string, value: any }[] in order of name
local function changed_settings(play, reference, about)
  local changed = {}
  for chip, values in pairs(play:settings()) do
    for name, usual in pairs(reference.settings[chip]) do
      local is_changed = values[name] ~= usual and not (about.varied_settings or {})[name]
        and not is_calibrated_alike(play:chip(chip), name, values[name], usual)
        and not (about.tears_flash and has_only_stray_ones(play:chip(chip), name, values[name], usual))
      if is_changed then table.insert(changed, { chip = chip, name = name, value = values[name] }) end
    end
  end
  table.sort(changed, function(a, b) return a.chip .. a.name < b.chip .. b.name end)
  return changed
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@param waited_s number? none if the firmware has ended
---@return gaugerig.Finding[] one for each setting
local function lost_settings(play, reference, about, waited_s)
  local findings, is_bus_fault = {}, about.cause == "stuck_sda" or about.cause == "held_clock"
  for _, setting in ipairs(changed_settings(play, reference, about)) do
    local chip, name, write = play:chip(setting.chip), setting.name, nil
    for _, habit in ipairs(reference.transfers) do
      if habit.chip == chip.name and habit.register == name and habit.direction == "write" then write = habit end
    end
    local text = ("%s is still %s %s, and should be %s."):format(notation.register(chip, name),
      notation.value(chip, name, setting.value),
      waited_s and "after " .. notation.duration(waited_s) or "when it ends as if all were well",
      notation.value(chip, name, reference.settings[chip.name][name]))
    local is_set_up_only = waited_s and write and not write.gap_s
    -- The first that the firmware writes is the one to show.
    table.insert(findings, { id = "settings_after_" .. about.cause, subject = chip.name .. "." .. name,
      text = text .. (is_set_up_only and " With no fault, it is written only during start-up." or ""),
      site = write and write.site, order = write and write.first_s or 1e9 + #findings,
      general_id = is_bus_fault and "settings_after_failed_transfer" or nil })
  end
  table.sort(findings, function(a, b) return a.order < b.order end)
  return findings
end

---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Habit[]
local function required_transfers(reference, about)
  local list = {}
  for _, habit in ipairs(reference.transfers) do
    local is_wanted = not habit.is_rare or about.is_thorough or about.registers[habit.register or ""]
    if habit.gap_s and is_wanted then table.insert(list, habit) end
  end
  return list
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Finding[]
function liveness.await_traffic(play, reference, about)
  local end_s, required = play:now_s(), required_transfers(reference, about)
  local problem, waited_s = liveness.wait_out(play, reference, function()
    for _, habit in ipairs(required) do
      if select(2, play.probe:activity(habit.key)) < end_s then return habit end
    end
    return changed_settings(play, reference, about)[1]
  end)
  if not problem or play.failure then return {} end
  if not problem.key then return lost_settings(play, reference, about, waited_s) end
  local _, tried_s, failed_key = play.probe:attempts()
  local detail = failed_key and tried_s > play:now_s() - waited_s / 2 and "It keeps trying, and keeps failing."
    or tried_s < play:now_s() - waited_s / 2 and "It has stopped using the chip." or "Its other traffic goes on."
  return { stall(play, reference, about, problem.chip,
    ("%s later it no longer %s. %s"):format(notation.duration(waited_s), act_of(play, problem), detail)) }
end

---For firmware that does its work once and ends. It may give up, if it says so.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Finding[]
function liveness.await_end(play, reference, about)
  local is_running, waited_s = liveness.wait_out(play, reference, function() return not play.quit_status end)
  if play.failure then return {} end
  if is_running then
    return { stall(play, reference, about, play.chips[1].name,
      ("%s later it has still not finished, as it does with no fault."):format(notation.duration(waited_s))) }
  end
  for _, entry in ipairs(play.entries) do
    local emission = emissions.of(entry, play.subject.variables)[1]
    if emission and emission.kind == "line" and not reference.shapes[emission.shape] then return {} end
  end
  local findings = play.quit_status == 0 and not about.resets_chip and lost_settings(play, reference, about) or {}
  return findings
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Finding?
function liveness.await_pace(play, reference, about)
  local slowest, window_s = nil, (SLOWEST_PACE + 1.1) * reference.period_s
  local problem, waited_s = liveness.wait_out(play, reference, function()
    play.probe:mark(true)
    for _ = 1, play.on_pause and 8 or 1 do play:run(window_s / (play.on_pause and 8 or 1)) end
    for _, habit in ipairs(reference.transfers) do
      local _, last_s, silence_s = play.probe:activity(habit.key)
      silence_s = math.max(silence_s, play:now_s() - last_s)
      if habit.gap_s and habit.gap_s <= 1.01 * reference.period_s and silence_s > SLOWEST_PACE * reference.period_s then
        slowest = habit
        return habit
      end
    end
  end, 0)
  if not problem or play.failure then return nil end
  local finding = stall(play, reference, about, slowest.chip,
    ("It answers again, but does not get back to its pace: %s later it still %s far less often than every %s."):format(
      notation.duration(waited_s), act_of(play, slowest), notation.duration(slowest.gap_s)))
  finding.id, finding.general_id = "slow_after_" .. about.cause, finding.general_id and "slow_after_failed_transfer"
  return finding
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param waiting table<string, gaugerig.Answer[]> by shape; those that have arrived are taken out
---@param first integer
local function strike_off(play, reference, waiting, first)
  for index = first, #play.entries do
    for _, emission in ipairs(emissions.of(play.entries[index], play.subject.variables)) do
      local answers = waiting[emission.shape] or {}
      for place = #answers, 1, -1 do
        local output = reference.measurements[answers[place].output]
        local value = emissions.value(emission, output.field)
        if value and response.has_arrived(answers[place], output, value) then table.remove(answers, place) end
      end
      if not answers[1] then waiting[emission.shape] = nil end
    end
  end
end

---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return table<string, gaugerig.Answer[]> by shape
---@return number usual_s the longest that they take with no fault
local function wanted_answers(reference, about)
  local waiting, usual_s = {}, 0
  for _, answer in ipairs(reference.response.answers) do
    local shape = reference.measurements[answer.output].shape
    if about.is_thorough or not answer.is_rare then
      waiting[shape], usual_s = waiting[shape] or {}, math.max(usual_s, answer.delay_s)
      table.insert(waiting[shape], answer)
    end
  end
  return waiting, usual_s
end

---A pin that is already where it should go will not say so again.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param waiting table<string, gaugerig.Answer[]>
local function strike_off_pins(play, reference, waiting)
  for shape, answers in pairs(waiting) do
    local output = reference.measurements[answers[1].output]
    for index = output.kind == "pin" and #play.entries or 0, 1, -1 do
      local emission = play.entries[index]:find "^P" and emissions.of(play.entries[index], play.subject.variables)[1]
      if emission and emission.shape == shape then
        if response.has_arrived(answers[1], output, emission.numbers[1]) then waiting[shape] = nil end
        break
      end
    end
  end
end

---@alias gaugerig.Laggard { quantity: gaugerig.Quantity, output: gaugerig.Output? }

---Moves the cell, and waits for the chip's registers and the firmware's outputs to follow.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Laggard? frozen one that never did
---@return gaugerig.Laggard? late one that took far longer than usual
---@return number waited_s
local function move_and_wait(play, reference, about)
  local move, first, late = reference.response, #play.entries + 1, nil
  local waiting, usual_s = wanted_answers(reference, about)
  local late_s = play:now_s() + 3 * usual_s + 5 * reference.period_s + 5
  -- The reference's patience allows for rare work, which has been waited for already.
  local patience_s = math.max(play.subject.settle_s or math.min(reference.patience_s, 60 + 20 * reference.period_s),
    late_s - play:now_s())
  strike_off_pins(play, reference, waiting)
  play.probe:mark()
  response.move(play, reference.quantities, move)
  local frozen, waited_s = liveness.wait_out(play, reference, function()
    strike_off(play, reference, waiting, first)
    first = #play.entries + 1
    for _, place in ipairs(move.live) do
      local quantity = reference.quantities[place]
      local is_wanted = about.is_thorough or not quantity.is_rare
      local has_moved = select(4, play.probe:activity(quantity.sources[1].key))
      if is_wanted and not has_moved then return { quantity = quantity } end
    end
    if not next(waiting) then return nil end
    local output = reference.measurements[waiting[names.keys(waiting)[1]][1].output]
    local laggard = { quantity = reference.quantities[output.curves[1].quantity], output = output }
    if play:now_s() > late_s and output.curves[1].returns then late = laggard end
    return laggard
  end, math.max(0.7 * reference.period_s, usual_s / 2, 0.5), patience_s)
  return frozen, late, waited_s
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Finding?
function liveness.await_outputs(play, reference, about)
  local frozen, late, waited_s = move_and_wait(play, reference, about)
  if late and not frozen then
    -- It may only have been wary for a while, so it gets another try.
    response.move(play, reference.quantities, reference.response, true)
    play:run(reference.patience_s + 2 * waited_s)
    late, waited_s = select(2, move_and_wait(play, reference, about))
  end
  local laggard = frozen or late
  if play.failure or not laggard then return nil end
  local quantity, kind = laggard.quantity, frozen and "frozen" or "slow"
  local text = not frozen and ("%s takes %s to follow %s, which is far longer than usual."):format(laggard.output.name,
      notation.duration(waited_s), quantity.title)
    or ("%s has not followed %s, %s after the cell moved."):format(laggard.output and laggard.output.name
      or "the chip's own " .. notation.register(play:chip(quantity.chip), quantity.sources[1].register), quantity.title,
      notation.duration(waited_s))
  return { id = ("%s_after_%s"):format(kind, about.cause), subject = safety.subject_of(quantity),
    general_id = play.probe:attempts() > 0 and kind .. "_after_failed_transfer" or nil,
    text = "It polls as usual, but " .. text }
end

return liveness
