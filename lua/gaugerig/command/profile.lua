-- gaugerig profile: makes a cell profile from tables or cycler logs, and checks one against a log.
local Sheet = require "gaugerig.measurements.sheet"
local cell_profile = require "gaugerig.formats.cell_profile"
local charge_table = require "gaugerig.measurements.charge_table"
local compare = require "gaugerig.profile.compare"
local core = require "gaugerig.core"
local cycler_log = require "gaugerig.measurements.cycler_log"
local dialog_tables = require "gaugerig.formats.dialog_tables"
local errors = require "gaugerig.errors"
local exit_status = require "gaugerig.command.exit_status"
local files = require "gaugerig.files"
local fit = require "gaugerig.profile.fit"
local from_table = require "gaugerig.profile.from_table"
local text_file = require "gaugerig.formats.text_file"

local command = { summary = "Make a profile of your own cell, or check one against a log." }

---@param parser table
function command.define(parser)
  local function number(flag, help, min, max)
    parser:option(flag, help):argname "N":convert(function(word)
      local value = tonumber(word)
      if value and value >= min and value <= max then return value end
      return nil, ("%s takes a number from %g to %g, not '%s'"):format(flag, min, max, word)
    end)
  end
  parser:argument("paths", "Cycler logs, or one table, result.txt, profile header or profile."):args "+":argname "FILE"
  parser:option("-o --output", "Write the profile to this file."):argname "FILE"
  parser:option("--check", "Also compare the profile with this cycler log."):count "*":argname "LOG"
  number("--max-rms-mv", "Exit with 1 if a checked log's RMS error is above this.", 0, 1e4)
  number("--capacity-mah", "The capacity, for a table that does not give it.", 0.1, 1e6)
  number("--high-current-ma", "The current behind a table's loaded voltages.", 0.001, 1e6)
  number("--low-current-ma", "The current behind its other voltages; 0 unless a header gives it.", 0, 1e6)
  number("--charge-mv", "The charging voltage, where the input does not show it.", 100, 30000)
  number("--temp-c", "The temperature of the measurement; 25 unless a log gives it.", -60, 150)
  parser:flag("--primary", "The cell cannot be recharged.")
  parser:flag("--second-battery", "Take the second battery's tables from a profile header.")
  parser:option("--charge-sign", "The sign of a current that charges the cell."):choices { "positive", "negative" }
  parser:option("--decimal-mark", "How the files write decimals."):choices { "point", "comma" }
  for _, quantity in ipairs { "time", "current", "voltage", "charge" } do
    parser:option(("--%s-column"):format(quantity), ("The number or heading of the %s column."):format(quantity))
      :argname "COLUMN"
    parser:option(("--%s-unit"):format(quantity), "Its unit, in place of what the file says."):argname "UNIT"
  end
end

---@param path string
---@param arguments table
---@return { log: gaugerig.CyclerLog?, table: gaugerig.ChargeTable?, profile: gaugerig.Profile? }
local function read_source(path, arguments)
  local text = text_file.read(path, "profile")
  if cell_profile.is_profile(text) then return { profile = cell_profile.parse(text, path) } end
  if dialog_tables.is_header(text) then
    return { table = dialog_tables.read_header(text, path, arguments.second_battery and 1 or 0) }
  end
  if dialog_tables.is_result(text) then return { table = dialog_tables.read_result(text, path) } end
  local sheet = Sheet.new(text, path, setmetatable({ as_flags = true }, { __index = arguments }))
  if (sheet:find "time" or sheet:find "current") and not arguments.charge_column then
    return { log = cycler_log.read(sheet) }
  end
  return { table = charge_table.read(sheet) }
end

---@param paths string[]
---@param arguments table
---@return gaugerig.CyclerLog[]
local function read_logs(paths, arguments)
  local logs = {}
  for index, path in ipairs(paths) do
    logs[index] = read_source(path, arguments).log
      or text_file.raise(path, 1, "this must be a cycler log, with time, current and voltage")
  end
  return logs
end

