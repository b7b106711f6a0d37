-- Inputs that once broke a reader. The long ones took time that grew with the square of their size, or worse.
local Sandbox = require "sandbox"
local Session = require "gaugerig.console.session"
local captures = require "captures"
local completion = require "gaugerig.console.completion"
local duration = require "gaugerig.duration"
local expect = require "expect"
local formats = require "formats"
local gaugerig = require "gaugerig"
local names = require "gaugerig.names"
local refusal = require "refusal"
local uses = require "uses"

local function long(piece) return piece:rep(300000 // #piece) end

local TABLE = "soc (%),ocv (mV),hlut (mV)\n0,3000,2900\n100,4200,4100\n"
local VCD = captures.vcd { "18w 08 1C 00" }
local LOG = '{"gaugerig_log":1}\n'
local function transfer(time, written)
  return ('{"event":"transfer","time_s":%s,"address":24,"written":%s,"reply":[],"status":"ok","addresses_acked":1}\n')
    :format(time, written)
end

local function elf_naming_itself(count)
  local header = string.pack("<c16I2I2I4I4I4I4I4I2I2I2", "\127ELF\1\1\1", 2, 83, 1, 0, 46, 0, 5, 46, 0, count)
  return header .. string.pack("<I4I4I4I4I4", 1, 0, 0, 0, 300000) .. long "\0"
end

-- The format, what is odd, the input, and a part of the message unless it loads.
local findings = {
  { "table.csv", "a control character", TABLE .. "1\27[2J,1,1\n", [[:4: the charge "1\x1B[2J" is not a number]] },
  { "table.csv", "many control characters", TABLE .. "1" .. long "\27" .. ",1,1\n", [[\x1B" is not a number]] },
  { "table.csv", "a long figure", TABLE .. long "1" .. ",1,1\n", ':4: the charge "111' },
  { "table.csv", "long space in a figure", TABLE .. "1" .. long " " .. "1,1,1\n", ":4: the charge" },
  { "table.csv", "long space in a title", "a" .. long " " .. "b\n" .. TABLE },
  { "table.csv", "a blank field", "a," .. long "\v" .. ",b\n" .. TABLE },
  { "table.csv", "a heading of brackets", (TABLE:gsub("\n", "," .. long "(" .. "\n", 1)) },
  { "table.csv", "many empty lines", long "\n" .. TABLE },
  { "dialog.txt", "a long word", long "a" .. "\n" .. Sandbox.sample "result.txt" },
  { "dialog.txt", "a long number", long "1" .. "\n" .. Sandbox.sample "result.txt" },
  { "dialog.txt", "many percentages", "DISCHARGE IBAT\n" .. long "1% 3000 ", ":1: there is no row" },
  { "dialog.txt", "comments that never close", Sandbox.sample "profile_header.txt" .. long "/* " },
  { "dialog.txt", "arrays that never open", long "vol_dis_low_0[", ":1: there is no array" },
  { "known.baseline", "many empty lines", "gaugerig-baseline 1" .. long "\n" .. "crash\n" },
  { "image.flash", "a count about to overflow",
    (Sandbox.sample "version-1.flash":gsub("writes %d+", "writes " .. math.maxinteger)), "writes is too large" },
  { "settings.gg.csv", "a value that wraps around", "a,b,Cell Design Capacity,2305843009213693953,Ah\n",
    ":1: cell_design_capacity must be a whole number" },
  { "board.rig", "a long word", "gaugerig_rig(1 " .. long "x", ":1: ')' expected near" },
  { "board.rig", "a control character", 'gaugerig_rig(1) cell "a\27" {}', ":1: a part's name is up to 100 bytes" },
  { "sketch.ino", "braces that never close", long "{" },
  { "sketch.ino", "many braces in one item", "int a =" .. long "{}" },
  { "sketch.ino", "raw strings that never open", long 'R"x"' },
  { "sketch.ino", "many directives and items", long "#define A\nint a;\n" },
  { "sketch.ino", "conditions that never end", long "#if A\n" .. "int a;", "more than 500 #if and #elif" },
  { "capture.vcd", "long space at the end", VCD .. long " " },
  { "capture.vcd", "scopes that never end", long "$scope module a $end $var wire 1 ! b $end\n", ":513: the scope's" },
  { "capture.vcd", "a long time that ends badly", VCD .. "#" .. long "1" .. "x 0!\n", '1" is not a time' },
  { "capture.vcd", "an infinite timescale", (VCD:gsub("1 ns", ("9"):rep(400) .. " s")), ':1: "999' },
  { "capture.vcd", "an infinite time", VCD .. "#" .. ("9"):rep(400) .. " 0!\n", '9" is not a time' },
  { "saleae.csv", "a huge time", (captures.logic_2 { "18w 08" }:gsub("0%.%d%d%d%d%d%d+", "9e18")),
    ":3: the time is too large" },
  { "saleae.csv", "a wide header over many rows",
    (captures.logic_2 { "18w 08" }:gsub("\n", (","):rep(50000) .. ("\na"):rep(50000) .. "\n", 1)) },
  { "log.jsonl", "an infinite time", LOG .. transfer("1e999", "[8]"), ':2: "time_s" must be a time' },
  { "log.jsonl", "a gap in a list", LOG .. transfer(1, "[8,null,1,1]"), ':2: "written" must be a list of bytes' },
  { "image.elf", "a table that names the same bytes 65,535 times", elf_naming_itself(65535) },
}

describe("a reader copes with", function()
  local box = Sandbox.for_each_test()

  for _, finding in ipairs(findings) do
    local name, oddity, text, fragment = table.unpack(finding)
    it(("%s in %s"):format(oddity, name), function()
      local is_loaded, message = uses.try(names.find(formats, name, "format").use, box:write(name, text))
      assert.equal(not fragment, is_loaded, message)
      if is_loaded then return assert.is_nil(message) end
      refusal.check(message)
      expect.contains(message, fragment)
    end)
  end

  it("a long word in a duration or at the console", function()
    expect.contains(select(2, duration.parse(long "1")), "is not a duration")
    local session = Session.new(function() return gaugerig.load(gaugerig.fixture "chips/lc709205f.rig") end)
    assert.equal("ery", completion.complete(session, long "a" .. " = batt"))
    box:write("lines", "help x" .. long " " .. "y\n")
    local _, output = box:shell(Sandbox.command_line("console", "--chip", "ads7142") .. " <lines")
    expect.contains(output, "topic")
  end)
end)
