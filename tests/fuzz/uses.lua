-- Loads a file as a user would, and then puts what loaded to work. Each raises if the file is refused, and
-- returns what is wrong with the result, if anything.
local Rig = require "gaugerig.rig"
local argparse = require "argparse"
local baseline = require "gaugerig.formats.baseline"
local elf = require "gaugerig.formats.elf"
local files = require "gaugerig.files"
local gaugerig = require "gaugerig"
local program = require "gaugerig.machines.program"
local rigs = require "rigs"
local run_state = require "gaugerig.run_state"
local sketch = require "gaugerig.formats.sketch"

local uses = {}

---As pcall. The rigs that it makes are closed at once, and the runner does not judge them.
function uses.try(use, path)
  local test_rigs = run_state.rigs
  run_state.rigs = {}
  local is_loaded, problem = pcall(use, path)
  for _, rig in ipairs(run_state.rigs) do Rig.core(rig):close() end
  run_state.rigs = test_rigs
  return is_loaded, problem
end

-- Not an error: that would count as a refusal.
local function require_finite(values)
  for name, value in pairs(values) do
    if type(value) == "number" and value - value ~= 0 then return name .. " is " .. value end
  end
end

function uses.profile(path)
  local rig, _, cell = rigs.lc709205f("3h", { profile = path, capacity_mah = 100, load_ma = 50 })
  cell:set { load_ma = -50, temp_c = -20 }
  rig:run "3h"
  return require_finite(cell:state()) or require_finite(cell:extremes())
end

function uses.load(path)
  local rig = gaugerig.new()
  local cell = rig:cell()
  local length_s = cell:play(path, { loop = true })
  rig:run(("%.9fs"):format(math.min(2 * length_s, 3600)))
  return require_finite(cell:state()) or require_finite { length_s = length_s }
end

local function then_gauging(load)
  return function(path)
    local rig, gauge = rigs.bq35100("1s", 1)
    load(gauge, rig, path)
    for _, subcommand in ipairs { 0x11, 0x12 } do
      rig:run "20s"
      rig.i2c:transfer(gauge.address, { 0x00, subcommand, 0x00 })
    end
    rig:run "20s"
    rig.i2c:transfer(gauge.address, { 0x00 }, 128)
    return gauge.flash:wear() < 0 and "the wear is negative" or nil
  end
end

uses.flash_image = then_gauging(function(gauge, _, path) gauge.flash:load(path) end)
uses.settings = then_gauging(function(gauge, _, path) gauge.flash:import(path, { skip_unknown = true }) end)
uses.flash_stream = then_gauging(function(_, rig, path) rig.i2c:play(path) end)

function uses.rig_file(path) gaugerig.load(path):run "1s" end

function uses.baseline(path)
  local accepted, text = baseline.read(path)
  local entry = { id = "crash", subjects = { "", "lc709205f#2.apa" }, text = "It crashed." }
  files.write_or_raise(path .. ".extended", baseline.extend(text, { entry }))
  local is_read, extended = pcall(baseline.read, path .. ".extended")
  if not is_read then return "once extended, it is refused: " .. extended end
  for id, subjects in pairs(accepted) do
    for subject in pairs(subjects) do
      if not (extended[id] or {})[subject] then return ("once extended, it lacks %s %s"):format(id, subject) end
    end
  end
  if not baseline.accepts(extended, entry.id, entry.subjects[2]) then return "it lacks the new finding" end
end

function uses.sketch(path) sketch.to_cpp { path } end

---Only an image runs, in its simulator. Loading a library would run damaged machine code on the host.
function uses.firmware(path)
  local rig = gaugerig.new()
  local file = elf.parse(assert(files.read(path)))
  if path:find "%.hex$" or file and file.machine == elf.AVR then
    rig:firmware(path)
    pcall(rig.run, rig, "1ms")
  else
    program.why_not(path)
  end
end

-- luacheck: push ignore 121 122
local function captured(action, ...)
  local texts, real = {}, { print, io.stdout, io.stderr }
  local sink = { flush = function() return true end }
  function sink:write(...) return table.insert(texts, table.concat { ... }) or self end
  print, io.stdout, io.stderr = function(text) sink:write(text, "\n") end, sink, sink
  local _, status = pcall(action, ...)
  print, io.stdout, io.stderr = table.unpack(real)
  return status, table.concat(texts)
end
-- luacheck: pop

---In this process, which is many times quicker than starting one.
function uses.command(name, ...)
  local command, parser, flags = require("gaugerig.command." .. name), argparse(), { ... }
  command.define(parser)
  return function(path)
    local status, output = captured(command.run, nil, parser:parse { path, table.unpack(flags) })
    if status ~= 0 and status ~= 1 then error(status == 2 and output or status, 0) end
    if output:find "%f[%a]nan%f[%A]" or output:find "%f[%a]inf%f[%A]" then return "it printed " .. output end
  end
end

return uses
