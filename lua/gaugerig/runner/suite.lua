-- Reads a scenario file and collects its tests, in busted's vocabulary. No test runs here.
local errors = require "gaugerig.errors"
local files = require "gaugerig.files"
local printable = require("gaugerig.report.text").printable
local run_state = require "gaugerig.run_state"

local suite = {}

---@class gaugerig.Block
---@field name string?
---@field parent gaugerig.Block?
---@field setup function[]
---@field before_each function[]
---@field after_each function[]
---@field teardown function[]

---@class gaugerig.Test
---@field name string with its blocks' names in front
---@field file string
---@field location string
---@field body function? nil for a pending test
---@field block gaugerig.Block?
---@field modules table<string, any>? the helper modules that its file loaded
---@field load_error string? set on the one entry that stands for a file that did not load

---@param name string?
---@param parent gaugerig.Block?
---@return gaugerig.Block
local function new_block(name, parent)
  return { name = name, parent = parent, setup = {}, before_each = {}, after_each = {}, teardown = {} }
end

---@param block gaugerig.Block?
---@param name string
---@return string
local function full_name(block, name)
  if not block or not block.name then return name end
  return full_name(block.parent, block.name .. " > " .. name)
end

---@param word string
---@param value any
---@param kind string
local function check_argument(word, value, kind)
  if not run_state.loading then errors.raise("%s() cannot be used inside a test", word) end
  if type(value) ~= kind then errors.raise("%s() needs a %s here, not %s", word, kind, errors.show(value)) end
end

---@param file string
---@param tests gaugerig.Test[]
---@param modules table<string, any>
---@return table<string, any>
local function vocabulary(file, tests, modules)
  local words = { assert = require "luassert" }
  local block = new_block()

  function words.describe(name, body)
    check_argument("describe", name, "string")
    check_argument("describe", body, "function")
    block = new_block(name, block)
    body()
    block = block.parent
  end

  function words.it(name, body)
    check_argument("it", name, "string")
    if body ~= nil then check_argument("it", body, "function") end
    table.insert(tests, {
      name = full_name(block, name),
      file = file,
      location = errors.user_location() or file,
      body = body,
      block = block,
      modules = modules,
    })
  end

  function words.pending(name)
    if not run_state.loading then error(setmetatable({ reason = name }, errors.Skip), 0) end
    words.it(name)
  end

  for _, hook in ipairs { "setup", "before_each", "after_each", "teardown" } do
    words[hook] = function(body)
      check_argument(hook, body, "function")
      table.insert(block[hook], body)
    end
  end
  return words
end

---@param source table
---@return table
local function copy(source)
  local result = {}
  for key, value in pairs(source) do result[key] = value end
  return result
end

---Makes target equal to its earlier copy, and moves what is new into added.
---@param target table
---@param before table
---@param added table
local function restore(target, before, added)
  for key, value in pairs(target) do
    if before[key] ~= value then added[key], target[key] = value, before[key] end
  end
end

---@param file string
local function look_beside(file)
  run_state.scenario_file = file
  package.path = files.directory_of(file) .. "/?.lua;" .. package.path
end

---@param file string
---@return boolean ok
---@return string? problem
local function run_file(file)
  local source, problem = files.read(file)
  if not source then return false, problem end
  if source:sub(1, 4):find "\0" or source:find "^\xFF\xFE" or source:find "^\xFE\xFF" then
    return false, file .. ":1: the file is UTF-16; save it as UTF-8"
  end
  local chunk
  chunk, problem = load(source:gsub("^\xEF\xBB\xBF", ""):gsub("^#!", "--"), "@" .. file, "t")
  if not chunk then return false, problem end
  return xpcall(chunk, tostring)
end

---Whatever the file adds to the globals or to package.loaded is taken away again, and given back to its own tests.
---@param file string
---@return gaugerig.Test[]
function suite.load(file)
  local tests, modules = {}, { globals = {}, loaded = {} }
  local words = vocabulary(file, tests, modules)
  local globals, loaded, path, exit = copy(_G), copy(package.loaded), package.path, os.exit

  for word, value in pairs(words) do _G[word] = value end
  -- Printing here must not get into a TAP stream, and exiting must not look like a pass.
  _G.print = function(...)
    local values = table.pack(...)
    for index = 1, values.n do values[index] = tostring(values[index]) end
    io.stderr:write(printable(table.concat(values, "\t")), "\n")
  end
  io.output(io.stderr)
  os.exit = function() errors.raise("a scenario must not call os.exit") end -- luacheck: ignore 122
  look_beside(file)
  math.randomseed(run_state.seed)

  run_state.loading = true
  local ok, problem = run_file(file)
  run_state.loading = false

  _G.print, os.exit, package.path = globals.print, exit, path -- luacheck: ignore 122
  io.output(io.stdout)
  restore(_G, globals, modules.globals)
  restore(package.loaded, loaded, modules.loaded)
  if ok then return tests end
  return { { name = "(loading the file)", file = file, location = file, load_error = problem } }
end

---Puts back what the test's file set up when it loaded.
---@param test gaugerig.Test
function suite.enter(test)
  for key, value in pairs(test.modules.globals) do _G[key] = value end
  for key, value in pairs(test.modules.loaded) do package.loaded[key] = value end
  look_beside(test.file)
end

return suite
