-- Takes the firmware's clock across a wrap. It must keep its pace, as it does in a control run that stops short of one.
local Play = require "gaugerig.check.play"
local emissions = require "gaugerig.check.outputs.emissions"
local names = require "gaugerig.names"
local notation = require "gaugerig.check.play.notation"
local subjects = require "gaugerig.check.play.subjects"
local trial = require "gaugerig.check.cases.trial"

local clock = {}

---@type { name: string, time_us: integer, story: string }[]
clock.wraps = {
  { name = "16_bit_ms", time_us = 1000 << 16, story = "65.5 s, where 16 bits of milliseconds wrap" },
  { name = "32_bit_us", time_us = 1 << 32, story = "71.6 min, where 32 bits of microseconds wrap" },
  { name = "31_bit_ms", time_us = 1000 << 31, story = "24.9 days, where signed milliseconds turn negative" },
  { name = "32_bit_ms", time_us = 1000 << 32, story = "49.7 days, where 32 bits of milliseconds wrap" },
}

local PERIODS_BEFORE, PERIODS_AFTER = 3.3, 6
local JUMP_COUNT = 3 -- each under half a turn, so that a signed difference stays right
local CONTROL_SHARE = 0.93

---@class gaugerig.Crossing
---@field finding gaugerig.Finding?
---@field count integer of the most frequent transfer, around the wrap
---@field silence_s number
---@field holds_wide_time boolean? a 64-bit variable holds about 2^32

---@param reference gaugerig.Reference
---@return gaugerig.Habit
local function most_frequent(reference)
  local best
  for _, habit in ipairs(reference.transfers) do
    if habit.gap_s and (not best or habit.gap_s < best.gap_s) then best = habit end
  end
  return best
end

---@param play gaugerig.Play
---@return boolean
local function holds_wide_time(play)
  play.samples_variables = true
  play:run(0)
  local emission = emissions.of(play.entries[#play.entries] or "", play.subject.variables)[1]
  for place, value in pairs(emission and emission.kind == "variables" and emission.numbers or {}) do
    if play.subject.variables[place].size == 8 and math.abs(value / 2 ^ 32 - 1) < 0.02 then return true end
  end
  return false
end

---Firmware that counts from 0 needs its clock to jump later. Firmware that makes up for each missed period needs it to
---start high.
---@param reference gaugerig.Reference
---@param time_us number what its clock shows at the moment of the crossing
---@param jumps boolean
---@return gaugerig.Crossing
local function cross(reference, time_us, jumps)
  local period_s, habit = reference.period_s, most_frequent(reference)
  local play <close> = Play.new(reference.subject)
  local jump_s = jumps and 2.1 * period_s or 0
  local crossing_s = reference.warm_s + JUMP_COUNT * jump_s + PERIODS_BEFORE * period_s
  local ahead_us = math.max(time_us - (crossing_s - subjects.BOOT_S) * 1e6, 0)
  play.effort_per_s, play.samples_variables = reference.effort_per_s, reference.uses_variables
  for count = 1, JUMP_COUNT do
    if jumps then play:run(count == 1 and reference.warm_s - play:now_s() or jump_s) end
    play.probe:advance_clock(math.floor(ahead_us / JUMP_COUNT))
  end
  play:run(crossing_s - 2 * period_s - play:now_s())
  play.probe:mark()
  local start_s, start_count = play:now_s(), play.probe:activity(habit.key)
  play:run(crossing_s - start_s)
  play:note "the firmware's clock wraps"
  play:run(PERIODS_AFTER * period_s)
  local count, last_s, silence_s = play.probe:activity(habit.key)
  local crossing = { count = count - start_count, holds_wide_time = reference.has_shim and holds_wide_time(play),
    silence_s = math.max(silence_s, play:now_s() - math.max(last_s, start_s)) }
  local about = { cause = "clock_wrap", since_s = start_s, registers = {}, is_thorough = true, spoils_data = true }
  for _, finding in ipairs(trial.conclude(play, reference, about, {}).findings) do
    if finding.id == "crash" or finding.id:find "clock_wrap$" then crossing.finding = crossing.finding or finding end
  end
  return crossing
end

---@param reference gaugerig.Reference
---@param crossing gaugerig.Crossing
---@return string? problem
local function problem_in(reference, crossing)
  local habit = most_frequent(reference)
  local usual_count = habit.count * (PERIODS_AFTER + 2) * reference.period_s / reference.length_s
  if crossing.finding then return crossing.finding.text end
  if crossing.silence_s > 2.5 * math.max(habit.gap_s, reference.period_s) then
    return ("It leaves the chip alone for %s or more, where it usually waits %s."):format(
      notation.duration(crossing.silence_s), notation.duration(habit.gap_s))
  end
  if crossing.count > 1.6 * usual_count + 3 then
    return ("It stops waiting between polls: it makes %d in a time in which it usually makes %.0f.")
      :format(crossing.count, usual_count)
  end
end

---@param reference gaugerig.Reference
---@param name string
---@return gaugerig.Outcome
function clock.run(reference, name)
  local wrap, outcome = names.find(clock.wraps, name, "wrap"), { findings = {}, reached = true }
  if not (reference.is_polling and reference.is_in_process) then return { findings = {}, reached = false } end
  for _, jumps in ipairs { false, true } do
    local crossing = cross(reference, wrap.time_us, jumps)
    local problem = problem_in(reference, crossing)
    if not problem then return outcome end
    if crossing.holds_wide_time then
      outcome.gap = { cure = "Keep times in uint32_t",
        what = "the wrap of its 32-bit clock, since it keeps times in a long, which has 64 bits in a host build" }
      return outcome
    end
    if not problem_in(reference, cross(reference, CONTROL_SHARE * wrap.time_us, jumps)) then
      outcome.findings[1] = { id = "clock_wraps", subject = name, site = most_frequent(reference).site,
        text = problem .. " Compare times by their unsigned difference, as in now - last >= period." }
      return outcome
    end
  end
  outcome.gap = { what = "the wraps of its clock, since it loses its pace whenever the clock is put forward",
    cure = "Run it for that long in a scenario" }
  return outcome
end

return clock
