-- Runs the code in the manual, page by page. README.md in this folder says how.
local Sandbox = require "sandbox"
local captures = require "captures"
local manual = require "manual_pages"
local paths = require "gaugerig.paths"
local settings = require "manual_settings"
local shell = require "gaugerig.shell"

local SHELLS = { sh = true, bash = true, shell = true }
local TRAFFIC = { "@1 0Bw 09 0Br C2 0E 86-" } -- the datasheet's example of a read

-- These come only on a slow or busy machine.
local PROGRESS = {
  "%d+ of %d+ cases, about %d+ %a+ left\n", "Running for %d+ s[,:][^\n]*\n", "Learning what the firmware does\n",
}

local FRAGMENT = [[
it("runs", function()
  local gaugerig = require "gaugerig"
  local rig = gaugerig.new()
  local cell = rig:cell { capacity_mah = 1000, soc_pct = 60 }
  local gauge = rig:chip("lc709205f", { cell = cell })
  rig:run "100ms"
  %s
end)]]

local RUN_PAGE = [[
checkout=%s build=%s top=$PWD HOME=$PWD PATH="$PWD/tools:$PATH:/usr/sbin" bash -exo pipefail page.sh </dev/null]]

local FINDING = [[
status=0; { %s
} >.output 2>&1 || status=$?
cat .output; test $status = %d; grep -qF %s .output]]

local SHOWN = [[
status=0; set +x; { %s
} >"$top/%s" 2>&1 || status=$?
set -x; cat "$top/%s"; test $status = %d]]

local function is_left_out(command)
  for _, patterns in pairs(settings.left_out) do
    for _, pattern in ipairs(patterns) do
      if command:find(pattern) then return true end
    end
  end
end

---The value whose key is a part of the command.
local function entry_for(command, entries)
  for fragment, value in pairs(entries or {}) do
    if command:find(fragment, 1, true) then return value end
  end
end

local function add_shell_commands(commands, block, setting)
  local lines = {}
  for line in block.text:gsub("\\\n", ""):gmatch "[^\n]+" do
    if not (is_left_out(line) or line:find "^# ") then table.insert(lines, line) end
  end
  for index, line in ipairs(lines) do
    local flags, finding = entry_for(line, setting.shortened), entry_for(line, setting.findings)
    local status = finding and 1 or index == #lines and block.status
    if flags then line = line:gsub("gaugerig %a+", "%0 " .. flags, 1) end
    table.insert(commands, status and FINDING:format(line, status, shell.quote(finding or "")) or line)
  end
end

local function add_transcript(commands, block, outputs)
  local steps = manual.transcript(block)
  for index, step in ipairs(steps) do
    local name = ("output-%d"):format(#outputs + 1)
    local status = index == #steps and block.status or 0
    table.insert(commands, SHOWN:format(step.command, name, name, status))
    table.insert(outputs, { name = name, shown = step.shown, label = block.location .. ": " .. step.command })
  end
end

---Returns a scenario that runs a Lua block, which may be a rig file, whole tests or a few statements.
local function scenario_of(block, name)
  if block.text:find "gaugerig_rig%(" then return FRAGMENT:format(("gaugerig.load %q"):format(name)) end
  if block.text:find "%f[%w_]it%(" then return 'local gaugerig = require "gaugerig" ' .. block.text end
  return FRAGMENT:format(block.text)
end

---Returns the page's commands in order, the files that they need, and the output that the page shows.
local function plan(page, setting)
  local commands, files, outputs, counts = {}, {}, {}, {}
  for _, block in ipairs(manual.blocks(page)) do
    counts[block.language] = (counts[block.language] or 0) + 1
    local name = ("block-%d.%s"):format(counts[block.language], block.language)
    local is_run = not (block.not_run or block.listing)
    files[name] = block.text
    if block.file then
      table.insert(commands, ('install -D "$top/%s" %s'):format(name, shell.quote(block.file)))
    elseif is_run and block.language == "lua" then
      files["run-" .. name] = scenario_of(block, name)
      table.insert(commands, ('gaugerig run "$top/run-%s"'):format(name))
    elseif is_run and SHELLS[block.language] then
      add_shell_commands(commands, block, setting)
    elseif is_run and block.language == "console" then
      add_transcript(commands, block, outputs)
    end
  end
  return commands, files, outputs
end

describe("the manual's examples #long", function()
  local box = Sandbox.for_each_test()

  -- The folders are copies, so that no example can write into the checkout.
  before_each(function()
    box:succeed(table.concat({
      shell.join { "cp", "-r", Sandbox.checkout .. "/scripts", Sandbox.checkout .. "/examples", "." },
      shell.join { "cp", "-r", Sandbox.checkout .. "/tests/lua/formats/samples", "." },
      "mkdir tools",
      shell.join { "ln", "-s", Sandbox.command, paths.fixture "", "tools" },
    }, " && "))
    box:write("samples/capture.vcd", captures.vcd(TRAFFIC))
    box:write("samples/export.csv", captures.logic_2(TRAFFIC))
  end)

  for _, page in ipairs(manual.pages) do
    local setting = settings.pages[page] or {}
    local commands, files, outputs = plan(page, setting)
    if #commands > 0 then
      it("run in " .. page, function()
        for name, text in pairs(files) do box:write(name, text) end
        local script = table.concat(commands, "\n") .. "\n"
        -- Other pages are in a user's project, which has a build/ of its own.
        if script:find "build/gaugerig " or script:find "build/fixtures" then box:succeed "ln -s tools build" end
        box:write("page.sh", table.concat(setting.given or {}, "\n") .. "\n" .. script)
        box:succeed(RUN_PAGE:format(shell.quote(Sandbox.checkout), shell.quote(paths.home)))
        for _, output in ipairs(outputs) do
          local printed = box:read(output.name)
          for _, pattern in ipairs(PROGRESS) do printed = printed:gsub(pattern, "") end
          assert(manual.shows(output.shown, printed), ("%s\nreally prints:\n%s"):format(output.label, printed))
        end
      end)
    end
  end

  it("include a console session that goes as shown", function()
    local build, session = table.unpack(manual.blocks "docs/guides/console.md")
    local step, typed, shown = manual.transcript(session)[1], {}, {}
    for _, line in ipairs(step.shown) do
      local input = line:match "^> (.*)"
      table.insert(input and typed or shown, input or line)
    end
    box:write("typed", table.concat(typed, "\n") .. "\n")
    local printed = box:succeed(('PATH="$PWD/tools:$PATH"\n%s%s <typed'):format(build.text, step.command))
    assert.equal(table.concat(shown, "\n") .. "\n", printed)
    box:expect(0, "run", "crc.lua")
  end)
end)
