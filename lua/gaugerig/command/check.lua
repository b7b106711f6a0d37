-- gaugerig check: conformance stages and a fault sweep, on firmware that comes with no scenario.
local baseline = require "gaugerig.formats.baseline"
local cases = require "gaugerig.check.cases"
local ci_flags = require "gaugerig.command.ci_flags"
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"
local errors = require "gaugerig.errors"
local exit_status = require "gaugerig.command.exit_status"
local files = require "gaugerig.files"
local html_check = require "gaugerig.check.html"
local html_page = require "gaugerig.report.html.page"
local junit = require "gaugerig.check.junit"
local learn = require "gaugerig.check.reference"
local rig_flags = require "gaugerig.command.rig_flags"
local scenario_file = require "gaugerig.check.scenario_file"
local shell = require "gaugerig.shell"
local summary = require "gaugerig.check.summary"
local sweep = require "gaugerig.check.sweep"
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
  parser:option("--html", "Also write a report with plots to this file."):argname "FILE"
  ci_flags.define(parser, "case")
  parser:option("--watch", "A global variable that holds a measurement."):count "*":argname "NAME"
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
  local text, path = scenario_file(subject, group.case, group.finding), nil
  files.make_directory(directory) -- if that fails, so does the write
  -- A file with other contents may have been edited, and is kept.
  for number = 1, math.huge do
    path = ("%s/%s%s.lua"):format(directory, group.finding.id, number > 1 and "_" .. number or "")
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
  return {
    firmware = arguments.firmware[1],
    args = arguments.firmware[2] and { table.unpack(arguments.firmware, 2) },
    chips = arguments.chip[1] and arguments.chip,
    rig = arguments.rig,
    watch = arguments.watch[1] and arguments.watch,
    settle_s = arguments.settle and arguments.settle / 1e9,
    seed = arguments.seed,
  }
end

---@param arguments table
---@return integer status
local function run_check(arguments)
  local subject, rig, accepted, baseline_text = subject_of(arguments), rig_flags.build(arguments), {}, nil
  if arguments.baseline and (core.file_kind(arguments.baseline) or not arguments.accept) then
    accepted, baseline_text = baseline.read(arguments.baseline)
  end
  local reference = sweep.in_fork(function() return learn(subject, math.max(arguments.repeats, 1)) end)
  reference.findings = reference.findings or { reference.finding }
  if arguments.repeats == 0 then reference.points = {} end
  local list = reference.is_usable and cases.list(reference, arguments.random, arguments.seed) or { count = 0 }
  local played = arguments.html and {}
  local groups, tally = sweep.run(subject, reference, ci_flags.share(arguments.shard, list), arguments.jobs, played)

  local new = {}
  for _, group in ipairs(groups) do
    local id = group.finding.id
    -- The case that shows the general form may be in another shard.
    if arguments.shard then accepted[id] = accepted[id] or accepted[sweep.general_id(id)] end
    print(("%s  %s, %s%s"):format(accepted[id] and "known" or "FOUND", id, cases.describe(group.case),
      group.count > 1 and (", and in %d more cases"):format(group.count - 1) or ""))
    if not accepted[id] then
      table.insert(new, group.finding)
      print("  " .. group.finding.text:gsub("[\0-\9\11-\31]", "?"):gsub("\n", "\n  "))
      group.repeat_command = shell.join { "gaugerig", "run", write_scenario(arguments.out, subject, group) }
      print("  " .. group.repeat_command)
    end
  end
  if reference.is_usable then
    for _, warning in ipairs(reference.warnings) do print("Warning: " .. warning .. ".") end
    for _, reason in ipairs(summary.not_judged(reference, rig)) do print("Not judged: " .. reason .. ".") end
    print(summary.coverage(reference, rig, tally))
  end
  print(("%d new finding%s%s."):format(#new, #new == 1 and "" or "s", #groups > #new
    and (", %d known"):format(#groups - #new) or ""))
  local finished = { subject = subject, rig = rig, reference = reference, list = played, groups = groups,
    tally = tally, accepted = accepted }
  if arguments.junit then junit(arguments.junit, finished, arguments.shard) end
  if arguments.html then html_check(arguments.html, finished) end

  if not arguments.accept then return #new > 0 and exit_status.FAILED or exit_status.PASSED end
  files.write_or_raise(arguments.baseline, baseline.extend(baseline_text, new))
  return exit_status.PASSED
end

---@param _ gaugerig.Invocation
---@param arguments table
---@return integer status
function check.run(_, arguments) return exit_status.of(run_check, arguments) end

return check
