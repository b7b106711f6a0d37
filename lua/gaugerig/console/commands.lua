-- The console's short commands.
local catalogue = require "gaugerig.catalogue"
local classes = require("gaugerig.rig.class").methods
local Traffic = require "gaugerig.console.traffic"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local labels = require "gaugerig.console.labels"
local names = require "gaugerig.names"
local scenario = require "gaugerig.console.scenario"
local printable = require("gaugerig.report.text").printable
local shell = require "gaugerig.shell"
local show = require "gaugerig.console.show"
local verdict = require "gaugerig.rig.verdict"
local views = require "gaugerig.console.views"
local vocabulary = require "gaugerig.console.vocabulary"

---@class gaugerig.ConsoleCommand
---@field name string
---@field usage string its arguments; one with none takes none
---@field help string
---@field run fun(session: gaugerig.Session, text: string)
---@field words (fun(session: gaugerig.Session, before: string): string[])? what Tab offers

---@type gaugerig.ConsoleCommand[]
local commands = {}

local SLOWEST, FASTEST = 0.001, 1e9
local fault_keys = { "chip=", "register=", "direction=", "nth=", "times=", "rate=", "duration=", "byte=", "bit=" }

local function define(name, usage, help, run, words)
  table.insert(commands, { name = name, usage = usage, help = help, run = run, words = words })
end

---@param session gaugerig.Session
---@param word string
---@return gaugerig.Chip?
local function chip_called(session, word)
  if show.kind(session.globals[word]) == "chip" then return session.globals[word] end
  return session.backplane.chips[names.position(names.of(session.backplane.chips), word)]
end

---@param speed number
---@return string
local function speed_text(speed) return speed == FASTEST and "max" or ("%g"):format(speed) end

---@param session gaugerig.Session
local function print_time(session)
  local state = session.is_running and "Running at speed " .. speed_text(session.speed) or "Paused"
  print(("%s, at %.6f s."):format(session.has_board and "Following the wall clock" or state, session.rig:now_s()))
end

