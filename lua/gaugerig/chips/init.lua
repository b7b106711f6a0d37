-- Finds the file or folder here that is named after a chip's family. It holds what the chip's tables cannot say.

---@class gaugerig.Alarm
---@field name string
---@field provoke fun()
---@field relieve fun()

---@class gaugerig.ReadyRig how the rig of --chip differs from the default
---@field name string? of the chip's part
---@field cell table? the cell's options
---@field options table? the chip's options

---What firmware did with a chip in a long run with no fault. The chip is in the state that this run left.
---@class gaugerig.Use
---@field read_counts table<string, integer> by register
---@field writes gaugerig.Transfer[] the first 2000 that the chip ACKed, each with time_s
---@field first_writes table<string, number> by register: the time_s of the first
---@field boots_s number[] when the firmware started, the first 2000 times
---@field warnings table<string, gaugerig.Violation> the first breach of each of the chip's warnings, by its short name
---@field is_polled boolean its reads of measurements go on

---@class gaugerig.SettingProblem
---@field id string the finding's name
---@field subject string the register or flash field that is wrong, without the chip's name
---@field text string whole sentences: what is wrong, and what would be right
---@field write gaugerig.Transfer? the one of use.writes that is to blame

---How a rig differs from the ready one. Each field but the first is merged into a part's options.
---@class gaugerig.Fitting
---@field story string such as "a 4.35 V cell of about 100 mAh", or "a gauge that arrives sealed"
---@field name string? of a variant
---@field cell table?
---@field options table? the chip's, with its flash

---@class gaugerig.Input a quantity that the chip measures and no register of its table holds
---@field quantity string
---@field option string the chip's, which gives its value at rest
---@field steps number[]
---@field set fun(chip: gaugerig.Chip, value: number)

---A chip may leave out any field, or the whole file. All but the first and the last are for check.
---@class gaugerig.ChipFile
---@field ready_rig gaugerig.ReadyRig?
---@field inputs gaugerig.Input[]?
---@field ranges table<string, number[]>? by quantity: its lowest and highest value, where the tables allow more
---@field calibrated table<string, true>? the flash fields that firmware works out from a noisy measurement
---@field alarms (fun(chip: gaugerig.Chip): gaugerig.Alarm[])? those that are enabled, and can fire
---@field latched (fun(chip: gaugerig.Chip): string?)? the register in which an alarm's flag is still set
---@field harm (fun(write: gaugerig.Transfer, chip: gaugerig.Chip): string?, boolean?)?
---what it destroys; whether only once
---@field is_busy (fun(chip: gaugerig.Chip): boolean)? switching it off now would lose something
---@field alarm_pin string? the output that an alarm pulls low
---@field fit (fun(chip: gaugerig.Chip, use: gaugerig.Use): gaugerig.Fitting?)? the rig that the firmware expects
---@field variants (fun(chip: gaugerig.Chip, use: gaugerig.Use): gaugerig.Fitting[])? other states in which parts arrive
---@field mistakes (fun(chip: gaugerig.Chip, use: gaugerig.Use): gaugerig.SettingProblem[])? wrong on any board
---@field mismatches (fun(chip: gaugerig.Chip, use: gaugerig.Use): gaugerig.SettingProblem[])? wrong on this one
---@field watch (fun(chip: gaugerig.Chip, field_of: gaugerig.FieldOf, from_power_on: boolean): gaugerig.Watcher)?
---for replay: follows a protocol that the chip's framing does not describe in full

---@param chip_type gaugerig.ChipType
---@return gaugerig.ChipFile
return function(chip_type)
  local module = "gaugerig.chips." .. chip_type.family
  if package.loaded[module] or package.searchpath(module, package.path) then return (require(module)) end
  return {}
end