---@param arguments table
---@return gaugerig.Profile
---@return gaugerig.CyclerLog[] fitted
local function make(arguments)
  local source = #arguments.paths == 1 and read_source(arguments.paths[1], arguments) or {}
  local profile, logs = source.profile, {}
  for _, key in ipairs { "capacity_mah", "low_current_ma", "high_current_ma" } do
    if arguments[key] and not source.table then errors.raise("--%s is only for a table", (key:gsub("_", "-"))) end
    if arguments[key] then source.table[key] = arguments[key] end
  end
  if source.table then
    profile = from_table(source.table)
  elseif not profile then
    logs = source.log and { source.log } or read_logs(arguments.paths, arguments)
    profile = fit(logs)
  end
  if not source.profile then
    profile.charge_mv = profile.charge_mv or math.ceil((profile.rows[#profile.rows].ocv_mv - 5) / 50) * 50
  end
  profile.charge_mv = not arguments.primary and (arguments.charge_mv or profile.charge_mv) or nil
  profile.temp_c = arguments.temp_c or profile.temp_c
  cell_profile.check(profile, arguments.paths[1])
  return profile, logs
end

---@param profile gaugerig.Profile
local function describe(profile)
  print(("%s, %.0f to %.0f mV at rest, %s"):format(
    profile.capacity_mah and ("%.5g mAh"):format(profile.capacity_mah) or "capacity unknown", profile.rows[1].ocv_mv,
    profile.rows[#profile.rows].ocv_mv, profile.charge_mv and ("charged to %g mV"):format(profile.charge_mv)
      or "primary"))
  if not profile.capacity_mah then print "note: give --capacity-mah here, or capacity_mah to rig:cell" end
  if not profile.rows[1].series_mohm then
    print("note: a typical resistance will be used. Measuring it needs a log whose current changes, or a table with "
      .. "loaded voltages and --high-current-ma")
  end
end

---@param verb string
---@param profile gaugerig.Profile
---@param log gaugerig.CyclerLog
---@return number rms_mv
local function report(verb, profile, log)
  local whole, discharges = compare(profile, log)
  print(("%s %s: %.1f mV RMS, %.0f mV at worst, over %d rows"):format(verb, log.path, whole.rms_mv, whole.worst_mv,
    #log.time_s))
  for index, part in ipairs(discharges) do
    print(("  discharge %d, from %.0f s: %.1f mV RMS, %.0f mV at worst"):format(index, log.time_s[part.first],
      part.rms_mv, part.worst_mv))
  end
  return whole.rms_mv
end

---@param arguments table
local function check_usage(arguments)
  if not arguments.output and #arguments.check == 0 then errors.raise "give -o FILE, --check LOG, or both" end
  if arguments.max_rms_mv and #arguments.check == 0 then errors.raise "--max-rms-mv needs --check" end
  local existing = arguments.output and core.file_kind(arguments.output) == "file"
    and (files.read(arguments.output) or "what cannot be read")
  if existing and existing ~= "" and not cell_profile.is_profile(existing) then
    errors.raise("-o will not write over %s, which is not a cell profile", arguments.output)
  end
end

---@param arguments table
---@return integer status
local function make_and_check(arguments)
  check_usage(arguments)
  local checked, status, profile, fitted = read_logs(arguments.check, arguments), exit_status.PASSED, make(arguments)
  local comments = {}
  for index, path in ipairs(arguments.paths) do comments[index] = "From " .. path:match "[^/]*$" end
  local text = cell_profile.format(profile, comments)

  -- The errors are those of the rounded figures in the file.
  profile = cell_profile.parse(text, arguments.paths[1])
  describe(profile)
  for _, log in ipairs(fitted) do report("fit to", profile, log) end
  for _, log in ipairs(checked) do
    if report("check against", profile, log) > (arguments.max_rms_mv or math.huge) then status = exit_status.FAILED end
  end
  if arguments.output then files.write_or_raise(arguments.output, text) end
  return status
end

---@param _ gaugerig.Invocation
---@param arguments table
---@return integer status
function command.run(_, arguments) return exit_status.of(make_and_check, arguments) end

return command
