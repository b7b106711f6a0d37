local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("the verdict of gaugerig check", function()
  local box = Sandbox.for_each_test()

  local function junit(path) return (box:xpath("j.xml", ("string(%s)"):format(path)):gsub("\n$", "")) end

  it("has what was not judged in its last line, and in JUnit as skipped", function()
    local output = drivers.check(box, 0, "lc_set_up.c -DONLY_SETS_UP", "--junit j.xml")
    assert.matches("\n0 new findings, 2 not judged%.\n$", output)
    assert.same({ "2", "0" }, { junit "count(//testcase[skipped])", junit "count(//failure)" })
    assert.equal("not judged: faults in single transfers", junit "//testcase[skipped][2]/@name")
    expect.contains(junit "//testcase[skipped][2]/skipped/@message", "Leave out --repeats 0.")
  end)

  it("is a failure with --strict, unless everything was judged #long", function()
    local recipe, flags = "lc_outputs.c -DHEX", "--strict --junit j.xml"
    expect.contains(drivers.check(box, 1, recipe, flags), "0 new findings, 1 not judged.")
    assert.equal("everything was judged", junit "//testcase[failure]/@name")
    expect.contains(drivers.check(box, 0, recipe, flags .. " --repeats 1"), "0 new findings.\n")
    assert.equal("0", junit "count(//failure | //skipped)")
  end)

  it("is no pass in a shard that has no case #long", function()
    local output = drivers.check(box, 1, "lc_set_up.c -DONLY_SETS_UP", "--shard 99/99 --junit j.xml")
    expect.contains(output, "Not judged: anything, since this shard has no case.")
    expect.contains(output, "No case ran, so this is no pass.")
    assert.equal("some case ran, shard 99/99", junit "//testcase[failure]/@name")
  end)

  it("is no pass if the baseline accepts a finding that keeps every case from running #long", function()
    box:write("b", "gaugerig-baseline 2\ncrash *\n")
    local output = drivers.check(box, 1, "unruly.c -DBLOCK", "--baseline b --junit j.xml")
    expect.contains(output, "0 new findings, 1 known, 1 not judged. No case ran, so this is no pass.")
    assert.equal("some case ran", junit "//testcase[failure]/@name")
  end)

  it("is no pass if --timeout ends the learning #long", function()
    local output = drivers.check(box, 1, "lc_fast_loop.c", "--timeout 1ms")
    expect.contains(output, "Not judged: anything, since the time ran out while it was learning the firmware.")
    expect.contains(output, "0 new findings, 1 not judged. No case ran, so this is no pass.")
  end)

  it("has the findings so far, and what was left out, if --timeout ends the sweep #long", function()
    local firmware = box:firmware [[int main(void) { for (uint8_t r[3];; gr_delay_us(3600000000)) {
        const int status = gr_i2c_transfer(0x0B, (uint8_t[]){0x11}, 1, r, 3);
        assert(status != GR_I2C_NACK_ADDRESS);
        if (status == GR_I2C_BUS_STUCK) gr_i2c_recover(); } }]]
    local output = box:expect(1, "check", "--chip", "lc709205f", firmware, "--random", "1000000", "--timeout", "3s")
    expect.contains(output, "FOUND  crash, after the chip was late to answer at boot")
    assert.matches("Not judged: %d+ of the 1000%d%d%d cases, since the time ran out%.", output)
  end)
end)
