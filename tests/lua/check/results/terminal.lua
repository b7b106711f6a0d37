local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("what gaugerig check prints", function()
  local box = Sandbox.for_each_test()

  it("has the file and line of each call that led to a finding", function()
    box:write("gauge.c", [[#include "lc_terse.h"
      void gauge_start(void) {
        set(0x15, 1);
        put(0x70, 0);
      }]])
    local firmware = box:firmware([[void gauge_start(void);
      int main(void) {
        gauge_start();
        return 0;
      }]], "gauge.c", "-I" .. drivers.path "")
    local output = box:expect(1, "check", "--chip", "lc709205f", firmware, "--repeats", "0", "--junit", "j.xml")
    assert.matches("FOUND  lc709205f.prohibited_register[^\n]*\n[^\n]*\n"
      .. "  At lc_terse.h:%d+ in put, from gauge.c:4 in gauge_start, from fw.c:3 in main\n", output)
    expect.contains(box:xpath("j.xml", "string(//failure)"), "at gauge.c:4 in gauge_start")
  end)

  it("has the firmware's control characters escaped, C1 among them, and its markup inert #long", function()
    local output = drivers.check(box, 1, "unruly.c -DMARKUP", "--junit j.xml --html r.html")
    expect.contains(output, [[prints "\x01\xFF\xC2\x9B 0"]])
    assert.is_nil(output:find "[^\n -~]")
    expect.contains(box:xpath("j.xml", "string(//failure)"), "It takes a failed read for a measurement")
    expect.lacks(box:read "r.html", "<img src=x")
  end)
end)
