-- Every process of a run inherits one mark in its environment, by which it is found afterwards.
local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local files = require "gaugerig.files"
local paths = require "gaugerig.paths"
local shell = require "gaugerig.shell"

local PATIENCE_LOOKS = 600

-- Its children ignore what signals they can; one has left the session, and one has lost its parent. They wait for a
-- FIFO, since a sleep would end with the rig.
local PROGRAM = [[
#!/bin/sh
mkfifo never
(trap '' INT TERM HUP; setsid cat never & (cat never &); : >ready; exec cat never) &
[ "$1" = leave ] && until [ -e ready ]; do :; done && exit
wait
]]

local function eventually(condition)
  for _ = 1, PATIENCE_LOOKS do
    if condition() then return true end
    os.execute "sleep 0.05"
  end
  return false
end

describe("no process is left", function()
  local box = Sandbox.for_each_test()

  local function marked()
    local pids = {}
    for _, entry in ipairs(core.list_directory "/proc") do
      local environment = entry:find "^%d+$" and files.read("/proc/" .. entry .. "/environ") or ""
      if environment:find("GAUGERIG_TEST_MARK=" .. box.directory .. "\0", 1, true) then table.insert(pids, entry) end
    end
    return pids
  end

  local function command(words)
    box:write("program", PROGRAM)
    box:shell "chmod +x program"
    return shell.join { "env", "--default-signal", "GAUGERIG_TEST_MARK=" .. box.directory, "setsid", Sandbox.command,
      table.unpack(words) }
  end

  local function expect_none_after(kill, words, least_count)
    local _, pid = box:shell(command(words) .. " >output 2>&1 & echo $!")
    assert(eventually(function() return core.file_kind(box:path "ready") end), box:read "output")
    assert(#marked() >= least_count, "they did not all start")
    box:shell(kill:format(pid))
    assert(eventually(function() return #marked() == 0 end), "some are still running")
  end

  local function scenario(body)
    box:write("test.lua", ('it("waits", function() local rig = require "gaugerig".new(); %s end)'):format(body))
    return { "run", "test.lua" }
  end

  after_each(function()
    if #marked() > 0 then os.execute("kill -KILL " .. table.concat(marked(), " ")) end
  end)

  for _, kill in ipairs { "kill -INT %d", "kill -TERM %d", "kill -KILL %d", "kill -KILL -%d" } do
    describe("after " .. kill:format(1):gsub("1", "PID"), function()
      it("of exec", function() expect_none_after(kill, { "exec", "--chip", "lc709205f", "--", "./program" }, 5) end)

      it("of a scenario with a program", function()
        expect_none_after(kill, scenario 'rig:firmware "./program"; rig:run "199y"', 6)
      end)

      it("of a scenario with an AVR image", function()
        if not core.file_kind(paths.avr_core()) then pending "this build has no gaugerig-avr" end
        box:write("loop.hex", ":02000000FFCF30\n:00000001FF\n")
        expect_none_after(kill, scenario 'rig:firmware "loop.hex"; io.open("ready", "w"); rig:run "199y"', 3)
      end)
    end)
  end

  it("when a scenario's program ends before its daemons", function()
    local words = scenario 'assert.equal(0, rig:firmware("./program", { args = { "leave" } }):wait_exit "199y")'
    box:succeed(command(words))
    assert.same({}, marked())
  end)

  it("but for the daemons of a program that exec saw to its end", function()
    local words = { "exec", "--chip", "lc709205f", "--", "./program", "leave" }
    box:succeed(command(words) .. " >output 2>&1")
    assert(#marked() >= 3)
  end)
end)
