local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check ends, and reports", function()
  local box = Sandbox.for_each_test()

  for _, row in ipairs {
    { "HEAP_OVERFLOW", "It overflowed the heap: it wrote past the end of a block of 16 bytes" },
    { "SMALL_OVERFLOW", "It overflowed the heap: it wrote past the end of a block of 24 bytes" },
    { "LEAK", "It leaks memory" },
    { "FLOOD", "It printed without end" },
    { "FLOOD_SLOWLY", "It printed without end" },
    { "RECURSE", "It crashed: stack overflow" },
    { "BLOCK", "It blocked for ever in pause()" },
    { "SPIN_ON_ERROR", "It halted: it is in an endless loop" },
  } do
    it(row[1] .. " as a crash, with its line #long", function()
      local output = drivers.expect_findings(box, { "crash" }, "unruly.c -D" .. row[1])
      expect.contains(output, row[2])
      assert.matches("in %a+ at [^\n]*unruly%.c:%d+", output)
    end)
  end

  for _, macro in ipairs { "CLOSE_STDOUT", "CLOSE_FDS" } do
    it(macro .. " as no bug, with every case run #long", function()
      local output = drivers.expect_findings(box, {}, "unruly.c -D" .. macro, "--shard 1/3")
      assert.matches("Outputs: voltage_mv.*; (%d+) of %1 cases reached", output)
    end)
  end

  it("QUIT as firmware that ends, and has not set the gauge up if that was late #long", function()
    local output = drivers.expect_findings(box, { "settings_after_failed_transfer, lc709205f.apa" }, "unruly.c -DQUIT")
    expect.contains(output, "is still 0x0000 when it ends as if all were well")
  end)

  it("an empty loop that many cases reach #long", function()
    local output = drivers.check(box, 1, "bq_halts.c", "--repeats 1 --shard 1/4 --timeout 20s")
    assert.matches("FOUND  crash[^\n]*\n  It halted: it is in an endless loop[^\n]*\n[^\n]*bq_halts%.c:8\n", output)
    expect.lacks(output, "the time ran out")
  end)

  it("a boot loop #long", function()
    local output = drivers.check(box, 1, "lc_reboots.c", "--chip lc709203f")
    expect.contains(output, "FOUND  boot_loop, after the chip was late to answer at boot\n  It rebooted 25 times in")
  end)

  it("an overrun that only AddressSanitizer sees, with a command that repeats it #long", function()
    drivers.expect_findings(box, {}, "lc_outputs.c -DHEX -fsanitize=address", "--shard 1/4")
    local output = drivers.expect_findings(box, { "crash" }, "bq_overrun.c -fsanitize=address")
    assert.matches("AddressSanitizer found global%-buffer%-overflow[^\n]*\n[^\n]*bq_overrun%.c:9\n", output)
    expect.contains(output, "  gaugerig run findings/crash.lua --asan\n")
    expect.contains(box:expect(1, "run", "findings/crash.lua", "--asan"), "global-buffer-overflow")
  end)
end)
