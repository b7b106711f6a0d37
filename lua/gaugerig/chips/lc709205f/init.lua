-- The LC709205F, LC709204F and LC709203F.
local Chip = require "gaugerig.rig.chip"
local board = require "gaugerig.chips.lc709205f.board"
local settings = require "gaugerig.chips.lc709205f.settings"

local ALARM_FLAGS = 0xBF00

---@type gaugerig.ChipFile
local lc709205f = {
  alarm_pin = "ALARMB",
  alarms = require "gaugerig.chips.lc709205f.alarms",
  mistakes = require "gaugerig.chips.lc709205f.mistakes",
  fit = board.fit,
  mismatches = board.mismatches,
}

---@param chip gaugerig.Chip
---@return string?
function lc709205f.latched(chip)
  local has_flag = settings.peek(chip, "battery_status") & ALARM_FLAGS ~= 0
  if has_flag and chip:pin("ALARMB"):get() == 1 then return "battery_status" end
end

---Initial RSOC is left out: it samples afresh, so once at a boot is a fair use of it.
---@param write gaugerig.Transfer
---@param chip gaugerig.Chip
---@return string?
function lc709205f.harm(write, chip)
  if write.register ~= "initial_rsoc" then return settings.restart_effect(Chip.type(chip), write.register) end
end

return lc709205f
