local Sandbox = require "sandbox"
local expect = require "expect"
local progress = require "gaugerig.runner.progress"

-- It ends only when the file "seen" appears, or its time is up.
local LONG = [[
local gaugerig = require "gaugerig"
it("waits \27[2J", function()
  local rig, _ = gaugerig.new(), gaugerig.new()
  rig:run "3d"
  repeat os.execute "sleep 0.05" until io.open "seen"
end)]]

describe("the progress of a test", function()
  local box = Sandbox.for_each_test()

  it("is one line on a terminal, with the time of the rig that ran last, and is erased", function()
    box:write("a.lua", LONG)
    local command = "{ read line; touch seen; } </dev/tty & " .. Sandbox.command_line("run", "a.lua")
    local output = box:succeed(Sandbox.python_line("typist.py", command, "", "Running.*Running", "\n", "1 passed"))
    assert.matches("^\r\27%[K\27%[%?7lRunning for %d+ s, at 3.0 d of virtual time: waits \\x1B%[2J\27%[%?7h\r", output)
    assert.matches("\27%[%?7h[\r\n]*\r\27%[K[^\n]*ok ", output)
  end)

  it("does not show for short tests", function()
    box:write("a.lua", 'it("is short", function() end)')
    local output = box:succeed(Sandbox.python_line("typist.py", Sandbox.command_line("run", "a.lua")))
    expect.contains(output, "1 passed")
    expect.lacks(output, "\27[K")
  end)

  it("is a line every 15 s in a log, counted afresh for each test", function()
    local log <close> = io.tmpfile()
    local line = progress.new(log)
    for elapsed_s = 1, 44 do line.show("first", elapsed_s, elapsed_s * 3600 * 1000000000) end
    line.clear()
    for elapsed_s = 1, 15 do line.show("has no rig", elapsed_s, nil) end
    log:seek "set"
    assert.equal("Running for 15 s, at 15.0 h of virtual time: first\n"
      .. "Running for 30 s, at 30.0 h of virtual time: first\nRunning for 15 s: has no rig\n", log:read "a")
  end)
end)
