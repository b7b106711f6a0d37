-- What can happen to a product that is running. Each stage ends with everything back to normal.
local Chip = require "gaugerig.rig.chip"
local knowledge_of = require "gaugerig.check.knowledge"
local lines = require "gaugerig.check.lines"
local names = require "gaugerig.names"

---@class gaugerig.Stage
---@field name string
---@field story string completes "After ..."
---@field cause string names the finding if the firmware does not recover
---@field is_silent boolean? the firmware cannot know of it at once
---@field has_alarm boolean? it is run for each alarm that is enabled
---@field resets_chip boolean?
---@field act fun(play: gaugerig.Play, chip: gaugerig.Chip, reference: gaugerig.Reference, alarm: string?):
---gaugerig.Finding?

-- Long enough for any of the chips to sample.
local SAMPLE_S = 11

---@param play gaugerig.Play
---@param reference gaugerig.Reference
local function start_up(play, reference) play:run(reference.length_s / 2 + 0.37 * reference.period_s) end

---@param play gaugerig.Play
---@param chip gaugerig.Chip
---@param reference gaugerig.Reference
---@return string output of the later part
local function take_away(play, chip, reference)
  local absence = play.rig:inject { kind = "nack_address", chip = chip, times = "forever" }
  play:run(1.5 * reference.period_s)
  local seen_length = #play.fw:output()
  play:run(2 * reference.period_s + 1)
  absence:clear()
  return play.fw:output():sub(seen_length + 1)
end

---A number that follows a ramp must not jump the other way as that crosses zero.
---@param play gaugerig.Play
---@param chip gaugerig.Chip
---@param reference gaugerig.Reference
---@return gaugerig.Finding?
local function ramp(play, chip, reference)
  start_up(play, reference)
  for _, way in ipairs(knowledge_of(chip).ramps) do
    local seen = {}
    for step, value in ipairs(way.steps) do
      way.set(chip, value)
      play:run(SAMPLE_S + 2 * reference.period_s)
      seen[step] = lines.last_numbers(play.fw:output():sub(-4000))
    end
    for _, kind in ipairs(names.keys(seen[3])) do
      local is_in_each_step = seen[1][kind] and seen[2][kind]
      for index, last in ipairs(is_in_each_step and seen[3][kind] or {}) do
        local first_change = seen[2][kind][index] - seen[1][kind][index]
        local follows_ramp = math.abs(first_change) > 1
        local jumps_back = follows_ramp and (last - seen[2][kind][index]) / first_change < -50
        if jumps_back then
          return {
            id = way.name .. "_wraps", text = ('Below zero %s, it prints "%s".'):format(way.name, seen[3][kind].line),
          }
        end
      end
    end
  end
end

---@param play gaugerig.Play
---@param chip gaugerig.Chip
---@param reference gaugerig.Reference
---@param name string
---@param is_unheard boolean
---@return gaugerig.Finding?
local function raise_alarm(play, chip, reference, name, is_unheard)
  start_up(play, reference)
  local knowledge, length_s = knowledge_of(chip), SAMPLE_S + 2 * reference.period_s
  local alarms = knowledge.alarms(chip)
  local alarm = alarms[names.position(names.of(alarms), name)]
  if not alarm then return nil end

  -- Only its reads fail, since provoking an alarm may take a write.
  local absence = is_unheard and play.rig:inject {
    kind = "nack_address", chip = chip, direction = "read", times = "forever",
  }
  alarm.provoke()
  play:run(length_s)
  local middle_s = play:now_s()
  local should_keep_polling = not is_unheard and reference.chips[chip.name].period_s
  local is_alive = not should_keep_polling
    or play:run_until(reference.patience_s, reference.period_s, function() return play.last_transfer_s > middle_s end)
  alarm.relieve()
  play:run(length_s)
  if absence then absence:clear() end
  if not is_alive then
    return { id = "stalls_during_alarm", text = ("It stops using the bus for as long as %s lasts."):format(name) }
  end

  -- Firmware that goes by the pin alone need not clear a flag.
  local function uncleared()
    local register = knowledge.latched and knowledge.latched(chip)
    for _, kind in ipairs(register and reference.steady or {}) do
      local chip_name, direction, read = play:describe_kind(kind)
      if chip_name == chip.name and direction == "read" and read == register then return register end
    end
  end
  if play:run_until(reference.patience_s, reference.period_s, function() return not uncleared() end) then return nil end
  return {
    id = "alarm_not_cleared",
    text = ("The flag of %s stays set in %s, which it reads, long after the alarm."):format(name, uncleared()),
  }
end

---@type gaugerig.Stage[]
return {
  {
    name = "normal_use",
    story = "a long run, and a change in its measurement",
    cause = "normal_use",
    act = function(play, chip, reference)
      -- Some rules are about rates, and take days to show. Only firmware that sleeps long can be run so far cheaply.
      play:run(reference.period_s > 60 and 300 * reference.period_s or reference.length_s)
      knowledge_of(chip).move(chip)
    end,
  },
  {
    name = "absent_at_boot",
    story = "the chip was late to answer at boot",
    cause = "failed_transfer",
    act = function(play, chip, reference) take_away(play, chip, reference) end,
  },
  {
    name = "absent",
    story = "the chip stopped answering for a while",
    cause = "failed_transfer",
    act = function(play, chip, reference)
      start_up(play, reference)
      for line in take_away(play, chip, reference):gmatch "[^\r\n]+" do
        local shows_reading = reference.chips[chip.name].readings[lines.shape(line)]
        if shows_reading and not lines.admits_error(line, reference.zeros) then
          return {
            id = "reading_without_chip",
            text = ('It prints "%s" while the %s is not answering.'):format(line, chip.name),
          }
        end
      end
    end,
  },
  {
    name = "chip_reset",
    story = "the chip was reset",
    cause = "chip_reset",
    is_silent = true,
    resets_chip = true,
    act = function(play, chip, reference)
      start_up(play, reference)
      chip:reset()
    end,
  },
  {
    name = "cell_removal",
    story = "the cell was taken out and put back",
    cause = "chip_reset",
    is_silent = true,
    resets_chip = true,
    act = function(play, chip, reference)
      start_up(play, reference)
      if Chip.cell(chip) then Chip.cell(chip):remove() end
      play:run(2 * reference.period_s)
      if Chip.cell(chip) then Chip.cell(chip):insert() end
    end,
  },
  {
    name = "mcu_reset",
    story = "the MCU was reset",
    cause = "mcu_reset",
    act = function(play, _, reference)
      start_up(play, reference)
      play.fw:reset()
    end,
  },
  {
    name = "slow_chip",
    story = "the chip began to stretch each transfer by 10 ms",
    cause = "slow_chip",
    act = function(play, chip)
      play.rig:inject { kind = "stretch", chip = chip, duration = "10ms", times = "forever" }
    end,
  },
  {
    name = "below_zero", story = "its temperature, and then its current, fell through zero", cause = "normal_use",
    act = ramp,
  },
  {
    name = "alarm",
    story = "an alarm came and went",
    cause = "alarm",
    has_alarm = true,
    act = function(play, chip, reference, name) return raise_alarm(play, chip, reference, name, false) end,
  },
  {
    name = "unheard_alarm",
    story = "an alarm came and went while the chip could not be reached",
    cause = "failed_transfer",
    has_alarm = true,
    act = function(play, chip, reference, name) return raise_alarm(play, chip, reference, name, true) end,
  },
}