define("inject", "KIND [CHIP] [REGISTER] [KEY=VALUE...]", "Arm a fault, as in `inject nack_address times=3`",
  function(session, text)
    local spec = { kind = text:match "^%S+" }
    for word in text:gsub("^%S+", ""):gmatch "%S+" do
      local key, value = word:match "^([%w_]+)=(.*)$"
      key, value = key or (chip_called(session, word) and "chip" or "register"), (value or word):gsub('"', "")
      if spec[key] ~= nil then errors.raise('inject: "%s" would be a second %s', word, key) end
      spec[key] = key == "chip" and chip_called(session, value) or tonumber(value) or value
    end
    print(views.fault(session.rig:inject(spec), #session.backplane.faults))
  end, function(session, before)
    if not before:find "%S" then return vocabulary.fault_kinds(session) end
    return vocabulary.join(vocabulary.chips(session), vocabulary.registers(session.backplane.chips), fault_keys)
  end)

define("clear", "[NUMBER]", "Clear one fault, or all", function(session, text)
  local faults = session.backplane.faults
  if text ~= "" then
    faults = { faults[tonumber(text)] or errors.raise("there is no fault %s; `faults` lists them", text) }
  end
  for _, fault in ipairs(faults) do fault:clear() end
  print(("Cleared %d fault%s."):format(#faults, #faults == 1 and "" or "s"))
end)

define("faults", "", "List the faults, and how often each has fired", function(session)
  local cleared = {}
  for _, entry in ipairs(session.journal.entries) do
    if entry.method == "clear" then cleared[entry.object] = true end
  end
  for number, fault in ipairs(session.backplane.faults) do
    print(views.fault(fault, number) .. (cleared[fault] and "  cleared" or ""))
  end
  if #session.backplane.faults == 0 then print "No faults yet; `help inject` lists the kinds." end
end)

define("regs", "[CHIP] [TEXT]", "Show registers, or those with TEXT in their name", function(session, text)
  local chip = chip_called(session, text:match "^%S*")
  local filter, named, has_shown = chip and text:match "^%S+%s*(.*)$" or text, labels.of(session.journal), false
  for _, each in ipairs(chip and { chip } or session.backplane.chips) do
    local view = views.registers(each, named[each], filter)
    if view then print(view) end
    has_shown = has_shown or view ~= nil
  end
  if not has_shown then errors.raise('no register matches "%s"', text) end
end, function(session)
  return vocabulary.join(vocabulary.chips(session), vocabulary.registers(session.backplane.chips))
end)

define("cells", "", "Show the true state of each cell", function(session)
  local named, has_shown = labels.of(session.journal), false
  for _, entry in ipairs(session.journal.entries) do
    if show.kind(entry.result) == "cell" then
      print(views.cell(entry.result, named[entry.result]))
      has_shown = true
    end
  end
  if not has_shown then print "This rig has no cell." end
end)

define("pause", "", "Stop time", function(session)
  if session.has_board then
    errors.raise("a real board cannot be paused: time follows the wall clock, and the chips keep answering. "
      .. "`watch off` stops the display.")
  end
  session.is_running = false
  print_time(session)
end)

define("resume", "", "Let time pass while the prompt waits", function(session)
  session.backplane:raise_pending()
  session.is_running = true
  print_time(session)
end)

define("step", "[DURATION]", "Run this long, or to the end of the next transfer, and pause", function(session, text)
  if text ~= "" then duration.check(text:gsub('"', ""), "step") end
  if not session.has_board then session.is_running = false end
  if text == "" then session:step_to_transfer() else session.rig:run((text:gsub('"', ""))) end
  print_time(session)
end)

define("speed", "[FACTOR|max]", "Set how many virtual seconds pass in a real one", function(session, text)
  if text ~= "" and session.has_board then
    errors.raise("a real board has one speed: time follows the wall clock. "
      .. '`rig:skip "1h"` jumps the cell and chips ahead, but not the board.')
  end
  local speed = text == "" and session.speed or text == "max" and FASTEST or tonumber((text:gsub("x$", "")))
  if not speed or speed < SLOWEST or speed > FASTEST then
    errors.raise("speed takes max, or a factor from %g to %g", SLOWEST, FASTEST)
  end
  session.speed = speed
  if not session.is_running then print(("The speed will be %s after `resume`."):format(speed_text(speed))) end
  print_time(session)
end, function() return { "max" } end)

define("watch", "[all|faults|output|off]", "Choose which events are shown", function(session, text)
  if text ~= "" then session.traffic.level = Traffic.levels[names.index(Traffic.levels, text, "level")] end
  print("Watching: " .. session.traffic.level)
end, function() return Traffic.levels end)

define("save", "FILE", "Write the session as a scenario", function(session, text)
  local path = text:match '^"(.*)"$' or text:match "^'(.*)'$" or text
  if path == "" then errors.raise "save takes a file name" end
  scenario.save(session.journal, path)
  print(("Saved. Replay it with: gaugerig run --trace %s"):format(shell.join { path }))
  if session.has_board then print "Add --bridge URL. A real board's timing, and so the trace, will differ a little." end
  for _, problem in ipairs(verdict.judge(session.rig).problems) do
    print("As a test it fails: " .. printable(problem.message))
  end
end)

---@param session gaugerig.Session
local function print_overview(session)
  for _, command in ipairs(commands) do
    print(("  %-45s %s"):format(command.name .. " " .. command.usage, command.help))
  end
  print("Anything else is Lua. Globals: " .. table.concat(names.keys(session.globals), ", ") .. ".")
  print "`help rig` lists an object's methods. Ctrl-C stops a command."
end

define("help", "[COMMAND|OBJECT]", "Explain a command, or list an object's methods", function(session, text)
  if text == "" then return print_overview(session) end
  local command = commands[names.position(names.of(commands), text)]
  local kind = show.kind(vocabulary.resolve(session, text)) or classes[text] and text
  if command then
    print(("%s %s\n  %s."):format(command.name, command.usage, command.help))
    if text == "inject" then
      print("Kinds: " .. table.concat(vocabulary.fault_kinds(session), ", "))
      print("Keys: " .. table.concat(fault_keys, " "))
    end
  elseif classes[kind] then
    print(("Methods of %s: %s"):format(text, table.concat(vocabulary.methods(kind), ", ")))
  elseif names.position(catalogue.fault_kinds, text) then
    print(("A kind of fault: try `inject %s`. docs/reference/faults.md describes each."):format(text))
  else
    errors.raise("%s", names.unknown("topic", text, vocabulary.join(names.of(commands), names.keys(session.globals))))
  end
end, function(session) return vocabulary.join(names.of(commands), names.keys(session.globals)) end)

define("quit", "", "Leave, as Ctrl-D does", function(session) session.is_over = true end)

return commands
