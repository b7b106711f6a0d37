-- Raises an alarm that the firmware has enabled. It must go on polling, and must clear a flag that it reads.
local knowledge_of = require "gaugerig.check.play.knowledge"
local liveness = require "gaugerig.check.oracles.liveness"
local names = require "gaugerig.names"
local notation = require "gaugerig.check.play.notation"

local alarms = {}

-- Long enough for any of the chips to sample.
local SAMPLE_S = 11

---Firmware that goes by the pin alone need not clear a flag.
---@param chip gaugerig.Chip
---@param reference gaugerig.Reference
---@return gaugerig.Habit? read of the register in which a flag is still set
local function read_of_latched(chip, reference)
  local latched = knowledge_of(chip).latched
  local register = latched and latched(chip)
  for _, habit in ipairs(register and reference.transfers or {}) do
    local is_its_read = habit.chip == chip.name and habit.direction == "read" and habit.register == register
    if is_its_read and habit.gap_s then return habit end
  end
end

---@param play gaugerig.Play
---@param chip gaugerig.Chip
---@param reference gaugerig.Reference
---@param name string
---@param is_unheard boolean its reads fail meanwhile
---@return gaugerig.Finding?
function alarms.raise(play, chip, reference, name, is_unheard)
  local enabled, length_s = knowledge_of(chip).alarms(chip), SAMPLE_S + 2 * reference.period_s
  local alarm = enabled[names.position(names.of(enabled), name)]
  if not alarm then return nil end

  if is_unheard then play:inject { { kind = "nack_address", chip = chip, direction = "read", times = "forever" } } end
  alarm.provoke()
  play:run(length_s)
  local middle_s = play:now_s()
  local is_silent, waited_s = liveness.wait_out(play, reference, function()
    return not is_unheard and select(2, play.probe:attempts()) <= middle_s
  end)
  alarm.relieve()
  play:run(length_s)
  if is_unheard then play.faults[#play.faults]:clear() end
  if is_silent and not play.failure then
    return { id = "stalls_during_alarm", subject = chip.name .. "." .. name,
      text = ("It stops using the chip for as long as the alarm lasts, which was %s.")
        :format(notation.duration(waited_s)) }
  end

  local read
  read, waited_s = liveness.wait_out(play, reference, function() return read_of_latched(chip, reference) end)
  return read and not play.failure and {
    id = "alarm_not_cleared", subject = chip.name .. "." .. name, site = read.site,
    text = ("The alarm's flag is still set in %s, which it reads, %s after the alarm."):format(
      notation.register(chip, read.register), notation.duration(waited_s)),
  } or nil
end

return alarms
