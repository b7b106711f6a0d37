-- What a replay must know of each chip: what its replies mean, and which rules a capture cannot settle.

---@class gaugerig.Field some bytes of a reply
---@field first integer
---@field count integer
---@field kind "exact"|"measured"|"setting"|"factory"|"stored"|"check" a setting is exact once it is known
---@field code integer? its register
---@field name string? where it is not a register
---@field measured_bits integer? of a setting
---@field right integer? what a check byte must be, for the captured data

---@class gaugerig.Watcher follows the captured traffic of one chip
---@field write fun(bytes: integer[]): integer[]|"all" gives the settings now known; "changed" is one known in part
---@field read fun(command: integer[], reply: integer[]): gaugerig.Field[]
---@field general_call (fun(bytes: integer[]): integer[]|"all")?

---@class gaugerig.ReplayChip
---@field watch fun(chip: gaugerig.Chip, from_power_on: boolean): gaugerig.Watcher
---@field rules_resting_on table<"history"|"times"|"board"|"cell", string[]> a capture may not show these
---@field enable_pin string?
---@field sleep_setting table<string, integer>? by chip type, the setting that can make it ignore its address

local lc709205f = require "gaugerig.replay.chips.lc709205f"

---@type table<string, gaugerig.ReplayChip>
return {
  ads7142 = require "gaugerig.replay.chips.ads7142",
  bq35100 = require "gaugerig.replay.chips.bq35100",
  charger = require "gaugerig.replay.chips.charger",
  lc709203f = lc709205f,
  lc709204f = lc709205f,
  lc709205f = lc709205f,
}
