-- gaugerig run: finds, selects and runs scenarios.
local adapter = require "gaugerig.bridge.adapter"
local asan = require "gaugerig.command.asan"
local board = require "gaugerig.bridge.board"
local bridge_flags = require "gaugerig.command.bridge_flags"
local ci_flags = require "gaugerig.command.ci_flags"
local core = require "gaugerig.core"
local discover = require "gaugerig.runner.discover"
local duration = require "gaugerig.duration"
local exit_status = require "gaugerig.command.exit_status"
local html_page = require "gaugerig.report.html.page"
local names = require "gaugerig.names"
local pool = require "gaugerig.runner.pool"
local recordings = require "gaugerig.report.recordings"
local run_state = require "gaugerig.run_state"
local shell = require "gaugerig.shell"
local suite = require "gaugerig.runner.suite"
local text = require "gaugerig.report.text"
local whole_number = require "gaugerig.command.whole_number"

-- Before any scenario, or it would be among the modules that each file keeps to itself.
require "gaugerig"

local run = { summary = "Run scenarios." }

---@param word string
---@return integer? seconds
---@return string? problem
local function parse_timeout(word)
  local ns, problem = duration.parse(word)
  if not ns then return nil, "--timeout: " .. problem end
  if ns < 1e9 then return nil, "--timeout must be 1s or more" end
  return math.min(math.ceil(ns / 1e9), 1 << 30)
end

---@param parser table
function run.define(parser)
  parser:argument("paths", "Scenario files, or directories to search for *.lua."):args "+":argname "FILE|DIR"
  parser:option("--filter", "Run only tests whose name contains this text, such as a #tag."):count "*":argname "TEXT"
  parser:option("--exclude", "Leave out tests whose name contains this text."):count "*":argname "TEXT"
  parser:flag("--list", "List the selected tests instead of running them.")
  parser:option("--firmware", "Firmware for scenarios that ask for gaugerig.firmware_path()."):argname "FILE"
  parser:option("--set", "A value for scenarios that ask for gaugerig.setting(NAME)."):count "*":argname "NAME=VALUE"
    :convert(function(word)
      if word:find "^[%w_]+=" then return word end
      return nil, ("--set takes NAME=VALUE, not '%s'"):format(word)
    end)
  parser:option("--seed", "Seed for noise, random faults and math.random.", "1"):argname "N"
    :convert(whole_number("--seed", 0, math.maxinteger))
  parser:option("-j --jobs", "Run this many tests at a time.", "1"):argname "N":convert(whole_number("-j", 1, 256))
  parser:option("--timeout", "Fail a test that takes this much real time.", "5min"):argname "DURATION"
    :convert(parse_timeout)
  ci_flags.define(parser, "test")
  parser:option("--html", "Also write a report with plots to this file."):argname "FILE"
  parser:flag("--tap", "Print TAP instead of the usual report.")
  parser:flag("--trace", "Print each test's most recent bus traffic and events.")
  parser:option("--log", "Write every event to this file: JSON Lines if it ends in .jsonl, else text."):argname "FILE"
  parser:option("--vcd", "Write the bus, pins and cells to this file as waveforms."):argname "FILE"
  bridge_flags.define(parser)
  parser:option("--role", "On the bridge, play the chips (the default) or drive real ones.")
    :choices { "target", "controller" }
  parser:flag("--allow-permanent", "Let the controller role write a real chip's flash, keys and seal.")
  parser:flag("--asan", "Load AddressSanitizer, for firmware built with -fsanitize=address.")
  parser:flag("--no-fork", "Run tests in this process, for a debugger. They are then not isolated.")
end

---@param name string
---@param fragments string[]
---@return boolean
local function contains_any(name, fragments)
  for _, fragment in ipairs(fragments) do
    if name:find(fragment, 1, true) then return true end
  end
  return false
end

---A file that did not load is always selected, since it may hold what the filter was meant for.
---@param scenario_files string[]
---@param arguments table
---@return gaugerig.Test[] selected
---@return integer matching_count before sharding
---@return integer total_count
local function select_tests(scenario_files, arguments)
  local selected, matching_count, total_count = {}, 0, 0
  for _, file in ipairs(scenario_files) do
    for _, test in ipairs(suite.load(file)) do
      local wanted = #arguments.filter == 0 or contains_any(test.name, arguments.filter)
      total_count = total_count + 1
      if test.load_error or (wanted and not contains_any(test.name, arguments.exclude)) then
        matching_count = matching_count + 1
        if test.load_error or ci_flags.is_in_shard(arguments.shard, matching_count) then
          table.insert(selected, test)
        end
      end
    end
  end
  return selected, matching_count, total_count
end

---@param tests gaugerig.Test[]
---@return integer status
local function list(tests)
  local status = exit_status.PASSED
  for _, test in ipairs(tests) do
    if test.load_error then
      status = exit_status.refuse("%s", text.printable(test.load_error))
    else
      print(text.one_line(test.location .. ": " .. test.name))
    end
  end
  return status
end

