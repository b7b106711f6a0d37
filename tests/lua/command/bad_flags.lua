local Sandbox = require "sandbox"
local argparse = require "argparse"
local expect = require "expect"
local refusal = require "refusal"

local bad_words = { "nan", "inf", "-inf", "1e999", "-1e15", "1e300", "1e300s", "-1e15s", ("9"):rep(30), "0x1p9999",
  "x", "" }
local takes_number = { N = true, ["I/N"] = true, DURATION = true, RATE = true, SECONDS = true }

describe("a bad number is refused by", function()
  local box = Sandbox.for_each_test()

  for _, name in ipairs { "run", "check", "serve", "replay", "profile" } do
    it("every numeric flag of " .. name, function()
      local parser, flags = argparse(), {}
      require("gaugerig.command." .. name).define(parser)
      for flag, argument in parser:get_help():gmatch "(%-%-[%w-]+) ([%u/]+)" do
        flags[flag] = takes_number[argument]
      end
      local rest = name == "serve" and {} or { "file" }
      assert(parser:pparse(rest))
      for flag in pairs(flags) do
        for _, word in ipairs(bad_words) do
          local is_taken, problem = parser:pparse { flag .. "=" .. word, table.unpack(rest) }
          assert(not is_taken, ("%s takes '%s'"):format(flag, word))
          refusal.check(problem)
        end
      end
      expect.contains(box:expect(2, name, assert(next(flags)) .. "=nan", table.unpack(rest)), "nan")
    end)
  end
end)
