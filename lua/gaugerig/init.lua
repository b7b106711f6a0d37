-- The module that scenarios require. docs/reference/lua-api.md is its manual; the modules beside it are private.
if _VERSION ~= "Lua 5.4" then
  error("gaugerig needs Lua 5.4, not " .. _VERSION .. "; for busted, add --lua=lua5.4", 0)
end

local Rig = require "gaugerig.rig"
local core = require "gaugerig.core"
local errors = require "gaugerig.errors"
local files = require "gaugerig.files"
local options = require "gaugerig.options"
local paths = require "gaugerig.paths"
local ready = require "gaugerig.rig.ready"
local recording = require "gaugerig.report.html.recording"
local run_state = require "gaugerig.run_state"

local gaugerig = { version = core.version }

local rig_options = { { name = "seed", kind = "integer", min = 0, max = math.maxinteger } }

---@param settings? { seed?: integer }
---@return gaugerig.Rig
function gaugerig.new(settings)
  local seed = options.check(settings, rig_options, "gaugerig.new").seed or run_state.seed
  if run_state.loading then
    errors.raise("create the rig inside it() or before_each(), so that each test has its own")
  end
  local rig = recording.start(Rig.new(seed))
  if run_state.rigs then table.insert(run_state.rigs, rig) end
  return rig
end

---Builds the rig that a file describes. Its cells and chips are in rig.parts.
---@param path string
---@param changes table<string, table>? options to add or replace, by the name of the part
---@return gaugerig.Rig
function gaugerig.load(path, changes) return ready.load(gaugerig.new(), path, changes) end

---Runs one case of `gaugerig check`, and raises if it finds anything. The scenarios that it writes call this.
---@param case gaugerig.CheckCase
function gaugerig.check(case) require "gaugerig.check.one_case"(case) end

---Runs a scenario on a fresh rig, and then again for each fault that could strike each of its firmware's transfers.
---@param scenario fun(rig: gaugerig.Rig, case: gaugerig.SweepCase)
---@param settings gaugerig.SweepOptions?
---@return integer case_count
function gaugerig.sweep(scenario, settings) return require "gaugerig.check.own_sweep"(scenario, settings) end

---The file named by `gaugerig run --firmware`, if any.
---@return string?
function gaugerig.firmware_path()
  run_state.firmware_asked_for = true
  return run_state.firmware_path
end

local flags = { ["true"] = true, ["false"] = false }

---The value of `gaugerig run --set name=value`, of the same type as the default. Call it outside the tests.
---@generic Value: string|number|boolean
---@param name string
---@param default Value? with none, the value is a string or nil
---@return Value
function gaugerig.setting(name, default)
  if type(name) ~= "string" then errors.raise("gaugerig.setting takes a name, not %s", errors.show(name)) end
  run_state.settings_asked_for[name] = true
  local text = run_state.settings[name]
  if text == nil then return default end
  if type(default) == "number" then
    local number = tonumber(text)
    if number and math.abs(number) < math.huge then return number end
    errors.raise('--set %s takes a number, not "%s"', name, text)
  elseif type(default) == "boolean" then
    if flags[text] == nil then errors.raise('--set %s takes true or false, not "%s"', name, text) end
    return flags[text]
  end
  return text
end

---Replaces the file whole or not at all.
---@param path string
---@param text string
function gaugerig.write_file(path, text)
  if type(path) ~= "string" or type(text) ~= "string" then
    errors.raise "gaugerig.write_file takes a path and a text"
  end
  files.write_or_raise(path, text)
end

---The path of a file that comes with gaugerig, such as "lc709205f/careful.so".
---@param name string
---@return string
function gaugerig.fixture(name)
  local path = type(name) == "string" and paths.fixture(name)
  if not (path and core.file_kind(path)) then errors.raise("there is no fixture %s", errors.show(name)) end
  return path
end

-- busted loads itself under this name before any spec.
local busted = package.loaded.busted
if type(busted) == "table" and busted.subscribe then require "gaugerig.busted"(busted) end

return gaugerig