---@param invocation gaugerig.Invocation
---@param arguments table
---@param test gaugerig.Test
---@return string
local function repeat_command(invocation, arguments, test)
  local words = { asan.typed_program(invocation), "run", test.file }
  local function add(flag, value)
    -- A value that starts with a dash would be taken for a flag.
    if value and value:find "^%-" then flag, value = flag .. "=" .. value, nil end
    table.insert(words, flag)
    table.insert(words, value)
  end
  if arguments.firmware then add("--firmware", arguments.firmware) end
  for _, setting in ipairs(arguments.set) do add("--set", setting) end
  if arguments.asan then add "--asan" end
  if arguments.bridge then add("--bridge", arguments.bridge.text) end
  if arguments.role then add("--role", arguments.role) end
  if arguments.serial then add("--serial", arguments.serial) end
  if arguments.allow_permanent then add "--allow-permanent" end
  if not test.load_error then add("--filter", test.name) end
  add("--seed", tostring(arguments.seed))
  return shell.join(words)
end

---@param invocation gaugerig.Invocation
---@param arguments table
---@param tests gaugerig.Test[]
---@return integer status
local function run_tests(invocation, arguments, tests)
  local new_reporter = require(arguments.tap and "gaugerig.report.tap" or "gaugerig.report.terminal")
  local reporters = { new_reporter(io.stdout, #tests) }
  if arguments.junit then table.insert(reporters, require "gaugerig.report.junit"(arguments.junit)) end
  if arguments.html then table.insert(reporters, require "gaugerig.report.html.run"(arguments.html)) end

  local counts = { passed = 0, failed = 0, skipped = 0, error = 0 }
  local firmware_used = run_state.firmware_asked_for
  local settings = {
    jobs = arguments.jobs,
    timeout_s = arguments.timeout,
    fork = not arguments.no_fork,
    trace = arguments.trace or false,
  }
  if arguments.log or arguments.vcd then
    table.insert(reporters, recordings.new(arguments.log, arguments.vcd))
    settings.before_test = reporters[#reporters].before_test
  end
  pool.run(tests, settings, function(test, result)
    counts[result.status] = counts[result.status] + 1
    firmware_used = firmware_used or result.firmware_asked_for
    local entry = { test = test, result = result, repeat_command = repeat_command(invocation, arguments, test) }
    for _, reporter in ipairs(reporters) do reporter.add(entry) end
  end)

  for _, reporter in ipairs(reporters) do
    local problem = reporter.finish(counts)
    if problem then return exit_status.refuse("%s", problem) end
  end
  if counts.error > 0 then return exit_status.BAD_INPUT end
  if counts.failed > 0 then return exit_status.FAILED end
  if arguments.shard then return exit_status.PASSED end -- the other shards may have had all the work
  if counts.passed == 0 then return exit_status.refuse "no test ran: every one was skipped" end
  if arguments.firmware and not firmware_used then
    return exit_status.refuse("%s was not tested: no selected scenario calls gaugerig.firmware_path()",
      arguments.firmware)
  end
  return exit_status.PASSED
end

---@param arguments table
---@return string? problem
local function check_files(arguments)
  if arguments.firmware and core.file_kind(arguments.firmware) ~= "file" then
    return ("--firmware: there is no file %s"):format(arguments.firmware)
  end
  return ci_flags.check(arguments)
end

---Tries the adapter once, so that a bench that is not ready gives one message and not one for each test.
---@param arguments table
---@return string? problem
local function prepare_bridge(arguments)
  local settings, problem = bridge_flags.settings(arguments)
  if not settings then return problem end
  local ok, raised = pcall(function()
    if settings.role == "target" then board.prepare(settings) else adapter.open(settings.url) end
  end)
  adapter.close()
  core.pass_on_signals()
  run_state.bridge = settings
  return not ok and raised or nil
end

---@param tests gaugerig.Test[]
---@return string? problem
local function check_settings(tests)
  for _, test in ipairs(tests) do
    if test.load_error then return nil end -- it may have stopped before it asked
  end
  local known = names.keys(run_state.settings_asked_for)
  for _, name in ipairs(names.keys(run_state.settings)) do
    if #known == 0 then return ("--set %s: these scenarios have no settings"):format(name) end
    if not run_state.settings_asked_for[name] then return "--set: " .. names.unknown("setting", name, known) end
  end
end

---@param invocation gaugerig.Invocation
---@param arguments table
---@return integer status
function run.run(invocation, arguments)
  if arguments.asan and not asan.is_loaded() then return asan.restart(invocation) end
  local scenario_files, problem = discover(arguments.paths)
  problem = problem or check_files(arguments) or recordings.check(arguments) or html_page.why_not(arguments.html)
  if problem then return exit_status.refuse("%s", problem) end

  run_state.seed = arguments.seed
  run_state.firmware_path = arguments.firmware
  for _, setting in ipairs(arguments.set) do run_state.settings[setting:match "^[^=]+"] = setting:match "=(.*)" end
  local tests, matching_count, total_count = select_tests(scenario_files, arguments)
  problem = check_settings(tests)
  if problem then return exit_status.refuse("%s", problem) end
  if total_count == 0 then return exit_status.refuse("no tests in %s", table.concat(arguments.paths, ", ")) end
  if matching_count == 0 then
    return exit_status.refuse("no tests left of %d after --filter and --exclude; --list shows their names", total_count)
  end
  if arguments.list then return list(tests) end
  problem = prepare_bridge(arguments)
  if problem then return exit_status.refuse("%s", problem) end
  return run_tests(invocation, arguments, tests)
end

return run
