-- gaugerig check: conformance stages and a fault sweep, on firmware that comes with no scenario.
local Ledger = require "gaugerig.check.results.ledger"
local asan = require "gaugerig.command.asan"
local baseline = require "gaugerig.formats.baseline"
local cases = require "gaugerig.check.cases"
local ci_flags = require "gaugerig.command.ci_flags"
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local exit_status = require "gaugerig.command.exit_status"
local files = require "gaugerig.files"
local html_check = require "gaugerig.check.results.html"
local html_page = require "gaugerig.report.html.page"
local junit = require "gaugerig.check.results.junit"
local learn = require "gaugerig.check.reference"
local rig_flags = require "gaugerig.command.rig_flags"
local scenario_file = require "gaugerig.check.results.scenario_file"
local shell = require "gaugerig.shell"
local summary = require "gaugerig.check.results.summary"
local sweep = require "gaugerig.check.sweep"
local terminal = require "gaugerig.check.results.terminal"
local whole_number = require "gaugerig.command.whole_number"

local check = { summary = "Find bugs in firmware, with no scenario." }

---@param parser table
function check.define(parser)
  local function number(flag, help, default, min, max)
    parser:option(flag, help, default):argname "N":convert(whole_number(flag:match "%S+$", min, max))
  end
  parser:argument("firmware", "From `gaugerig cc`; an AVR image; or a Linux program, and after -- its arguments.")
    :args "+":argname "FIRMWARE"
  rig_flags.define(parser)
  parser:option("--out", "Write a scenario for each finding into this directory.", "findings"):argname "DIR"
  parser:option("--baseline", "Findings that are listed in this file do not fail the check."):argname "FILE"
  parser:flag("--accept", "Add the new findings to the baseline file.")
  parser:flag("--strict", "Also fail if something could not be judged.")
  parser:option("--timeout", "Stop after this much real time, and report so far."):argname "DURATION"
    :convert(duration.parse)
  parser:option("--html", "Also write a report with plots to this file."):argname "FILE"
  ci_flags.define(parser, "case")
  parser:option("--watch", "A variable that must never hold a false measurement."):count "*":argname "NAME"
  parser:option("--settle", "How long the firmware may take to recover."):argname "DURATION":convert(duration.parse)
  number("--repeats", "Sweep this many of each identical transfer.", "3", 0, 1000000)
  number("--random", "Also try this many cases with several faults.", "0", 0, 10000000)
  number("--seed", "Seed for those.", "1", 0, math.maxinteger)
  number("-j --jobs", "Run this many cases at a time.", "1", 1, 256)
end

---@param directory string
---@param subject gaugerig.Subject
---@param group gaugerig.Group
---@return string path
local function write_scenario(directory, subject, group)
  files.make_directory(directory) -- if that fails, so does the write
  local text = scenario_file(subject, group.case, group.finding, core.file_kind(directory) and directory or ".")
  local path
  -- A file with other contents may have been edited, and is kept.
  for number = 1, math.huge do
    path = ("%s/%s%s.lua"):format(directory, group.id, number > 1 and "_" .. number or "")
    if not core.file_kind(path) or files.read(path) == text then break end
  end
  files.write_or_raise(path, text)
  return path
end

---@param arguments table
---@return gaugerig.Subject
local function subject_of(arguments)
  if arguments.accept and not arguments.baseline then errors.raise "--accept needs --baseline FILE" end
  local problem = ci_flags.check(arguments) or html_page.why_not(arguments.html)
  if problem then errors.raise("%s", problem) end
  if arguments.chip[1] or arguments.rig then rig_flags.build(arguments) end
  return {
    firmware = arguments.firmware[1],
    args = arguments.firmware[2] and { table.unpack(arguments.firmware, 2) },
    chips = arguments.chip[1] and arguments.chip,
    rig = arguments.rig,
    watch = arguments.watch[1] and arguments.watch,
    settle_s = arguments.settle and arguments.settle / 1e9,
    seed = arguments.seed,
    deadline_s = arguments.timeout and core.monotonic_s() + arguments.timeout / 1e9,
  }
end

---@param arguments table
---@param subject gaugerig.Subject
---@param accepted gaugerig.Accepted
---@return gaugerig.FinishedCheck
local function find_all(arguments, subject, accepted)
  local reference, reported_count = nil, 0
  local ledger = Ledger.new(accepted, arguments.shard ~= nil, function(group)
    local path = write_scenario(arguments.out, reference.subject, group)
    group.repeat_command = shell.join { "gaugerig", "run", path, asan.is_loaded() and "--asan" or nil }
    terminal.finding(reference, group)
  end)
  local function report_learned(learned)
    if not reference then terminal.board(learned) end
    reference = learned
    terminal.outputs(learned)
    for index = reported_count + 1, #learned.findings do ledger:add({ learned.findings[index] }, {}) end
    reported_count = #learned.findings
  end
  report_learned(learn(subject, math.max(arguments.repeats, 1), sweep.isolator(subject.deadline_s), report_learned))

  if arguments.repeats == 0 then reference.points = {} end
  local list = reference.is_usable and cases.list(reference, arguments.random, arguments.seed) or { count = 0 }
  local finished = { reference = reference, played = arguments.html and {} }
  finished.tally = sweep.run(reference, ci_flags.share(arguments.shard, list), arguments.jobs, ledger, finished.played)
  finished.new, finished.known = ledger:split()
  finished.gaps = summary.gaps(reference, finished.tally, arguments.repeats > 0)
  reference.subject.deadline_s = nil
  return finished
end

---@param invocation gaugerig.Invocation
---@param arguments table
---@return integer status
local function run_check(invocation, arguments)
  local subject, accepted, baseline_text = subject_of(arguments), {}, nil
  if arguments.baseline and (core.file_kind(arguments.baseline) or not arguments.accept) then
    accepted, baseline_text = baseline.read(arguments.baseline)
  end
  local finished = find_all(arguments, subject, accepted)
  terminal.conclusion(finished)
  if arguments.junit then junit(arguments, finished, shell.join { "gaugerig", table.unpack(invocation.words) }) end
  if arguments.html then html_check(arguments.html, finished, sweep.isolator()) end
  if arguments.accept then
    local entries = {}
    for index, group in ipairs(finished.new) do
      entries[index] = { id = group.id, subjects = group.subjects, text = group.finding.text }
    end
    files.write_or_raise(arguments.baseline, baseline.extend(baseline_text, entries))
    if entries[1] then terminal.accepted(#entries, arguments.baseline) end
  end
  local has_failed = finished.new[1] and not arguments.accept or arguments.strict and finished.gaps[1]
  return (has_failed or finished.tally.reached_count == 0) and exit_status.FAILED or exit_status.PASSED
end

---@param invocation gaugerig.Invocation
---@param arguments table
---@return integer status
function check.run(invocation, arguments)
  if not asan.is_loaded() and asan.is_needed_by(arguments.firmware[1]) then return asan.restart(invocation) end
  return exit_status.of(run_check, invocation, arguments)
end

return check
