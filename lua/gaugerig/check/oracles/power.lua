-- Invariant: firmware that switches a chip off between uses also does so after an error.
local Chip = require "gaugerig.rig.chip"
local Rig = require "gaugerig.rig"
local Pin = require "gaugerig.rig.pin"
local keys = require "gaugerig.check.play.keys"
local knowledge_of = require "gaugerig.check.play.knowledge"
local notation = require "gaugerig.check.play.notation"

local power = {}

---@class gaugerig.Switching
---@field lead string of the entries of the firmware's pin
---@field longest_s number for which it keeps the chip on

---@param play gaugerig.Play with no fault
---@param chip gaugerig.Chip
---@param warm_s number
---@return gaugerig.Switching? if it switches the chip off again and again
function power.learn(play, chip, warm_s)
  local name, lead = Chip.type(chip).enable_pin, nil
  for number, pin in pairs(Rig.backplane(play.rig).firmware_pins) do
    if name and Pin.describe(pin).name == chip.name .. "." .. name then lead = "P" .. string.char(number) end
  end
  local rose_s, longest_s, count = nil, 0, 0
  for index, entry in ipairs(lead and play.entries or {}) do
    local time_s = play.times_s[index]
    if entry == lead .. "\1" then rose_s = time_s end
    if entry == lead .. "\0" and rose_s then
      if rose_s > warm_s then longest_s, count = math.max(longest_s, time_s - rose_s), count + 1 end
      rose_s = nil
    end
  end
  return count >= 3 and { lead = lead, longest_s = longest_s } or nil
end

---A gauge that could not be told to stop may be left on, so that it loses nothing.
---@param play gaugerig.Play
---@param chip gaugerig.Chip
---@param failed_key integer?
---@return boolean
local function could_not_stop(play, chip, failed_key)
  local is_busy = knowledge_of(chip).is_busy
  local row = failed_key and select(3, keys.describe(play.chips, failed_key))
  return is_busy and is_busy(chip) and failed_key ~= nil and not (row and row.kind == "measurement") or false
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param chip gaugerig.Chip one that the firmware switches
---@return fun(): gaugerig.Finding? look call it several times in each period
function power.watch(play, reference, chip)
  local switching, pin, rose_s, index = reference.chips[chip.name].switching, Chip.type(chip).enable_pin, nil, 1
  local rise, fall = switching.lead .. "\1", switching.lead .. "\0"
  return function()
    while play.entries[index] do
      if play.entries[index] == rise then rose_s = play.times_s[index] end
      if play.entries[index] == fall then rose_s = nil end
      index = index + 1
    end
    local failed_count, tried_s, failed_key = play.probe:attempts()
    local idle_s = rose_s and play:now_s() - math.max(tried_s, rose_s) or 0
    local is_long = idle_s > math.max(2 * switching.longest_s + 1, 0.45 * reference.period_s)
    if not is_long or failed_count == 0 or could_not_stop(play, chip, failed_key) then return nil end
    return { id = "left_powered", subject = chip.name .. "." .. pin,
      text = ("After the error it leaves %s high, and has not used the chip for %s. With no fault, %s is high for at "
        .. "most %s at a time."):format(pin, notation.duration(idle_s), pin, notation.duration(switching.longest_s)) }
  end
end

return power
