-- For the build: writes the rig file that --chip loads for each I2C chip, from its tables and its file in chips/.
local catalogue = require "gaugerig.catalogue"
local chip_file = require "gaugerig.chips"
local exit_status = require "gaugerig.command.exit_status"
local files = require "gaugerig.files"
local names = require "gaugerig.names"
local ready = require "gaugerig.rig.ready"

local USUAL_CELL = { capacity_mah = 1000, soc_pct = 60 }

---@param options table
---@param entries string[] that come first
---@return string
local function table_text(options, entries)
  for _, key in ipairs(names.keys(options)) do
    local value = options[key]
    table.insert(entries, ("%s = %s"):format(key, type(value) == "string" and ("%q"):format(value) or value))
  end
  return ("{ %s }"):format(table.concat(entries, ", "))
end

---@param chip_type gaugerig.ChipType
---@return string
local function rig_text(chip_type)
  local given = chip_file(chip_type).ready_rig or {}
  local name, lines = given.name or ready.CHIP_PART, {}
  local function add(format, ...) table.insert(lines, format:format(...) .. "\n") end

  add("-- What --chip %s builds.\ngaugerig_rig(1)\n", chip_type.name)
  local connections = { ("type = %q"):format(chip_type.name) }
  if chip_type.needs_cell then
    add("cell %q %s", ready.CELL_PART, table_text(given.cell or USUAL_CELL, {}))
    table.insert(connections, ("cell = %q"):format(ready.CELL_PART))
  end
  add("chip %q %s", name, table_text(given.options or {}, connections))
  if chip_type.enable_pin then add('pin_levels { ["%s.%s"] = 1 }', name, chip_type.enable_pin) end

  local wires = {}
  for index, pin in ipairs(chip_type.pins) do wires[index] = ('[%d] = "%s.%s"'):format(index - 1, name, pin) end
  if #wires > 0 then add("firmware_pins %s", table_text({}, wires)) end
  return table.concat(lines)
end

---@param directory string
local function write_all(directory)
  for _, chip_type in ipairs(catalogue.chips) do
    local path = ("%s/%s.rig"):format(directory, chip_type.name)
    if chip_type.on_bus then files.write_or_raise(path, rig_text(chip_type)) end
  end
  return exit_status.PASSED
end

---@param directory string
---@return integer status
return function(directory) return exit_status.of(write_all, directory) end
