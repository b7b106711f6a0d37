-- Finds the file in this folder that is named after a chip's family. It holds what the chip's tables cannot say.

---@class gaugerig.Alarm
---@field name string
---@field provoke fun()
---@field relieve fun()

---@class gaugerig.ReadyRig how the rig of --chip differs from the default
---@field name string? of the chip's part
---@field cell table? the cell's options
---@field options table? the chip's options

---@alias gaugerig.Ramp { name: string, steps: number[], set: fun(chip: gaugerig.Chip, value: number) }

---A chip may leave out any field, or the whole file.
---@class gaugerig.ChipFile
---@field ready_rig gaugerig.ReadyRig?
---@field move fun(chip: gaugerig.Chip)? for check: changes what it measures, within all limits
---@field ramps gaugerig.Ramp[]? for check: each crosses zero in its last step
---@field alarms (fun(chip: gaugerig.Chip): gaugerig.Alarm[])? for check: those that are enabled
---@field latched (fun(chip: gaugerig.Chip): string?)? for check: the register in which an alarm's flag is still set
---@field harm (fun(write: gaugerig.Transfer): string?, boolean?)? for check: what it destroys; whether only once
---@field watch (fun(chip: gaugerig.Chip, field_of: gaugerig.FieldOf, from_power_on: boolean): gaugerig.Watcher)?
---for replay: follows a protocol that the chip's framing does not describe in full

---@param chip_type gaugerig.ChipType
---@return gaugerig.ChipFile
return function(chip_type)
  local module = "gaugerig.chips." .. chip_type.family
  if package.loaded[module] or package.searchpath(module, package.path) then return (require(module)) end
  return {}
end
