-- Refuses a typed assignment such as `cell.soc_pct = 10`, which would change the Lua object and not the rig.
local Chip = require "gaugerig.rig.chip"
local catalogue = require "gaugerig.catalogue"
local class = require "gaugerig.rig.class"
local errors = require "gaugerig.errors"
local labels = require "gaugerig.console.labels"
local names = require "gaugerig.names"
local show = require "gaugerig.console.show"
local vocabulary = require "gaugerig.console.vocabulary"

local assignments = {}

---@class gaugerig.Assignment
---@field object table
---@field label string what the object is called
---@field key string
---@field value any
---@field source string of the value

---@generic Row
---@param rows Row[] each with a name
---@param name string
---@return Row?
local function row_named(rows, name) return rows[names.position(names.of(rows), name)] end

---@param call string
---@param key string
---@param source string
---@return string
local function use_table(call, key, source) return ("use %s { %s = %s }"):format(call, key, source) end

---@param typed gaugerig.Assignment
---@param options gaugerig.Option[]
---@param maker string the call that makes such a part, with %s for an option
---@return string?
local function advise_on_option(typed, options, maker)
  local option = row_named(options, typed.key)
  if not option then return nil end
  if option.live then return use_table(typed.label .. ":set", typed.key, typed.source) end
  return "give it when the part is created: in the rig file, or as " .. maker:format(typed.key .. " = " .. typed.source)
end

---The right call, by class.
---@type table<string, fun(typed: gaugerig.Assignment): string?>
local advisers = {}

function advisers.cell(typed)
  local label, key = typed.label, typed.key
  if key == "voltage_mv" then return use_table(label .. ":force", key, typed.source) end
  if key == "inserted" then return ("use %s:%s()"):format(label, typed.value and "insert" or "remove") end
  if key == "current_ma" and type(typed.value) == "number" and typed.value <= 0 then
    return use_table(label .. ":set", "load_ma", tostring(-typed.value))
  end
  local options = catalogue.cell.options
  return advise_on_option(typed, options, "rig:cell { %s }")
    or ("use %s:set { OPTION = VALUE } (%s)"):format(label, names.unknown("option", key, names.of(options)))
end

function advisers.chip(typed)
  local label, key, chip_type = typed.label, typed.key, Chip.type(typed.object)
  local register = chip_type.register_named[key]
  if register and register.access ~= "R" then return ("use %s:write(%q, %s)"):format(label, key, typed.source) end
  if register then return "that register is read-only; change what the chip measures, with cell:set or cell:force" end
  if chip_type.is_output[key] then
    return ("the chip drives that pin; read it with %s:pin(%q):get()"):format(label, key)
  end
  if names.position(chip_type.pins, key) then return ("use %s:pin(%q):set(%s)"):format(label, key, typed.source) end
  return advise_on_option(typed, chip_type.options, ("rig:chip(%q, { %%s })"):format(chip_type.name))
end

function advisers.flash(typed) return use_table(typed.label .. ":set", typed.key, typed.source) end

function advisers.i2c(typed) return use_table(typed.label .. ":configure", typed.key, typed.source) end

function advisers.pin(typed) return ("use %s:set(%s)"):format(typed.label, typed.source) end

---@param session gaugerig.Session
---@param line string that was typed
---@param object table
---@param key any
---@param value any
local function refuse(session, line, object, key, value)
  local named, kind = labels.of(session.journal), show.kind(object)
  -- The first cell or chip has two names, and the message keeps to the one that was typed.
  local function label_of(part)
    local alias = show.kind(part)
    local is_alias_typed = session.globals[alias] == part and line:find("%f[%w_]" .. alias .. "%.")
    return is_alias_typed and alias or named[part] or alias
  end
  local typed = { object = object, label = label_of(object), key = tostring(key), value = value,
    source = show.value(value, { is_source = true, object = label_of }) }
  local advice = advisers[kind] and advisers[kind](typed)
    or ("use a method of %s: %s"):format(typed.label, table.concat(vocabulary.methods(kind), ", "))
  errors.raise("assigning to %s.%s would have no effect; %s", typed.label, typed.key, advice)
end

---The library and the user's own files may still add fields.
---@param chunk_name string of what is typed
---@param on_assignment fun(object: table, key: any, value: any)
local function watch_new_fields(chunk_name, on_assignment)
  local function on_new_field(object, key, value)
    if debug.getinfo(2, "S").source == chunk_name then on_assignment(object, key, value) end
    rawset(object, key, value)
  end
  for _, metatable in pairs(class.metatables) do metatable.__newindex = on_new_field end
end

---Lua has no hook for a field that exists, such as chip.address. So this notes them, and puts them back on closing.
---@param session gaugerig.Session
---@param on_assignment fun(object: table, key: any, value: any)
---@return table closable
local function watch_existing_fields(session, on_assignment)
  local fields = {}
  for _, object in ipairs { session.rig, table.unpack(session.backplane.chips) } do
    for _, key in ipairs(vocabulary.fields(object)) do
      table.insert(fields, { object = object, key = key, value = object[key] })
    end
  end
  local function put_back()
    local changed
    for _, field in ipairs(fields) do
      field.assigned = rawget(field.object, field.key)
      if field.assigned ~= field.value then changed = field end
      rawset(field.object, field.key, field.value)
    end
    if changed then on_assignment(changed.object, changed.key, changed.assigned) end
  end
  return setmetatable({}, { __close = put_back })
end

---@param session gaugerig.Session
---@param line string that is about to run
---@param chunk_name string under which it was loaded
---@return table guard for a <close> variable
function assignments.guard(session, line, chunk_name)
  local function on_assignment(object, key, value) refuse(session, line, object, key, value) end
  watch_new_fields(chunk_name, on_assignment)
  return watch_existing_fields(session, on_assignment)
end

return assignments
