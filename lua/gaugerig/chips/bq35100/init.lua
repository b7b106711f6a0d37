-- The bq35100: a primary cell, and settings that are kept in flash.
local Chip = require "gaugerig.rig.chip"
local board = require "gaugerig.chips.bq35100.board"
local settings = require "gaugerig.chips.bq35100.settings"

local SUBCOMMANDS = settings.SUBCOMMANDS
local HARMS = {
  [SUBCOMMANDS.NEW_BATTERY] = "erases the cell's history",
  [SUBCOMMANDS.SEAL] = "seals the gauge",
  [SUBCOMMANDS.BOOT_ROM] = "starts the boot ROM",
}

---@type gaugerig.ChipFile
local bq35100 = {
  ready_rig = { cell = { chemistry = "li-socl2" } },
  ranges = { cell_current_ma = { -1200, 0 } }, -- 125 mV across 100 mOhm, and a primary cell is never charged
  calibrated = { cc_gain = true, cc_delta = true, cc_offset = true, board_offset = true, int_temp_offset = true,
    ext_temp_offset = true, pack_v_offset = true, vin_gain = true },
  alarm_pin = "ALERT",
  alarms = require "gaugerig.chips.bq35100.alarms",
  is_busy = Chip.has_unsaved_work,
  mistakes = require "gaugerig.chips.bq35100.mistakes",
  fit = board.fit,
  mismatches = board.mismatches,
  variants = require "gaugerig.chips.bq35100.variants",
  watch = require "gaugerig.chips.bq35100.replay",
}

---@param write gaugerig.Transfer
---@return string?
---@return boolean? can_be_repeated
function bq35100.harm(write)
  local is_subcommand = write.register == "control" or write.register == "manufacturer_access_control"
  if is_subcommand then return HARMS[write.value], write.value == SUBCOMMANDS.SEAL end
end

return bq35100
