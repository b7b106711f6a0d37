local Sandbox = require "sandbox"
local captures = require "captures"
local expect = require "expect"
local gaugerig = require "gaugerig"

local MIB = 1 << 20

describe("input past a limit is refused:", function()
  local box = Sandbox.for_each_test()

  it("a device that never ends, by every command that reads a file", function()
    for _, case in ipairs {
      { "the file is larger than the limit of 64 MiB", "profile", "/dev/zero", "-o", "x" },
      { "the file is larger than the limit of 64 MiB", "replay", "--chip", "ads7142", "/dev/zero" },
      { "the file is larger than the limit of 64 MiB", "run", "/dev/zero" },
      { "the file is larger than the limit of 64 MiB", "check", "--chip", "ads7142", "--baseline", "/dev/zero", "a" },
      { "the file is larger than the limit of 1 MiB", "console", "--rig", "/dev/zero" },
      { "it is not a file", "exec", "--chip", "ads7142", "--", "/dev/zero" },
    } do
      expect.contains(box:expect(2, table.unpack(case, 2)), "/dev/zero: " .. case[1])
    end
    expect.error("/dev/zero: it is not a file", function() gaugerig.new():firmware "/dev/zero" end)
  end)

  it("a FIFO that never ends", function()
    local output = box:exits(2, "mkfifo log; yes 1,2,3 >log 2>/dev/null & "
      .. Sandbox.command_line("profile", "log", "-o", "x"))
    expect.contains(output, "log: the file is larger than the limit of 64 MiB")
  end)

  it("a line of over 1 MiB, wherever it lies", function()
    local read = require("gaugerig.formats.baseline").read
    for _, case in ipairs { { 0, "" }, { MIB - 30, "\n" }, { MIB // 2, "\ncrash\n" } } do
      local before = "gaugerig-baseline 1\n#" .. ("x"):rep(case[1]) .. "\n"
      read(box:write("known", before .. ("#"):rep(MIB) .. case[2]))
      expect.error("known:3: the line is longer than the limit of 1 MiB", read,
        box:write("known", before .. ("#"):rep(MIB + 1) .. case[2]))
    end
  end)

  it("a console line that never ends", function()
    local output = box:exits(2, Sandbox.command_line("console", "--chip", "ads7142") .. " </dev/zero")
    expect.contains(output, "longer than the limit of 1 MiB")
  end)

  it("a transfer of over 65,535 bytes", function()
    local rig, bytes = gaugerig.new(), {}
    rig:chip "ads7142"
    for index = 1, 65535 do bytes[index] = 0 end
    assert.equal(65535, #rig.i2c:transfer(0x18, bytes, 65535))
    expect.error("from 0 to 65535, not 65536", rig.i2c.transfer, rig.i2c, 0x18, {}, 65536)
    bytes[65536] = 0
    expect.error("longer than the limit of 65535", rig.i2c.transfer, rig.i2c, 0x18, bytes)
  end)

  it("time beyond 200 years, in one step or many", function()
    local rig = gaugerig.new()
    expect.error("longer than the limit of 200y", rig.run, rig, "201y")
    rig:run "199y"
    expect.error("a rig's clock stops at 200y", rig.run, rig, "2y")
    rig:run "1y"
    expect.error("a rig's clock stops at 200y", rig.run, rig, "1us")
  end)

  it("a capture that lasts too long, or lies too long after power-on", function()
    box:write("capture", captures.logic_2 { "18w 10 1C", "@4e9 18w 10 1C" })
    expect.contains(box:expect(2, "replay", "--chip", "ads7142", "capture"), "capture:8: the time is over 100 years on")
    box:write("capture", captures.logic_2 { "@7e9 18w 10 1C" })
    expect.contains(box:expect(2, "replay", "--chip", "ads7142", "--power-on", "0", "capture"),
      "capture:3: 7e+09 s is beyond the 200 years")
  end)
end)
