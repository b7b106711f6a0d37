local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"
local specimens = require "specimens"

local SCENARIO, main_with = specimens.RUNS_FIRMWARE, specimens.main_with

describe("firmware tools:", function()
  local box = Sandbox.for_each_test()

  before_each(function() box:write("a.lua", SCENARIO) end)

  it("cc names a function that the board layer has yet to supply", function()
    box:write("fw.c", "void HAL_Delay(int); int main(void) { HAL_Delay(1); }")
    expect.contains(box:expect(2, "cc", "-o", "fw.so", "fw.c"), "undefined reference to `HAL_Delay'")
  end)

  it("AddressSanitizer names the line of an overflow", function()
    box:firmware(main_with "gr_delay_us(500000); rx[zero + 3] = 1;", "-fsanitize=address")
    local output = box:expect(1, "run", "--asan", "a.lua")
    for _, fragment in ipairs { "stack-buffer-overflow", "fw.c:5", "Recent traffic", "--asan", "1 passed, 1 failed" } do
      expect.contains(output, fragment)
    end
  end)

  it("AddressSanitizer's description and the firmware's line are in the failure itself", function()
    box:firmware(main_with "static volatile char small[3]; small[zero + 3] = 1;", "-fsanitize=address")
    assert.matches("the firmware aborted: AddressSanitizer found global%-buffer%-overflow, a write of 1 byte "
      .. "%b()%s+in main at [^\n]*fw.c:5", box:expect(1, "run", "--asan", "a.lua"))
  end)

  it("AddressSanitizer keeps the heap of firmware that was built with it", function()
    box:firmware(main_with "char *volatile block = malloc(4); free(block); zero = block[0];", "-fsanitize=address")
    expect.contains(box:expect(1, "run", "--asan", "a.lua"), "found heap-use-after-free, a read of 1 byte")
  end)

  it("AddressSanitizer sees a reply that does not fit its buffer", function()
    box:firmware(main_with "gr_i2c_transfer(0x0B, (uint8_t[]){0x1A}, 1, rx, 4);", "-fsanitize=address")
    expect.contains(box:expect(1, "run", "--asan", "a.lua"), "stack-buffer-overflow")
  end)

  it("AddressSanitizer passes clean firmware quietly", function()
    box:firmware(main_with "", "-fsanitize=address,undefined")
    assert.equal("ok    runs\nok    comes after\n\n2 passed, 0 failed\n", box:expect(0, "run", "--asan", "a.lua"))
  end)

  it("UndefinedBehaviorSanitizer alone fails the test", function()
    box:firmware(main_with "zero = 1; zero += 0x7FFFFFFF;", "-fsanitize=undefined")
    expect.contains(box:expect(1, "run", "a.lua"), "signed integer overflow")
  end)

  it("a broken rule shows its traffic even hours later, and even if the test then skips", function()
    box:firmware(main_with [[gr_i2c_transfer(0x0B, (uint8_t[]){0x0C}, 1, rx, 2);
      for (;;) { gr_i2c_transfer(0x0B, (uint8_t[]){0x15}, 1, rx, 3); gr_delay_us(1000000); }]])
    box:write("a.lua", (SCENARIO:gsub('"1s"', '"2h" pending "later"')))
    expect.contains(box:expect(1, "run", "a.lua"), "lc709205f.apt = 0x001E  [0C > 1E 00]  NO CRC")
  end)

  it("gcov counts the lines that ran", function()
    box:firmware(main_with "if (zero)\n puts(\"never\");", "--coverage", "-O0")
    box:expect(0, "run", "a.lua")
    box:expect(0, "run", "a.lua")
    local _, report = box:shell "gcov --stdout *.gcda"
    assert.matches("#####: +6:", report)
    assert.matches(" 2: +4:", report)
  end)

  it("gdb stops at a breakpoint in the firmware", function()
    box:firmware(main_with "depth(0);", "-O0")
    local _, output = box:shell(shell.join {
      "gdb", "-nx", "-batch", "-ex", "set breakpoint pending on", "-ex", "break depth", "-ex", "run",
      "-ex", "backtrace", "--args", Sandbox.command, "run", "--no-fork", "a.lua",
    })
    if output:find "ptrace" then pending "this system does not allow ptrace" end
    assert.matches("#0 +depth .-#1 .- in main %(%) at fw.c:5", output)
  end)
end)
