-- A board as a file, in Lua's syntax. It sees only the words below, so it can run no program and write no file.
local catalogue = require "gaugerig.catalogue"
local confined = require "gaugerig.formats.confined"
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local files = require "gaugerig.files"
local limits = require "gaugerig.limits"
local names = require "gaugerig.names"
local text_file = require "gaugerig.formats.text_file"

local rig_file = {}

local VERSION = 1

---@param settings any
---@param changes table?
---@return table
local function merged(settings, changes)
  if type(settings) ~= "table" then errors.raise("expected a table of options, not %s", errors.show(settings)) end
  local result = {}
  for key, value in pairs(settings) do result[key] = value end
  for key, value in pairs(changes or {}) do
    local is_nested = type(value) == "table" and not getmetatable(value) and type(result[key]) == "table"
    result[key] = is_nested and merged(result[key], value) or value
  end
  return result
end

---@param parts table
---@param name any
---@return any
local function part_named(parts, name)
  return parts[name] or errors.raise("%s", names.unknown("part", name, names.keys(parts)))
end

---@param parts table
---@param wire any such as "gauge.GE"
---@return gaugerig.Pin?
local function pin_named(parts, wire)
  local part_name, pin_name = tostring(wire):match "^(.+)%.([^.]+)$"
  return part_name and part_named(parts, part_name):pin(pin_name)
end

---@param rig gaugerig.Rig
---@param settings table
---@return gaugerig.Chip
local function add_chip(rig, settings)
  local type_name = settings.type or errors.raise "a chip needs a type"
  settings.type = nil
  local chip_type = names.find(catalogue.chips, type_name, "chip")
  for _, key in ipairs { "cell", table.unpack(chip_type.inputs) } do
    if settings[key] ~= nil then settings[key] = part_named(rig.parts, settings[key]) end
  end
  return rig:chip(type_name, settings)
end

---@param rig gaugerig.Rig
---@param directory string the rig file's, where its profiles are looked for first
---@param changes table<string, table>
---@return table words
---@return table progress whether the version was given, which part still lacks its options, and the firmware_pins
local function vocabulary(rig, directory, changes)
  local words, progress = {}, { firmware_pins = {} }

  local function check_order()
    if not progress.has_version then errors.raise("a rig file starts with gaugerig_rig(%d)", VERSION) end
    if progress.unfinished then errors.raise('the part "%s" has no table of options', progress.unfinished) end
  end

  local function part(create)
    return function(name)
      check_order()
      if type(name) ~= "string" then errors.raise "a part needs a name in quotes, then its options" end
      if name ~= errors.brief(name, limits.WORD_BYTES) then
        errors.raise("a part's name is up to %d bytes of text, not %s", limits.WORD_BYTES, errors.show(name))
      end
      if rig.parts[name] then errors.raise('there is already a part "%s"', name) end
      progress.unfinished = name
      return function(settings)
        rig.parts[name], progress.unfinished = create(rig, merged(settings, changes[name])), nil
      end
    end
  end

  function words.gaugerig_rig(version)
    if version ~= VERSION then
      errors.raise("this is version %s, and this gaugerig reads version %d", errors.show(version), VERSION)
    end
    progress.has_version = true
  end
  words.chip = part(add_chip)
  words.cell = part(function(_, settings)
    local beside = type(settings.profile) == "string" and directory .. "/" .. settings.profile
    if beside and core.file_kind(beside) then settings.profile = beside end
    return rig:cell(settings)
  end)

  function words.firmware_pins(pins)
    check_order()
    for number, wire in pairs(merged(pins)) do
      progress.firmware_pins[number] = math.type(number) == "integer" and pin_named(rig.parts, wire)
        or errors.raise 'write each pin as [0] = "gauge.GE"'
    end
  end

  function words.pin_levels(levels)
    check_order()
    for _, wire in ipairs(names.keys(merged(levels))) do
      (pin_named(rig.parts, wire) or errors.raise 'write each level as ["gauge.GE"] = 1'):set(levels[wire])
    end
  end

  return words, progress
end

---@param rig gaugerig.Rig
---@param path string
---@param changes table<string, table>?
---@return table<integer, gaugerig.Pin> firmware_pins
function rig_file.build(rig, path, changes)
  local text
  text, path = text_file.read(path, "gaugerig.load", limits.RIG_FILE_BYTES)
  changes = merged(changes or {})
  for name, options in pairs(changes) do changes[name] = merged(options) end

  local words, progress = vocabulary(rig, files.directory_of(path), changes)
  local ok, raised = confined(text, path, "the rig file", words)
  if not ok then error(type(raised) == "string" and errors.brief(raised, limits.MESSAGE_BYTES) or raised, 0) end

  if not progress.has_version then text_file.raise(path, 1, "a rig file starts with gaugerig_rig(%d)", VERSION) end
  if progress.unfinished then errors.raise('%s: the part "%s" has no table of options', path, progress.unfinished) end
  for name in pairs(changes) do part_named(rig.parts, name) end
  return progress.firmware_pins
end

return rig_file
