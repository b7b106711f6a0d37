local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"
local specimens = require "specimens"

describe("gaugerig run", function()
  local box = Sandbox.for_each_test()

  it("shows a failure with its line, the traffic, and a command that repeats it", function()
    box:write("a.lua", specimens.MIXED)
    local output = box:expect(1, "run", "a.lua", "--seed", "7")
    expect.contains(output, "ok    outer > passes #quick\n  | hello\n")
    expect.contains(output, "FAIL  outer > inner > fails on a brown-out    a.lua:8\n")
    expect.contains(output, "read  lc709205f.ic_power_mode = 0x0002  [15 > 02 00")
    expect.contains(output, "skip  outer > gives up (no adapter)")
    expect.contains(output, "\n1 passed, 1 failed, 2 skipped\n")
    expect.lacks(output, "\27")

    local command = output:match "Repeat with: ([^\n]+)"
    expect.contains(command, '--filter "outer > inner > fails on a brown-out" --seed 7')
    local repeated = box:exits(1, command)
    expect.contains(repeated, "0 passed, 1 failed\n")
  end)

  it("uses colour on a terminal, unless NO_COLOR is set", function()
    box:write("a.lua", specimens.MIXED)
    local on_terminal = shell.join { "script", "-qc", Sandbox.command_line("run", "a.lua"), "/dev/null" }
    expect.contains(select(2, box:shell("TERM=xterm NO_COLOR= " .. on_terminal)), "\27[31mFAIL")
    expect.lacks(select(2, box:shell("TERM=xterm NO_COLOR=1 " .. on_terminal)), "\27[")
  end)
end)

describe("a report on standard output", function()
  local box = Sandbox.for_each_test()

  it("that cannot be written is no pass", function()
    box:write("test.lua", 'it("passes", function() end)')
    local output = box:exits(2, Sandbox.command_line("run", "--tap", "test.lua") .. " >/dev/full")
    expect.contains(output, "cannot write all of the standard output")
  end)
end)
