local Sandbox = require "sandbox"
local expect = require "expect"
local shell = require "gaugerig.shell"

describe("the Arduino example", function()
  local box = Sandbox.for_each_test()
  local example = Sandbox.checkout .. "/examples/arduino"

  it("passes its scenarios as a host build", function()
    box:expect(0, "cc", "--hal", "arduino", "-o", "m.so", example .. "/monitor.ino")
    expect.contains(box:expect(0, "run", example, "--firmware", "m.so"), "16 passed")
  end)

  it("passes the same as an ATmega328P image", function()
    assert.same({ 0, "" }, { box:shell(shell.join { example .. "/build-image", example .. "/monitor.ino", "m.elf" }) })
    expect.contains(box:expect(0, "run", example, "--firmware", "m.elf"), "16 passed")
  end)
end)
