local Sandbox = require "sandbox"
local expect = require "expect"
local text = require "gaugerig.report.text"

-- U+00C0 and U+20AC have bytes from 0x80 to 0x9F in them, and U+00A0 is the first character after C1.
local RAW = "\27[2J \u{80} \u{9B} \u{9F} \x9B \u{A0} \u{C0} \u{20AC}"
local SHOWN = "\\x1B[2J \\xC2\\x80 \\xC2\\x9B \\xC2\\x9F \\x9B \u{A0} \u{C0} \u{20AC}"

describe("control characters", function()
  local box = Sandbox.for_each_test()

  local function build_firmware()
    local literal = RAW:gsub(".", function(character) return ("\\%03o"):format(character:byte()) end)
    box:firmware(('int main(void) { puts("%s"); for (;;) gr_delay_us(1000000); }'):format(literal))
  end

  local function expect_escaped(output, count)
    assert.equal(count, select(2, output:gsub(SHOWN:gsub("%p", "%%%0"), "")), output)
    expect.lacks(output, "\x9B")
  end

  it("are escaped, both C0 and C1, and other characters are kept", function()
    assert.equal(SHOWN .. "\t\n", text.printable(RAW .. "\t\r\n"))
    assert.equal(SHOWN, text.printable(SHOWN))
  end)

  it("do not reach a run's output or its logs", function()
    build_firmware()
    box:write("a.lua", ([[
      print(%q)
      it("prints", function()
        local rig = require("gaugerig").new()
        local fw = rig:firmware "fw.so"
        rig:run "1s"
        error(fw:output())
      end)]]):format(RAW))
    expect_escaped(box:expect(1, "run", "a.lua", "--trace", "--no-fork", "--log", "a.log"), 4)
    expect_escaped(box:read "a.log", 1)
    expect_escaped(box:expect(1, "run", "a.lua", "--tap", "--log", "a.jsonl"), 3)
    expect.contains(box:read "a.jsonl", "\\u001b[2J \\u0080 \\u009b \\u009f \\ufffd \u{A0} \u{C0} \u{20AC}")
  end)

  it("do not reach the console's output", function()
    build_firmware()
    box:write("input", "step 1s\nfw:output()\nprint(fw:output())\nerror(fw:output())\n")
    expect_escaped(box:succeed(Sandbox.command_line("console", "--chip", "lc709205f", "fw.so") .. " <input"), 4)
  end)
end)
