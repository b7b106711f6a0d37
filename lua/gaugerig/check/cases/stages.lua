-- What can happen to a product that is running. Each stage ends with everything back to normal.
local Chip = require "gaugerig.rig.chip"
local alarms = require "gaugerig.check.cases.alarms"
local quantities = require "gaugerig.check.learn.quantities"
local staleness = require "gaugerig.check.oracles.staleness"

---@class gaugerig.Stage
---@field name string
---@field story string|fun(case: gaugerig.Case): string completes "After ..."
---@field cause string? names the finding if the firmware does not recover; by default the case's variant
---@field at_boot boolean? it does not wait for the start-up to end
---@field needs_polling boolean? firmware that never looks at the chip again cannot be blamed
---@field is_silent boolean? the firmware cannot know of it at once
---@field is_lasting boolean?
---@field resets_chip boolean?
---@field prepare fun(play: gaugerig.Play, reference: gaugerig.Reference)? before the boot
---@field act fun(play: gaugerig.Play, chip: gaugerig.Chip, reference: gaugerig.Reference, case: gaugerig.Case):
---gaugerig.Finding?

-- Long enough for a count of errors to overflow, and for a back-off with no limit to show.
local LONGEST_ABSENCE_S, ABSENCE_EFFORT = 86400, 40e6

---A failed read that is taken for 0 would go unseen where the truth is 0, and so would one that is
---clamped to 100 %.
---@param play gaugerig.Play
---@param reference gaugerig.Reference
local function move_off_ends(play, reference)
  for _, quantity in ipairs(reference.quantities) do
    local is_zero = math.abs(quantity.rest) < math.abs(quantity.nudge) / 4
    if is_zero then quantities.pin(play, quantity, 4 * quantity.nudge) end
    if quantity.family == "percentage" and quantity.rest > 97 then quantities.pin(play, quantity, 53) end
  end
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param fault gaugerig.FaultSpec
---@return gaugerig.Finding?
local function fail_for_long(play, reference, fault)
  local from_s, start_effort = play:now_s(), play.effort
  local affordable_s = math.min(LONGEST_ABSENCE_S, ABSENCE_EFFORT / reference.effort_per_s, reference.length_s)
  local length_s = math.max(reference.patience_s, affordable_s)
  local most_effort = 3 * (ABSENCE_EFFORT + reference.effort_per_s * length_s)
  play:inject { fault }
  while play:now_s() < from_s + length_s and play.effort < start_effort + most_effort and not play.failure do
    play:run(math.max(0.23 * reference.period_s, (play:now_s() - from_s) / 16))
  end
  local finding = not play.failure and staleness(play, reference, from_s) or nil
  play.faults[#play.faults]:clear()
  return finding
end

---@type gaugerig.Stage[]
return {
  {
    name = "normal_use",
    story = "the cell's voltage, temperature and load were changed, with no fault",
    cause = "normal_use",
    act = function() end,
  },
  {
    name = "absent_at_boot",
    story = "the chip was late to answer at boot",
    cause = "failed_transfer",
    at_boot = true,
    is_lasting = true,
    act = function(play, chip, reference)
      play:inject { { kind = "nack_address", chip = chip, times = "forever" } }
      play:run_to_strike(reference.length_s)
      for _ = 1, 12 do play:run((3.5 * reference.period_s + 1) / 12) end
      play.faults[1]:clear()
    end,
  },
  {
    name = "absent",
    story = "the chip stopped answering for a while",
    cause = "failed_transfer",
    needs_polling = true,
    is_lasting = true,
    prepare = move_off_ends,
    act = function(play, chip, reference)
      return fail_for_long(play, reference, { kind = "nack_address", chip = chip, times = "forever" })
    end,
  },
  {
    name = "unreadable",
    story = function(case) return ("%s could not be read for a while"):format(case.register) end,
    cause = "failed_transfer",
    needs_polling = true,
    is_lasting = true,
    prepare = move_off_ends,
    act = function(play, chip, reference, case)
      return fail_for_long(play, reference,
        { kind = "nack_address", chip = chip, register = case.register, direction = "read", times = "forever" })
    end,
  },
  {
    name = "chip_reset",
    story = "the chip was reset",
    cause = "chip_reset",
    needs_polling = true,
    is_silent = true,
    resets_chip = true,
    act = function(_, chip) chip:reset() end,
  },
  {
    name = "cell_removal",
    story = "the cell was taken out and put back",
    cause = "chip_reset",
    needs_polling = true,
    is_silent = true,
    is_lasting = true,
    resets_chip = true,
    act = function(play, chip, reference)
      if Chip.cell(chip) then Chip.cell(chip):remove() end
      play:run(2 * reference.period_s)
      if Chip.cell(chip) then Chip.cell(chip):insert() end
    end,
  },
  {
    name = "mcu_reset",
    story = "the MCU was reset",
    cause = "mcu_reset",
    act = function(play) play.fw:reset() end,
  },
  {
    name = "slow_chip",
    story = "the chip began to stretch each transfer by 10 ms",
    cause = "slow_chip",
    at_boot = true,
    act = function(play, chip)
      play:inject { { kind = "stretch", chip = chip, duration = "10ms", times = "forever" } }
    end,
  },
  {
    name = "alarm",
    story = function(case) return ("an alarm came and went (%s)"):format(case.alarm) end,
    cause = "alarm",
    needs_polling = true,
    act = function(play, chip, reference, case) return alarms.raise(play, chip, reference, case.alarm, false) end,
  },
  {
    name = "unheard_alarm",
    story = function(case)
      return ("an alarm came and went while the chip could not be reached (%s)"):format(case.alarm)
    end,
    cause = "failed_transfer",
    needs_polling = true,
    is_lasting = true,
    act = function(play, chip, reference, case) return alarms.raise(play, chip, reference, case.alarm, true) end,
  },
  {
    name = "variant",
    story = function(case) return "it met " .. (case.story or case.variant) end,
    at_boot = true,
    act = function(play, _, reference) play:run(reference.warm_s - play:now_s()) end,
  },
}
