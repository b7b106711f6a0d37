local Sandbox = require "sandbox"
local expect = require "expect"
local specimens = require "specimens"

local SCENARIO, main_with = specimens.RUNS_FIRMWARE, specimens.main_with

describe("firmware that dies", function()
  local box = Sandbox.for_each_test()

  for _, case in ipairs {
    { "*null = 1;", "segmentation fault through a null pointer (at 0.101 s)", "fw.c:5" },
    { "((void (*)(void))null)();", "segmentation fault through a null pointer" },
    { "depth(1);", "stack overflow", "in depth at" },
    { "__builtin_trap();", "trap or illegal instruction" },
    { "assert(zero);", "aborted", "Assertion `zero' failed" },
    { "exit(3);", "it called exit(3)", "fw.c:5" },
    { "return 0;", "main() returned 0" },
    { "while (!zero) {}", "halted: it is in an endless loop", "fw.c:5" },
    { "for (volatile uint64_t n = 1; n; n++) {}", "spun for 0.2 s of processor time", "fw.c:5" },
    { "while (!zero) gr_interrupts_enable(true);", "spun for" },
    { "gr_i2c_transfer(0xAA, NULL, 0, NULL, 0);", "it takes a 7-bit address" },
    { "gr_pin_write(256, 1);", "pins run from 0 to 255", "fw.c:5" },
  } do
    it("by " .. case[1] .. " fails its test with the cause and the last transfers", function()
      box:firmware(main_with(case[1]))
      box:write("a.lua", SCENARIO)
      local output = box:expect(1, "run", "a.lua")
      for _, fragment in ipairs { "a.lua:6", "_parameter = 0x1001", "1 passed, 1 failed", case[2], case[3] } do
        expect.contains(output, fragment)
      end
    end)
  end
end)
